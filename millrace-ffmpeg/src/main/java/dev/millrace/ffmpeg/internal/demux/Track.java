package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_bits_per_sample;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Segment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/** One stream of a container, and how far it has been read and sent. */
public final class Track {

    final AVStream stream;
    final Codec codec;
    final Fraction timeBase;
    final Padding padding;
    final Deque<Packet> waiting = new ArrayDeque<>();
    private volatile Structure caps;

    /** The decoding time of the packet that should come next. */
    long nextDts = Av.NO_TIME;

    /** The time up to which packets or gaps have been sent. */
    long reached;

    boolean done;
    boolean awaitsKey;
    volatile long largestPacket;

    Track(String format, AVFormatContext context, AVStream stream, Codec codec) {
        this.stream = stream;
        this.codec = codec;
        this.timeBase = Av.fraction(stream.time_base());
        this.padding = new Padding(this, format, context);
        AVCodecParameters parameters = stream.codecpar();
        if (!codec.kind().isVisual()) {
            caps = StreamCaps.of(codec, parameters, Fraction.ZERO);
            return;
        }
        caps = StreamCaps.of(codec, parameters, format.endsWith("_pipe") ? Fraction.ZERO : frameRate(stream));
        Fraction aspect = Av.fraction(stream.sample_aspect_ratio());
        if (aspect.numerator() > 0) {
            caps = caps.with("pixel-aspect-ratio", aspect);
        }
        caps = StreamCaps.asRawVideo(caps, parameters).orElse(caps);
    }

    /** The nominal rate where the average is that but for rounding, and otherwise the average. */
    private static Fraction frameRate(AVStream stream) {
        Fraction average = Av.fraction(stream.avg_frame_rate());
        Fraction nominal = Av.fraction(stream.r_frame_rate());
        Fraction rate = average.numerator() == 0 || Math.abs(nominal.toDouble() / average.toDouble() - 1) < 0.0005
                ? nominal
                : average;
        return StreamCaps.firstFrameRate(
                Stream.of(rate, Av.fraction(stream.codecpar().framerate())));
    }

    /** The caps of the packet that was read last. */
    public Structure caps() {
        return caps;
    }

    void replaceCodecData(byte[] data) {
        caps = StreamCaps.withCodecData(caps, codec, data);
    }

    public Codec.Kind kind() {
        return codec.kind();
    }

    /** The container's own number for it, such as the PID in MPEG-TS. */
    public int id() {
        return stream.id();
    }

    /** Whether packets follow one another without pauses. */
    boolean isDense() {
        return codec.kind() != Codec.Kind.SUBTITLE;
    }

    /** Zero unless it is sound. */
    int rate() {
        return codec.kind() == Codec.Kind.AUDIO ? Math.max(1, stream.codecpar().sample_rate()) : 0;
    }

    long frameDuration() {
        Fraction rate = caps.getFraction("framerate").orElse(Fraction.ZERO);
        return rate.numerator() == 0 ? Packets.USUAL_FRAME : Av.toNanos(1, rate.inverse());
    }

    long startTime() {
        return Av.toNanos(stream.start_time(), timeBase);
    }

    /** Takes raw sound, which no decoder will clip, and gives what of it lies in the segment, if any. */
    @Nullable
    Buffer clip(Buffer sound, Segment segment) {
        try (sound) {
            int frameBytes = Math.max(
                    1,
                    av_get_bits_per_sample(codec.id())
                            / 8
                            * caps.getInt("channels").orElse(1));
            long pts = sound.pts() == ClockTime.NONE ? sound.dts() : sound.pts();
            long from = Packets.samples(segment.start() - pts, rate());
            long to = Math.min(
                    sound.size() / frameBytes,
                    segment.stop() == ClockTime.NONE ? Long.MAX_VALUE : Packets.samples(segment.stop() - pts, rate()));
            return from >= to
                    ? null
                    : sound.region(from * frameBytes, (to - from) * frameBytes)
                            .setPts(Math.max(segment.start(), pts + Packets.nanos(from, rate())))
                            .setDts(ClockTime.NONE)
                            .setDuration(Packets.nanos(to - from, rate()));
        }
    }

    Structure tags() {
        AVCodecParameters parameters = stream.codecpar();
        String kind = codec.kind().isVisual() ? "video" : codec.kind() == Codec.Kind.AUDIO ? "audio" : "subtitle";
        Structure tags = Tags.read(Tags.NONE, stream.metadata()).with(kind + "-codec", StreamCaps.label(caps));
        if (parameters.bit_rate() > 0) {
            tags = tags.with("bitrate", Tags.unsigned(parameters.bit_rate()));
        }
        Optional<String> orientation = Orientation.of(Packets.sideData(parameters, AV_PKT_DATA_DISPLAYMATRIX));
        return orientation.isPresent() ? tags.with(Orientation.TAG, orientation.get()) : tags;
    }
}
