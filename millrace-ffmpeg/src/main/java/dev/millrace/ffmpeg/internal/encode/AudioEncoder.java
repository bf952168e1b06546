package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLT;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLTP;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S32;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_copy;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_get_planar_sample_fmt;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.ChannelLayouts;
import dev.millrace.ffmpeg.internal.av.CodecSession;
import dev.millrace.ffmpeg.internal.av.SampleConverter;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Trim;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Encodes sound: avenc_aac, opusenc, flacenc and the others in {@link EncoderKind}. Packets carry the encoder's padding
 * as a {@link Trim}, so that decoding gives back the exact length.
 *
 * <pre>audiotestsrc num-buffers=100 ! audioconvert ! avenc_aac ! mp4mux ! filesink location=out.m4a</pre>
 */
final class AudioEncoder extends Encoder {
    static final Property<Boolean> MONO = Property.ofBoolean("mono", false, "Mix the channels into one");

    private static final Property<Long> TOLERANCE = Property.ofLong(
                    "tolerance",
                    40 * ClockTime.MILLISECOND,
                    "Nanoseconds that timestamps may run ahead of the samples before they are followed")
            .withRange(0L, Long.MAX_VALUE);

    /** For codecs with no frames of their own. */
    private static final int FRAMES_PER_SECOND = 50;

    private static final int PACKED_24 = 3;

    private final Supplier<Long> tolerance = declare(TOLERANCE);
    private @Nullable AudioInfo source;
    private @Nullable Staging staging;
    private volatile long latency;
    private long lead;
    private int filled;
    private long position = Av.NO_TIME;
    private long end;
    private boolean first;

    /** Interleaved input, until there is enough for a frame. */
    private record Staging(
            AVFrame frame, MemorySegment bytes, int capacity, int frameBytes, SampleConverter converter) {}

    AudioEncoder(EncoderKind kind) {
        super(kind);
    }

    @Override
    List<String> keptFields() {
        return kind == EncoderKind.VORBIS ? List.of("rate") : List.of("rate", "channels");
    }

    private static int sampleFormat(AudioInfo info) {
        return switch (info.format()) {
            case F32LE -> AV_SAMPLE_FMT_FLT;
            case S16LE -> AV_SAMPLE_FMT_S16;
            default -> AV_SAMPLE_FMT_S32;
        };
    }

    @Override
    void prepare(AVCodecContext context, AVCodec codec, Caps caps) {
        AudioInfo in = AudioInfo.fromCaps(caps);
        source = in;
        context.sample_rate(in.rate());
        Av.set(context.time_base(), new Fraction(1, in.rate()));
        context.sample_fmt(
                switch (kind) {
                    case OPUS, FLAC, MP2, MULAW, ALAW -> sampleFormat(in);
                    case MP3, ALAC -> av_get_planar_sample_fmt(sampleFormat(in));
                    default -> AV_SAMPLE_FMT_FLTP;
                });
        // FFmpeg's Vorbis encoder knows only stereo.
        int channels = kind == EncoderKind.VORBIS ? 2 : kind == EncoderKind.MP3 && get(MONO) ? 1 : in.channels();
        if (kind == EncoderKind.FLAC || kind == EncoderKind.AC3) {
            ChannelLayouts.fill(context.ch_layout(), caps.structure(0));
        } else {
            ChannelLayouts.fillUsual(context.ch_layout(), channels);
        }
    }

    @Override
    void opened(CodecSession now) {
        AudioInfo in = Objects.requireNonNull(source);
        AVCodecContext context = now.context();
        int capacity = context.frame_size() > 0 ? context.frame_size() : Math.max(1, in.rate() / FRAMES_PER_SECOND);
        int frameBytes = in.channels() * av_get_bytes_per_sample(sampleFormat(in));
        SampleConverter converter = new SampleConverter(
                sampleFormat(in),
                in.channels(),
                context.sample_fmt(),
                context.ch_layout().nb_channels(),
                in.rate());
        AVFrame frame = Av.allocated(av_frame_alloc());
        av_channel_layout_default(frame.ch_layout(), in.channels());
        Av.check(av_frame_get_buffer(frame.format(sampleFormat(in)).nb_samples(capacity), 0), "make room for samples");
        staging = new Staging(
                frame, Av.view(frame.data(0), (long) capacity * frameBytes), capacity, frameBytes, converter);
        lead = Packets.nanos(context.initial_padding(), in.rate());
        latency = lead + Packets.nanos(capacity, in.rate());
        first = true;
    }

