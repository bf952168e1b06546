package dev.millrace.ffmpeg.internal.decode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_UNALIGNED;
import static org.bytedeco.ffmpeg.global.avcodec.FF_COMPLIANCE_STRICT;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.Colours;
import dev.millrace.ffmpeg.internal.av.Pixels;
import dev.millrace.ffmpeg.internal.av.Scaler;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.List;
import java.util.function.Supplier;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.jspecify.annotations.Nullable;

/**
 * Decodes video and pictures: avdec_h264, vp9dec, jpegdec and the others in {@link Codec}. Frames come out in the order
 * of presentation, and with no copy if downstream understands {@link VideoMeta}.
 *
 * <pre>filesrc location=in.mp4 ! qtdemux ! avdec_h264 ! videoconvert ! fakesink</pre>
 */
public final class VideoDecoder extends Decoder {
    static final int MOST_THREADS = 16;

    private static final Property<Integer> MAX_THREADS = Property.ofInt(
                    "max-threads", 0, "The most threads to use; 0 to suit the cores")
            .withRange(0, Integer.MAX_VALUE);
    private static final Property<Integer> THREADS =
            Property.ofInt("threads", 0, MAX_THREADS.description()).withRange(0, MOST_THREADS);
    private static final Property<Threading> THREAD_TYPE = Property.ofEnum(
            "thread-type",
            Threading.AUTO,
            "What threads share out; auto is frames, or for a live stream slices, which add no latency");
    private static final Property<Boolean> OUTPUT_CORRUPT =
            Property.ofBoolean("output-corrupt", true, "Send frames that are damaged too");
    private static final Caps OUTPUT = VideoInfo.templateCaps(Pixels.shared());
    private static final long MOST_PIXELS = 1L << 28;

    /** Codecs decode whole blocks, and FFmpeg pads rows for its vectors. */
    private static final int PADDING = 128;

    private final Supplier<Integer> maxThreads;
    private final Supplier<Threading> threading = declare(THREAD_TYPE);
    private final Supplier<Boolean> outputCorrupt = declare(OUTPUT_CORRUPT);
    private volatile @Nullable VideoInfo info;
    private volatile int framesHeld;
    private volatile int framesLate;
    private volatile boolean live;
    private @Nullable Scaler scaler;
    private @Nullable Picture described;
    private Structure streamTags = Tags.NONE;
    private String orientation = "";
    private long nextPts = ClockTime.NONE;

    private enum Threading {
        AUTO,
        FRAME,
        SLICE
    }

    /** All that the caps depend on. */
    private record Picture(
            int format, int width, int height, int range, int matrix, int transfer, int primaries, Fraction aspect) {
        Picture(AVFrame frame) {
            this(
                    frame.format(),
                    frame.width(),
                    frame.height(),
                    frame.color_range(),
                    frame.colorspace(),
                    frame.color_trc(),
                    frame.color_primaries(),
                    Av.fraction(frame.sample_aspect_ratio()));
        }
    }

    /** {@code caps} are those of the codec, or part of them. */
    public VideoDecoder(String name, Codec codec, Caps caps) {
        super(List.of(codec), caps, OUTPUT);
        maxThreads = declare(name.startsWith("vp") ? THREADS : MAX_THREADS);
    }

    @Override
    List<String> keptFields() {
        return List.of("width", "height", "framerate", "pixel-aspect-ratio");
    }

    @Override
    void prepare(AVCodecContext context, Structure caps) {
        live = sinkPad().peerQuery(new LatencyQuery()).filter(Latency::live).isPresent();
        boolean still = Codec.of(caps).kind() == Codec.Kind.IMAGE
                && caps.getFraction("framerate").orElse(Fraction.ZERO).numerator() == 0;
        boolean slices = threading.get() == Threading.SLICE || (threading.get() == Threading.AUTO && (live || still));
        int cores = Runtime.getRuntime().availableProcessors();
        int threads = maxThreads.get() > 0 ? maxThreads.get() : cores == 1 ? 1 : cores + 1;
        context.thread_count(Math.min(threads, MOST_THREADS));
        context.thread_type(
                slices
                        ? AVCodecContext.FF_THREAD_SLICE
                        : AVCodecContext.FF_THREAD_FRAME | AVCodecContext.FF_THREAD_SLICE);
        context.flags(context.flags() | AV_CODEC_FLAG_UNALIGNED).max_pixels(MOST_PIXELS);
        if (Codec.of(caps) == Codec.H264
                && !live
                && !caps.getString("profile").orElse("").contains("baseline")) {
            // A stream need not say how far it reorders, and FFmpeg otherwise loses a frame each time it finds out.
            context.strict_std_compliance(FF_COMPLIANCE_STRICT);
        }
    }

    @Override
    void output(AVFrame frame, AVCodecContext context) {
        long pts = frame.best_effort_timestamp() >= 0
                ? frame.best_effort_timestamp()
                : Math.max(nextPts, segment().start());
        Fraction rate = input().getFraction("framerate")
                .filter(given -> given.numerator() > 0)
                .orElseGet(() -> streamRate(context));
        long duration = frame.duration() > 0
                ? frame.duration()
                : rate.numerator() > 0 ? Av.toNanos(1, rate.inverse()) : ClockTime.NONE;
        nextPts = pts + (duration == ClockTime.NONE ? Packets.USUAL_FRAME : duration);
        long start = segment().start();
        long stop = segment().stop();
        if (stop != ClockTime.NONE && pts >= stop && (pts > start || stop > start)) {
            pastSegment();
            return;
        } else if ((pts < start && nextPts <= start + 1) || (isDamaged(frame) && !outputCorrupt.get())) {
            return;
        }
        VideoInfo now = describe(frame, context, rate);
        announceOrientation(frame);
        long from = Math.max(pts, start);
        long to = stop == ClockTime.NONE ? nextPts : Math.min(nextPts, stop);
        push(toBuffer(frame, now)
                .setPts(from)
                .setDuration(duration == ClockTime.NONE ? duration : to - from)
                .set(BufferFlag.CORRUPTED, isDamaged(frame)));
    }

