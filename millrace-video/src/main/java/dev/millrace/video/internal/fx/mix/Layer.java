package dev.millrace.video.internal.fx.mix;

import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.video.VideoConverter;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Region;
import dev.millrace.video.internal.fx.paint.ScratchFrame;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one input of the compositor shows. A frame stays until another takes its place, so it serves as many output
 * frames as it overlaps, aligned with them or not. Times are running times. Used on the compositor's thread.
 */
final class Layer implements AutoCloseable {
    final CompositorPad pad;
    private final ScratchFrame converted;
    private volatile long convertedBytes;

    /** What the frames that wait on the pad are. */
    private @Nullable VideoInfo incoming;

    private @Nullable Shown shown;
    private long end = ClockTime.NONE;
    private @Nullable Conversion conversion;
    private boolean isConverted;

    private record Shown(Buffer buffer, VideoInfo info) {}

    private record Conversion(VideoInfo from, VideoInfo to, int threads, VideoConverter converter) {}

    Layer(Element owner, CompositorPad pad) {
        this.pad = pad;
        converted = new ScratchFrame(owner);
    }

    void setIncoming(VideoInfo info) {
        incoming = info;
    }

    Optional<VideoInfo> incoming() {
        return Optional.ofNullable(incoming);
    }

    /** When the waiting frame is due; NONE if there is none. */
    long nextStart() {
        return pad.peek() instanceof Buffer next
                ? span(next, 0).map(Segment.Span::start).orElse(ClockTime.NONE)
                : ClockTime.NONE;
    }

    /** Takes the waiting frame if its time has passed at {@code now}, and says whether it did. */
    boolean catchUp(long now) {
        if (!(pad.peek() instanceof Buffer next)) {
            return false;
        }
        Segment.Span span = span(next, now).orElse(null);
        if (span == null) {
            pad.take().close();
            return true;
        } else if (span.start() < now && span.stop() <= now) {
            // One of unknown length is still owed an appearance.
            show(pad.take(), span.stop() == ClockTime.NONE ? now + 1 : span.stop());
            return true;
        }
        return false;
    }

    /** Chooses the frame for an output from {@code from} to {@code to}, once {@link #catchUp} has no more to do. */
    void select(long from, long to) {
        if (pad.peek() instanceof Buffer next
                && span(next, from).orElse(null) instanceof Segment.Span span
                && span.start() < to) {
            show(pad.take(), span.stop() == ClockTime.NONE ? to : span.stop());
        }
        boolean expired = pad.isDrained()
                ? isOver(from) && !pad.repeatAfterEos.get()
                : pad.longestRepeat.get() != ClockTime.NONE && from - end >= pad.longestRepeat.get();
        if (expired) {
            hide();
        }
        if (pad.isControlled()) {
            Segment segment = pad.inputSegment();
            pad.syncControls(segment.toStreamTime(segment.positionFromRunningTime(from)));
        }
    }

    /** Whether the input has ended by a time. */
    boolean isOver(long time) {
        return pad.isDrained() && end <= time;
    }

    /** Empty for a frame outside its segment. One with no timestamp is due at {@code now}. */
    private Optional<Segment.Span> span(Buffer frame, long now) {
        Segment segment = pad.inputSegment();
        if (frame.pts() == ClockTime.NONE || segment.format() != Format.TIME) {
            return Optional.of(new Segment.Span(now, ClockTime.NONE));
        }
        long duration =
                frame.duration() != ClockTime.NONE || incoming == null ? frame.duration() : incoming.frameDuration();
        return segment.clip(frame.pts(), frame.pts() + Math.max(0, duration)).map(clipped -> {
            long first = segment.toRunningTime(clipped.start());
            long second = segment.toRunningTime(clipped.stop());
            return new Segment.Span(
                    Math.max(0, Math.min(first, second)),
                    duration == ClockTime.NONE ? ClockTime.NONE : Math.max(0, Math.max(first, second)));
        });
    }

    private void show(Buffer frame, long until) {
        hide();
        end = until;
        if (frame.size() > 0 && incoming != null) {
            shown = new Shown(frame, incoming);
            return;
        }
        try (frame) {
            if (frame.size() > 0) {
                throw new PipelineException(pad + " got data with no caps; put a decoder or rawvideoparse before it");
            }
        }
    }

    private void hide() {
        if (shown != null) {
            shown.buffer.close();
            shown = null;
        }
        isConverted = false;
    }

    /** Where the picture goes; empty if nothing of it can be seen. */
    Region place(VideoInfo output, boolean zeroIsUnscaled) {
        Region place =
                shown == null || pad.alpha.get() == 0 ? Region.EMPTY : pad.place(shown.info, output, zeroIsUnscaled);
        return place.within(output).isEmpty() ? Region.EMPTY : place;
    }

    boolean isOpaque() {
        return shown != null && !shown.info.format().hasAlpha() && pad.alpha.get() == 1;
    }

    /** Draws the picture at a {@link #place} that is not empty. */
    void draw(Region place, Blender blender, int threads, VideoFrame frame) {
        Shown current = Objects.requireNonNull(shown);
        VideoInfo wanted = blendable(current.info, place, frame.info());
        try (VideoFrame picture = fit(current, wanted, threads)) {
            blender.blend(
                    picture, !current.info.format().hasAlpha(), place, pad.alpha.get(), pad.operator.get(), frame);
        }
    }

    private static VideoInfo blendable(VideoInfo picture, Region place, VideoInfo output) {
        VideoInfo wanted = output.withSize(place.width(), place.height())
                .withFormat(Blender.layerFormat(picture.format(), place, output.format()));
        return wanted.withColorimetry(output.colorimetry());
    }

    private static boolean isAlike(VideoInfo info, VideoInfo wanted) {
        return info.format() == wanted.format()
                && info.width() == wanted.width()
                && info.height() == wanted.height()
                && info.colorimetry().range() == wanted.colorimetry().range()
                && info.colorimetry().matrix() == wanted.colorimetry().matrix();
    }

    /** The size of the copy that a picture needs before it can be drawn; 0 for none. Any thread. */
    static long bytesToConvert(CompositorPad pad, VideoInfo picture, VideoInfo output, boolean zeroIsUnscaled) {
        Region place = pad.place(picture, output, zeroIsUnscaled);
        VideoInfo wanted = place.isEmpty() ? picture : blendable(picture, place, output);
        return isAlike(picture, wanted) ? 0 : wanted.size();
    }

    private VideoFrame fit(Shown current, VideoInfo wanted, int threads) {
        VideoInfo info = current.info;
        if (isAlike(info, wanted)) {
            return VideoFrame.read(current.buffer, info);
        }
        if (conversion == null
                || !conversion.from.equals(info)
                || !conversion.to.equals(wanted)
                || conversion.threads != threads) {
            conversion = new Conversion(
                    info,
                    wanted,
                    threads,
                    VideoConverter.builder(info, wanted).threads(threads).build());
            convertedBytes = Math.max(convertedBytes, wanted.size());
            isConverted = false;
        }
        if (!isConverted) {
            try (VideoFrame from = VideoFrame.read(current.buffer, info);
                    VideoFrame to = converted.write(wanted)) {
                conversion.converter.convert(from, to);
            }
            isConverted = true;
        }
        return converted.read(wanted);
    }

    /** The most that a converted copy has taken. Any thread. */
    long convertedBytes() {
        return convertedBytes;
    }

    /** Drops the picture, as running time starts again. */
    void flush() {
        hide();
        end = ClockTime.NONE;
    }

    @Override
    public void close() {
        hide();
        converted.close();
    }
}