    @Override
    void encode(CodecSession now, Buffer buffer, long runningTime) {
        AudioInfo in = Objects.requireNonNull(source);
        Staging stage = Objects.requireNonNull(staging);
        long stated = Av.toTicks(runningTime, new Fraction(1, in.rate()));
        if (position == Av.NO_TIME) {
            position = stated == Av.NO_TIME ? 0 : stated;
        } else if (stated != Av.NO_TIME && Packets.nanos(stated - position - filled, in.rate()) > tolerance.get()) {
            // Sound is missing; what follows must stay in step with the pictures.
            position = stated - filled;
        }
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            MemorySegment bytes = mapping.segment();
            boolean packed = in.format() == AudioFormat.S24LE;
            int inputBytes = packed ? PACKED_24 * in.channels() : stage.frameBytes();
            for (long at = 0; at + inputBytes <= bytes.byteSize(); ) {
                int count = (int) Math.min(stage.capacity() - filled, (bytes.byteSize() - at) / inputBytes);
                MemorySegment from = bytes.asSlice(at, (long) count * inputBytes);
                MemorySegment to = stage.bytes().asSlice((long) filled * stage.frameBytes());
                if (packed) {
                    widen(from, to);
                } else {
                    to.copyFrom(from);
                }
                at += from.byteSize();
                filled += count;
                if (filled == stage.capacity()) {
                    sendRest(now);
                }
            }
        }
    }

    private static void widen(MemorySegment from, MemorySegment to) {
        for (long i = 0; i < from.byteSize() / PACKED_24; i++) {
            int low = from.get(ValueLayout.JAVA_CHAR_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN), i * PACKED_24);
            to.setAtIndex(
                    ValueLayout.JAVA_INT_UNALIGNED,
                    i,
                    from.get(ValueLayout.JAVA_BYTE, i * PACKED_24 + 2) << 24 | low << 8);
        }
    }

    @Override
    void sendRest(CodecSession now) {
        if (filled == 0) {
            return;
        }
        Staging stage = Objects.requireNonNull(staging);
        AVCodecContext context = now.context();
        AVFrame frame = now.frame();
        av_frame_unref(frame);
        av_channel_layout_copy(frame.ch_layout(), context.ch_layout());
        frame.format(context.sample_fmt())
                .sample_rate(context.sample_rate())
                .nb_samples(filled)
                .pts(position);
        Av.check(av_frame_get_buffer(frame, 0), "make room for samples");
        stage.converter().convert(stage.frame().nb_samples(filled), frame);
        position += filled;
        end = position;
        filled = 0;
        send(now, frame);
    }

    @Override
    void stamp(CodecSession now, Buffer buffer) {
        AVPacket packet = now.packet();
        int rate = now.context().sample_rate();
        Fraction tick = new Fraction(1, rate);
        boolean padded = now.context().initial_padding() > 0;
        long excess = padded
                ? Math.clamp(
                        packet.pts() + now.context().frame_size() - end,
                        0,
                        now.context().frame_size())
                : 0;
        buffer.removeMetas(Trim.class);
        if ((first && padded) || excess > 0) {
            buffer.addMeta(new Trim(first ? lead : 0, Packets.nanos(excess, rate)));
        }
        first = false;
        long pts = Av.toNanos(packet.pts(), tick);
        push(buffer.setDuration(Av.toNanos(packet.pts() + packet.duration(), tick) - pts), pts, pts);
    }

    @Override
    void closed() {
        if (staging != null) {
            staging.converter().close();
            av_frame_free(staging.frame());
        }
        staging = null;
        filled = 0;
        position = Av.NO_TIME;
    }

    @Override
    long lead() {
        return lead;
    }

    @Override
    long latency() {
        return latency;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (latency > 0) {
            plan.estimates(2 << 20, "FFmpeg's encoder");
        }
    }
}