    private Fraction streamRate(AVCodecContext context) {
        return input().has("framerate") ? Fraction.ZERO : Av.fraction(context.framerate());
    }

    private Buffer toBuffer(AVFrame decoded, VideoInfo now) {
        AVFrame frame = decoded;
        if (!Pixels.isShared(frame.format()) || Pixels.nearest(frame) != now.format()) {
            scaler = scaler == null ? new Scaler() : scaler;
            frame = scaler.convert(frame, now);
        }
        if (pool().allocation().supports(VideoMeta.class) && FrameStorage.canShare(frame, now.format())) {
            return FrameStorage.share(frame, now, account());
        }
        Buffer buffer = pool().acquire();
        try (VideoFrame target = VideoFrame.map(buffer, now, MapMode.WRITE)) {
            Pixels.copy(frame, target, true);
            return buffer;
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
    }

    private VideoInfo describe(AVFrame frame, AVCodecContext context, Fraction rate) {
        Picture picture = new Picture(frame);
        if (picture.equals(described) && info instanceof VideoInfo known) {
            return known;
        }
        VideoInfo made = infoOf(frame, Pixels.nearest(frame), rate);
        if (Codec.of(input()) == Codec.JPEG && srcPad().peerCaps(made.toCaps()).isEmpty()) {
            // Launch lines count on jpegdec giving I420 whatever the picture's sampling.
            made = made.withFormat(VideoFormat.I420);
        }
        Caps caps = made.toCaps();
        if (!made.equals(info) && srcPad().peerCaps(caps).isEmpty()) {
            throw srcPad().negotiationFailure(caps);
        }
        boolean frameThreads = (context.active_thread_type() & AVCodecContext.FF_THREAD_FRAME) != 0;
        int late = context.has_b_frames() + (frameThreads ? context.thread_count() - 1 : 0);
        framesHeld = references(context) + late + 2;
        described = picture;
        info = made;
        srcPad().push(new CapsEvent(caps));
        pool().configure(caps, made.size());
        if (late != framesLate) {
            framesLate = late;
            if (live) {
                post(new LatencyMessage(this));
            }
        }
        return made;
    }

    private int references(AVCodecContext context) {
        return switch (Codec.of(input())) {
            case H264 -> Math.max(1, context.refs());
            case H265, VP9, AV1 -> 8;
            case JPEG, PNG, PRORES -> 0;
            default -> 3;
        };
    }

    private VideoInfo infoOf(AVFrame frame, VideoFormat format, Fraction rate) {
        VideoInfo plain = VideoInfo.of(format, frame.width(), frame.height());
        Colorimetry colours = Colours.colorimetry(frame, plain.colorimetry());
        // The container knows better than the stream, unless it says nothing, which caps show as square pixels.
        Fraction own = Av.fraction(frame.sample_aspect_ratio());
        Fraction aspect = input().getFraction("pixel-aspect-ratio")
                .filter(_ -> own.numerator() == 0 || input().getInt("width").orElse(frame.width()) == frame.width())
                .orElse(own.numerator() == 0 ? Fraction.ONE : own);
        return plain.withFrameRate(rate)
                .withPixelAspectRatio(aspect)
                .withColorimetry(
                        format.isRgb()
                                ? colours.withRange(Colorimetry.Range.FULL).withMatrix(Colorimetry.Matrix.RGB)
                                : colours)
                .withChromaSite(Colours.chromaSite(frame, plain.chromaSite()))
                .withInterlaced((frame.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0);
    }

    /** EXIF and some video streams state an orientation of their own. */
    private void announceOrientation(AVFrame frame) {
        AVFrameSideData matrix = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
        String found = matrix == null
                ? orientation
                : Orientation.of(Av.view(matrix.data(), matrix.size())).orElse(orientation);
        if (matrix == null && !orientation.isEmpty() && Codec.of(input()).kind() == Codec.Kind.IMAGE) {
            found = "rotate-0";
        }
        if (!found.equals(orientation)) {
            orientation = found;
            srcPad().push(new TagEvent(streamTags.with(Orientation.TAG, found), false));
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof TagEvent tags && !tags.global()) {
            streamTags = tags.tags();
        }
        return super.onEvent(pad, event);
    }

    @Override
    void reconsider() {
        described = null;
    }

    @Override
    void restart() {
        nextPts = ClockTime.NONE;
    }

    @Override
    void release() {
        if (scaler != null) {
            scaler.close();
        }
        scaler = null;
        described = null;
        info = null;
        framesLate = 0;
        streamTags = Tags.NONE;
        orientation = "";
    }

    @Override
    long latency() {
        return info instanceof VideoInfo known
                ? framesLate * (known.frameDuration() > 0 ? known.frameDuration() : Packets.USUAL_FRAME)
                : 0;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (info instanceof VideoInfo known) {
            long padded = 0;
            for (int plane = 0; plane < known.format().planes(); plane++) {
                padded += (long) known.format().rowBytes(plane, known.width() + PADDING)
                        * known.format().rows(plane, known.height() + 1);
            }
            plan.produces(srcPad(), 1, Math.max(padded, known.size()), "decoded frames");
            plan.estimates(framesHeld * padded, "reference frames and frame threads");
            plan.estimates((1 << 20) + (framesLate + 1L) * known.width() * known.height(), "FFmpeg's decoder");
        }
    }
}
