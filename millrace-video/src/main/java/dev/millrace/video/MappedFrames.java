package dev.millrace.video;

import dev.millrace.video.internal.convert.pass.Frames;
import dev.millrace.video.internal.convert.pass.Plane;
import java.util.ArrayList;
import java.util.List;

/** Lends two frames to a conversion. A frame whose mapping is confined to its thread is mapped again by each worker. */
final class MappedFrames implements Frames {
    private final VideoFrame from;
    private final VideoFrame to;
    private final List<Plane> source;
    private final List<Plane> target;
    private final List<VideoFrame> owned;

    MappedFrames(VideoFrame from, VideoFrame to) {
        this(from, to, List.of());
    }

    private MappedFrames(VideoFrame from, VideoFrame to, List<VideoFrame> owned) {
        this.from = from;
        this.to = to;
        this.owned = owned;
        source = planes(from);
        target = planes(to);
    }

    @Override
    public List<Plane> source() {
        return source;
    }

    @Override
    public List<Plane> target() {
        return target;
    }

    @Override
    public Frames forThisThread() {
        List<VideoFrame> mapped = new ArrayList<>(2);
        try {
            return new MappedFrames(reach(from, source, mapped), reach(to, target, mapped), mapped);
        } catch (RuntimeException e) {
            mapped.forEach(VideoFrame::close);
            throw e;
        }
    }

    @Override
    public void close() {
        owned.forEach(VideoFrame::close);
    }

    private static VideoFrame reach(VideoFrame frame, List<Plane> planes, List<VideoFrame> mapped) {
        for (Plane plane : planes) {
            if (!plane.bytes().isAccessibleBy(Thread.currentThread())) {
                mapped.add(frame.mapAgain());
                return mapped.getLast();
            }
        }
        return frame;
    }

    private static List<Plane> planes(VideoFrame frame) {
        List<Plane> planes = new ArrayList<>(4);
        for (int i = 0; i < frame.format().planes(); i++) {
            planes.add(new Plane(frame.plane(i), frame.stride(i)));
        }
        return planes;
    }
}
