package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY16BE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_is_writable;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.CodecSession;
import dev.millrace.ffmpeg.internal.av.Colours;
import dev.millrace.ffmpeg.internal.av.Pixels;
import dev.millrace.ffmpeg.internal.av.Scaler;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.KeyFrameRequest;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Encodes video and pictures: openh264enc, vp9enc, jpegenc and the others in {@link EncoderKind}. A property that is
 * changed while it runs takes effect at once, with a key frame.
 *
 * <pre>videotestsrc num-buffers=90 ! openh264enc ! h264parse ! mp4mux ! filesink location=out.mp4</pre>
 */
final class VideoEncoder extends Encoder {
    static final Property<Boolean> SNAPSHOT = Property.ofBoolean("snapshot", false, "End the stream after one picture");
    static final Property<Boolean> BYTE_STREAM =
            Property.ofBoolean("byte-stream", false, "Use start codes even where length prefixes are preferred");

    /** Fine enough for any frame rate, and the finest that MPEG-4 can state. */
    private static final Fraction FINE_TIME_BASE = new Fraction(1, 60_000);

    private static final Fraction USUAL_RATE = new Fraction(30, 1);
    private static final int MOST_IN_FLIGHT = 1024;

    private final NavigableMap<Long, Times> inFlight = new TreeMap<>();
    private final AtomicReference<@Nullable KeyFrameRequest> request = new AtomicReference<>();
    private volatile @Nullable VideoInfo source;
    private volatile boolean changed;
    private volatile int framesLate;
    private @Nullable VideoInfo coded;
    private @Nullable Scaler scaler;
    private long lastTick = Av.NO_TIME;
    private Fraction timeBase = FINE_TIME_BASE;
    private long nextTime;
    private long lead;

    private record Times(long pts, long duration) {}

    VideoEncoder(EncoderKind kind) {
        super(kind);
    }

    @Override
    List<String> keptFields() {
        return List.of("width", "height", "framerate", "pixel-aspect-ratio");
    }

    @Override
    Caps restrict(Caps wanted) {
        Caps startCodes = wanted.intersect(Caps.parse("video/x-h264,stream-format=byte-stream"));
        return kind == EncoderKind.X264 && get(BYTE_STREAM) && !startCodes.isEmpty() ? startCodes : wanted;
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        changed = true;
    }

    @Override
    boolean needsReopening() {
        return changed;
    }

