package dev.millrace.ffmpeg.internal.decode;

import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_DBL;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLT;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLTP;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S32;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S64;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_get_packed_sample_fmt;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.ChannelLayouts;
import dev.millrace.ffmpeg.internal.av.SampleConverter;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Decodes sound to interleaved samples, without the encoder's padding and clipped to the segment: avdec_aac, opusdec,
 * flacdec and the others in {@link Codec}. The sample format is the codec's own unless downstream wants another.
 *
 * <pre>filesrc location=in.flac ! flacparse ! flacdec ! wavenc ! filesink location=out.wav</pre>
 */
public final class AudioDecoder extends Decoder {
    private static final Map<AudioFormat, Integer> FORMATS = Map.of(
            AudioFormat.F32LE, AV_SAMPLE_FMT_FLT,
            AudioFormat.S16LE, AV_SAMPLE_FMT_S16,
            AudioFormat.S32LE, AV_SAMPLE_FMT_S32,
            AudioFormat.F64LE, AV_SAMPLE_FMT_DBL);
    private static final Caps OUTPUT = Caps.parse(
            "audio/x-raw,format={F32LE,S16LE,S32LE,F64LE},layout=interleaved,rate=[1,2147483647],channels=[1,"
                    + ChannelLayouts.MOST + "]");

    /** Containers round times, so sound is taken to be continuous unless they differ by more than this. */
    private static final long TOLERANCE = 40 * ClockTime.MILLISECOND;

    private static final Set<Codec> FLOAT_CODECS =
            EnumSet.of(Codec.AAC, Codec.MP3, Codec.OPUS, Codec.VORBIS, Codec.AC3, Codec.EAC3);
    private static final int USUAL_SAMPLES = 4608;

    private final boolean prefersShorts;
    private @Nullable Output output;
    private boolean reconsider;
    private volatile long largest;
    private long origin = Av.NO_TIME;
    private long samples;

    private record Output(
            int sourceFormat, int rate, int channels, int format, SampleConverter converter, AVFrame frame) {
        int frameBytes() {
            return av_get_bytes_per_sample(format) * channels;
        }
    }

    /** {@code caps} are those of the codecs, or part of them. */
    public AudioDecoder(List<Codec> codecs, Caps caps, boolean prefersShorts) {
        super(codecs, caps, OUTPUT);
        this.prefersShorts = prefersShorts;
    }

    @Override
    List<String> keptFields() {
        return List.of("rate", "channels", "channel-mask");
    }

    @Override
    void prepare(AVCodecContext context, Structure caps) {
        context.thread_count(1);
    }

    @Override
    void output(AVFrame frame, AVCodecContext context) {
        Output now = negotiate(frame);
        int rate = now.rate();
        follow(frame.pts(), rate);
        long first = samples;
        samples += frame.nb_samples();
        long from = Math.max(first, Packets.samples(segment().start() - origin, rate));
        long limit = segment().stop() == ClockTime.NONE
                ? Long.MAX_VALUE
                : Packets.samples(segment().stop() - origin, rate);
        long to = Math.min(samples, limit);
        if (first >= limit) {
            pastSegment();
        } else if (from < to) {
            MemorySegment bytes =
                    interleave(frame, now).asSlice((from - first) * now.frameBytes(), (to - from) * now.frameBytes());
            largest = Math.max(largest, bytes.byteSize());
            long pts = Math.max(segment().start(), origin + Packets.nanos(from, rate));
            push(Packets.copyOf(bytes, account())
                    .setPts(pts)
                    .setDuration(Math.max(0, origin + Packets.nanos(to, rate) - pts)));
        }
    }

    @Override
    void anticipate() {
        Structure coded = input();
        if (FLOAT_CODECS.contains(Codec.of(coded)) && coded.has("rate") && coded.has("channels")) {
            Av.load();
            AVFrame expected = Av.allocated(av_frame_alloc());
            try {
                ChannelLayouts.fill(expected.ch_layout(), coded);
                int rate = Codec.of(coded) == Codec.OPUS
                        ? StreamCaps.OPUS_RATE
                        : coded.getInt("rate").orElseThrow();
                negotiate(expected.format(AV_SAMPLE_FMT_FLTP).sample_rate(rate));
            } finally {
                av_frame_free(expected);
            }
        }
    }

