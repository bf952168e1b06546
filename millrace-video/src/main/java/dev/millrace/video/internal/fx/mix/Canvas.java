package dev.millrace.video.internal.fx.mix;

import dev.millrace.memory.Buffer;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.FramePainter;
import dev.millrace.video.internal.fx.paint.Palette;
import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

/** Draws the compositor's output frames, for one set of caps. For one thread. */
final class Canvas {
    /** The side of a square of the checker; every background repeats after two. */
    private static final int SQUARE = 8;

    private final VideoInfo info;
    private final Palette palette;
    private final FramePainter painter;
    private final Blender blender;

    /** What shows where no picture covers the output. */
    enum Background {
        CHECKER,
        BLACK,
        WHITE,
        TRANSPARENT
    }

    Canvas(VideoInfo info) {
        this.info = info;
        palette = new Palette(info);
        painter = new FramePainter(info);
        blender = new Blender(info);
    }

    VideoInfo info() {
        return info;
    }

    /** Draws layers from the bottom up, skipping whatever an opaque one hides. Borrows a writable buffer. */
    void draw(Background background, List<Layer> layers, boolean zeroIsUnscaled, int threads, Buffer buffer) {
        List<Region> places =
                layers.stream().map(layer -> layer.place(info, zeroIsUnscaled)).toList();
        try (VideoFrame frame = VideoFrame.write(buffer, info)) {
            if (!isHidden(Region.of(info), 0, layers, places)) {
                paint(background, frame);
            }
            for (int i = 0; i < layers.size(); i++) {
                if (!places.get(i).isEmpty() && !isHidden(places.get(i).within(info), i + 1, layers, places)) {
                    layers.get(i).draw(places.get(i), blender, threads, frame);
                }
            }
        }
    }

    /** Only the first rows are computed, and the others are copies of them. */
    private void paint(Background background, VideoFrame frame) {
        painter.paint(picture(background), new Region(0, 0, info.width(), 2 * SQUARE).within(info), frame);
        VideoFormat format = info.format();
        for (int plane = 0; plane < format.planes(); plane++) {
            MemorySegment bytes = frame.plane(plane);
            long stride = frame.stride(plane);
            int length = format.rowBytes(plane, info.width());
            int period = format.rows(plane, 2 * SQUARE);
            int rows = format.rows(plane, info.height());
            for (int row = period; row < rows; row++) {
                MemorySegment.copy(bytes, row % period * stride, bytes, row * stride, length);
            }
        }
    }

    private static boolean isHidden(Region region, int firstAbove, List<Layer> layers, List<Region> places) {
        return IntStream.range(firstAbove, layers.size())
                .anyMatch(i -> layers.get(i).isOpaque() && places.get(i).contains(region));
    }

    private Picture picture(Background background) {
        return switch (background) {
            case CHECKER ->
                Picture.checkers(SQUARE, palette.signal(0x508080, 0x505050), palette.signal(0xa08080, 0xa0a0a0));
            case BLACK -> Picture.solid(black());
            case WHITE -> Picture.solid(info.format().isGray() ? palette.gray(2) : palette.gray(1));
            case TRANSPARENT -> Picture.solid(info.format().hasAlpha() ? 0 : black());
        };
    }

    private int black() {
        return palette.gray(info.format().isGray() ? -1 : 0);
    }
}
