package dev.millrace.video.internal.fx.geometry;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import dev.millrace.video.internal.fx.paint.Formats;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A filter that only moves pixels. Where the output is a rectangle of the input and downstream reads strides, or is the
 * whole input, it shares the input's bytes.
 */
abstract class GeometryFilter extends Transform {
    private volatile @Nullable Setup setup;

    private record Setup(VideoInfo input, VideoInfo output, View view, List<SampleMover> movers) {
        boolean canShare() {
            return view.isUpright() && !(Formats.packsPairs(input.format()) && view.x() % 2 != 0);
        }
    }

    GeometryFilter() {
        this(Formats.where(format -> !format.isTiled()));
    }

    private GeometryFilter(Caps caps) {
        super(caps, caps);
        declare(QOS.withDefault(true));
    }

    /** Called with new caps, on the streaming thread. */
    abstract View view(VideoInfo input, VideoInfo output);

    /** Caps that leave the colorimetry to the height would change their meaning with it. */
    @Override
    protected Caps fixate(Caps input, Caps possible) {
        Caps output = super.fixate(input, possible).fixate();
        Colorimetry colors = VideoInfo.fromCaps(input).colorimetry();
        return output.structure(0).has("colorimetry")
                        || VideoInfo.fromCaps(output).colorimetry().equals(colors)
                ? output
                : output.with("colorimetry", colors.toString());
    }

    @Override
    protected final long configure(Caps inputCaps, Caps outputCaps) {
        VideoInfo input = VideoInfo.fromCaps(inputCaps);
        VideoInfo output = VideoInfo.fromCaps(outputCaps);
        View view = view(input, output);
        setup = new Setup(input, output, view, SampleMover.forFrame(view, output));
        return output.size();
    }

    @Override
    protected final Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE.withMeta(VideoMeta.class);
    }

    @Override
    protected final Buffer transform(Buffer input) {
        Setup current = Objects.requireNonNull(setup);
        if (current.canShare()) {
            VideoMeta layout = input.meta(VideoMeta.class).orElse(current.input.layout());
            if (layout.equals(current.output.layout())
                    && current.input.width() == current.output.width()
                    && current.input.height() == current.output.height()) {
                return input;
            } else if (outputPool().allocation().supports(VideoMeta.class)) {
                return input.copy()
                        .removeMetas(VideoMeta.class)
                        .addMeta(shifted(layout, current.input.format(), current.view));
            }
        }
        try (Buffer output = acquire(input)) {
            try (VideoFrame from = VideoFrame.read(input, current.input);
                    VideoFrame to = VideoFrame.map(output, current.output, MapMode.WRITE)) {
                current.movers.forEach(mover -> mover.move(from, to));
            }
            return output.retain();
        }
    }

    private static VideoMeta shifted(VideoMeta layout, VideoFormat format, View view) {
        long[] offsets = new long[format.planes()];
        int[] strides = new int[offsets.length];
        for (int component = 0; component < offsets.length; component++) {
            int plane = format.planeOf(component);
            strides[plane] = layout.stride(plane);
            offsets[plane] = layout.offset(plane)
                    + (long) (view.y() >> format.shiftY(component)) * strides[plane]
                    + (long) (view.x() >> format.shiftX(component)) * format.pixelStride(component);
        }
        return VideoMeta.of(offsets, strides);
    }

    @Override
    protected final void stop() {
        setup = null;
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        if (setup instanceof Setup current && current.canShare()) {
            // A shared rectangle keeps the whole input frame alive.
            plan.produces(
                    srcPad(), 1, Math.max(current.input.size(), plan.bufferSize(sinkPad())), "shared or copied frames");
        } else {
            super.planMemory(plan);
        }
    }
}