    private void follow(long pts, int rate) {
        if (origin == Av.NO_TIME) {
            // A start that is off by rounding must not cost samples.
            origin = pts == Av.NO_TIME || Math.abs(pts - segment().start()) <= ClockTime.MILLISECOND
                    ? segment().start()
                    : pts;
            samples = 0;
        } else if (pts != Av.NO_TIME && Math.abs(pts - origin - Packets.nanos(samples, rate)) > TOLERANCE) {
            origin = pts;
            samples = 0;
        }
    }

    private static MemorySegment interleave(AVFrame frame, Output now) {
        long size = (long) frame.nb_samples() * now.frameBytes();
        if (frame.format() == now.format()) {
            return Av.view(frame.data(0), size);
        }
        AVFrame target = now.frame();
        if (target.nb_samples() < frame.nb_samples()) {
            av_frame_unref(target);
            av_channel_layout_default(target.ch_layout(), now.channels());
            Av.check(
                    av_frame_get_buffer(target.format(now.format()).nb_samples(frame.nb_samples()), 0),
                    "make room for samples");
        }
        now.converter().convert(frame, target);
        return Av.view(target.data(0), size);
    }

    private Output negotiate(AVFrame frame) {
        int channels = frame.ch_layout().nb_channels();
        Output old = output;
        if (old != null
                && !reconsider
                && old.sourceFormat() == frame.format()
                && old.rate() == frame.sample_rate()
                && old.channels() == channels) {
            return old;
        } else if (channels > ChannelLayouts.MOST || frame.sample_rate() <= 0) {
            throw new PipelineException(
                    sinkPad().describeOrigin() + " has " + channels + " channels at " + frame.sample_rate()
                            + " Hz; at most " + ChannelLayouts.MOST + " channels and a positive rate can be decoded");
        }
        Structure shape = ChannelLayouts.describe(
                Structure.of("audio/x-raw").with("layout", "interleaved").with("rate", frame.sample_rate()),
                frame.ch_layout());
        AudioFormat own = ownFormat(frame.format());
        Caps wanted = srcPad().peerCaps(Caps.of(shape));
        AudioFormat format = Stream.of(own, AudioFormat.F32LE, AudioFormat.S32LE, AudioFormat.S16LE, AudioFormat.F64LE)
                .filter(each -> wanted.canIntersect(Caps.of(shape.with("format", each.name()))))
                .findFirst()
                .orElseThrow(() -> srcPad().negotiationFailure(Caps.of(shape.with("format", own.name()))));
        if (old != null && old.rate() != frame.sample_rate() && origin != Av.NO_TIME) {
            origin += Packets.nanos(samples, old.rate());
            samples = 0;
        }
        closeOutput();
        int target = Objects.requireNonNull(FORMATS.get(format));
        Output made = new Output(
                frame.format(),
                frame.sample_rate(),
                channels,
                target,
                new SampleConverter(frame.format(), channels, target, channels, frame.sample_rate()),
                Av.allocated(av_frame_alloc()));
        output = made;
        reconsider = false;
        largest = Math.max(largest, (long) Math.max(USUAL_SAMPLES, frame.nb_samples()) * made.frameBytes());
        srcPad().push(new CapsEvent(
                AudioInfo.fromCaps(Caps.of(shape.with("format", format.name()))).toCaps()));
        return made;
    }

    private AudioFormat ownFormat(int sampleFormat) {
        return switch (prefersShorts ? AV_SAMPLE_FMT_S16 : av_get_packed_sample_fmt(sampleFormat)) {
            case AV_SAMPLE_FMT_FLT -> AudioFormat.F32LE;
            case AV_SAMPLE_FMT_DBL -> AudioFormat.F64LE;
            case AV_SAMPLE_FMT_S32, AV_SAMPLE_FMT_S64 -> AudioFormat.S32LE;
            default -> AudioFormat.S16LE;
        };
    }

    @Override
    void reconsider() {
        reconsider = true;
    }

    @Override
    void restart() {
        origin = Av.NO_TIME;
    }

    @Override
    void release() {
        closeOutput();
        largest = 0;
    }

    private void closeOutput() {
        if (output != null) {
            output.converter().close();
            av_frame_free(output.frame());
            output = null;
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (largest > 0) {
            plan.producesAbout(srcPad(), 1, largest, "decoded sound");
            plan.estimates(1 << 20, "FFmpeg's decoder");
        }
    }
}