    @Override
    void prepare(AVCodecContext context, AVCodec codec, Caps caps) {
        changed = false;
        VideoInfo in = VideoInfo.fromCaps(caps);
        VideoInfo out = codedInfo(in);
        source = in;
        coded = out;
        Colorimetry colours = out.colorimetry();
        context.width(out.width()).height(out.height()).thread_count(0);
        context.pix_fmt(
                out.format() == VideoFormat.GRAY16_LE && kind == EncoderKind.PNG
                        ? AV_PIX_FMT_GRAY16BE
                        : Pixels.pixelFormat(out.format()));
        context.color_range(Colours.range(colours)).colorspace(Colours.matrix(colours));
        context.color_trc(Colours.transfer(colours)).color_primaries(Colours.primaries(colours));
        timeBase = kind == EncoderKind.MPEG2 ? rate(in).inverse() : FINE_TIME_BASE;
        Av.set(context.time_base(), timeBase);
        Av.set(context.framerate(), rate(in));
        Av.set(context.sample_aspect_ratio(), out.pixelAspectRatio());
        if (kind == EncoderKind.MPEG4 || kind == EncoderKind.AV1) {
            context.flags(context.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
        }
    }

    private static Fraction rate(VideoInfo info) {
        return info.frameRate().numerator() == 0 ? USUAL_RATE : info.frameRate();
    }

    private VideoInfo codedInfo(VideoInfo in) {
        if (kind == EncoderKind.JPEG) {
            // Viewers take every JPEG for full-range BT.601.
            boolean planar = in.format() == VideoFormat.Y42B || in.format() == VideoFormat.Y444;
            VideoInfo yuv = planar ? in : in.withFormat(VideoFormat.I420);
            return yuv.withColorimetry(
                    in.colorimetry().withRange(Colorimetry.Range.FULL).withMatrix(Colorimetry.Matrix.BT601));
        } else if (kind.codec() != Codec.H264 && kind.codec() != Codec.H265) {
            return in;
        }
        int width =
                Math.max(2, in.width() >> in.format().shiftX(1) << in.format().shiftX(1));
        int height =
                Math.max(2, in.height() >> in.format().shiftY(1) << in.format().shiftY(1));
        if (width != in.width() || height != in.height()) {
            warn(kind.codec().label() + " needs an even size, so " + in.width() + "x" + in.height() + " is cropped to "
                    + width + "x" + height);
        }
        return in.withSize(width, height);
    }

    @Override
    void opened(CodecSession now) {
        int reordered = now.context().has_b_frames();
        lead = reordered == 0
                ? 0
                : Math.max(
                        ClockTime.SECOND,
                        Av.toNanos(
                                reordered, rate(Objects.requireNonNull(source)).inverse()));
        framesLate = Math.max(now.context().delay(), reordered);
    }

    @Override
    void encode(CodecSession now, Buffer buffer, long runningTime) {
        VideoInfo in = Objects.requireNonNull(source);
        long period = Av.toNanos(1, rate(in).inverse());
        long duration = buffer.duration() != ClockTime.NONE
                ? (long) (buffer.duration() / Math.abs(segment().rate()))
                : in.frameDuration();
        long pts = runningTime == Av.NO_TIME ? nextTime : runningTime;
        nextTime = pts + (duration > 0 ? duration : period);
        long tick = Math.max(lastTick + 1, Av.toTicks(pts, timeBase));
        lastTick = tick;
        inFlight.put(tick, new Times(pts, duration));
        if (inFlight.size() > MOST_IN_FLIGHT) {
            // Frames that the encoder skips never come out.
            inFlight.pollFirstEntry();
        }
        AVFrame frame = toFrame(now, buffer, in);
        frame.pts(tick)
                .duration(Math.max(1, Av.toTicks(nextTime - pts, timeBase)))
                .quality(now.context().global_quality());
        send(now, frame.pict_type(wantsKeyFrame(pts + period / 2) ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE));
        if (kind.codec().kind() == Codec.Kind.IMAGE && get(SNAPSHOT)) {
            srcPad().push(new EosEvent());
            stopAfterThis();
        }
    }

    private AVFrame toFrame(CodecSession now, Buffer buffer, VideoInfo in) {
        VideoInfo out = Objects.requireNonNull(coded);
        AVFrame frame = now.frame();
        if (frame.buf(0) == null || av_frame_is_writable(frame) == 0) {
            av_frame_unref(frame);
            Pixels.allocate(frame, in.withSize(out.width(), out.height()));
        }
        try (VideoFrame pixels = VideoFrame.read(buffer, in)) {
            Pixels.copy(frame, pixels, false);
        }
        if (now.context().pix_fmt() == AV_PIX_FMT_GRAY16BE) {
            MemorySegment samples = Av.view(frame.data(0), (long) frame.linesize(0) * frame.height());
            MemorySegment.copy(
                    samples,
                    ValueLayout.JAVA_SHORT.withOrder(ByteOrder.LITTLE_ENDIAN),
                    0,
                    samples,
                    ValueLayout.JAVA_SHORT.withOrder(ByteOrder.BIG_ENDIAN),
                    0,
                    samples.byteSize() / 2);
            return frame.format(AV_PIX_FMT_GRAY16BE);
        } else if (in.format() == out.format() && in.colorimetry().equals(out.colorimetry())) {
            return frame;
        }
        scaler = scaler == null ? new Scaler() : scaler;
        return scaler.convert(frame, out);
    }

    private boolean wantsKeyFrame(long runningTime) {
        KeyFrameRequest asked = request.get();
        if (asked == null || runningTime < asked.runningTime()) {
            return false;
        }
        request.compareAndSet(asked, asked.after(runningTime));
        return true;
    }

    @Override
    void sendRest(CodecSession now) {}

    @Override
    void stamp(CodecSession now, Buffer buffer) {
        AVPacket packet = now.packet();
        Times times = inFlight.remove(packet.pts());
        long pts = times != null ? times.pts() : Av.toNanos(packet.pts(), timeBase);
        long dts = packet.dts() == packet.pts() || packet.dts() == Av.NO_TIME
                ? pts
                : Math.min(pts, Av.toNanos(packet.dts(), timeBase));
        push(buffer.setDuration(times != null ? times.duration() : ClockTime.NONE), pts, dts);
    }

    @Override
    void closed() {
        inFlight.clear();
        lastTick = Av.NO_TIME;
        if (scaler != null) {
            scaler.close();
            scaler = null;
        }
    }

    @Override
    protected void onStop() {
        super.onStop();
        request.set(null);
        source = null;
        nextTime = 0;
    }

    @Override
    long lead() {
        return lead;
    }

    @Override
    long latency() {
        return source instanceof VideoInfo in ? Av.toNanos(framesHeld(), rate(in).inverse()) : 0;
    }

    private int framesHeld() {
        return switch (kind) {
            case VP8, VP9, AV1 -> (Integer) get("lag-in-frames");
            case X264, X265 ->
                Knobs.text(get("tune")).matches(".*zerolatency.*|(0x0*)?[4-7]")
                        ? 0
                        : 50 + 2 * Runtime.getRuntime().availableProcessors();
            default -> framesLate;
        };
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        Optional<KeyFrameRequest> asked = KeyFrameRequest.from(event);
        asked.ifPresent(request::set);
        return asked.isPresent() || super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof AllocationQuery asked
                ? asked.answer(Allocation.NONE.withMeta(VideoMeta.class))
                : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (source instanceof VideoInfo in) {
            int working = switch (kind) {
                case JPEG, PNG, FFV1 -> 6;
                case VP9, AV1, X264, X265 -> 30;
                default -> 10;
            };
            plan.estimates((2 << 20) + (working + 2L * framesHeld()) * in.size(), "FFmpeg's encoder and its frames");
        }
    }
}
