package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.graph.Element;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.video.VideoConverter;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.FramePainter;
import dev.millrace.video.internal.fx.paint.Region;
import dev.millrace.video.internal.fx.paint.ScratchFrame;
import org.jspecify.annotations.Nullable;

/** Puts scenes into the frames of one stream, painting their backdrop only once. For one thread. */
final class SceneRenderer implements AutoCloseable {
    private final VideoInfo info;
    /** Tiled formats are painted in rows first. */
    private final VideoInfo painted;

    private final FramePainter painter;
    private final ScratchFrame backdrop;
    private final ScratchFrame untiled;
    private final @Nullable VideoConverter tiler;
    private boolean hasBackdrop;

    SceneRenderer(Element owner, VideoInfo info) {
        this.info = info;
        boolean tiled = info.format().isTiled();
        painted =
                !tiled ? info : info.withFormat(info.format().depth() == 8 ? VideoFormat.NV12 : VideoFormat.P010_10LE);
        painter = new FramePainter(painted);
        backdrop = new ScratchFrame(owner);
        untiled = new ScratchFrame(owner);
        tiler = tiled ? VideoConverter.of(painted, info) : null;
    }

    VideoInfo info() {
        return info;
    }

    /** The next scene has another backdrop. */
    void forgetBackdrop() {
        hasBackdrop = false;
    }

    /** Borrows a writable buffer. */
    void render(Scene scene, Buffer buffer) {
        try (VideoFrame output = VideoFrame.map(buffer, info, MapMode.WRITE)) {
            if (tiler == null) {
                paint(scene, output);
                return;
            }
            try (VideoFrame rows = untiled.write(painted)) {
                paint(scene, rows);
                tiler.convert(rows, output);
            }
        }
    }

    private void paint(Scene scene, VideoFrame frame) {
        if (!scene.moving().equals(Region.of(painted))) {
            try (VideoFrame still = hasBackdrop ? backdrop.read(painted) : backdrop.write(painted)) {
                if (!hasBackdrop) {
                    painter.paint(scene.backdrop(), Region.of(painted), still);
                    hasBackdrop = true;
                }
                still.copyTo(frame);
            }
        }
        painter.paint(scene.picture(), scene.moving(), frame);
    }

    /** Any thread may call it. */
    void plan(MemoryPlanner plan) {
        plan.uses(tiler == null ? 1 : 2, painted.size(), "the still part of the pattern");
    }

    @Override
    public void close() {
        backdrop.close();
        untiled.close();
    }
}
