package dev.millrace.desktop.internal.window;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.caps.CapsFeatures;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoConverter;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shows raw video of any format in a {@link Picture}, on time, and drops frames that are too late. With no picture it
 * only keeps time.
 */
public class PictureSink extends Sink {
    /** Textures too, since mapping them downloads them. */
    private static final Caps CAPS = VideoInfo.templateCaps()
            .append(VideoInfo.templateCaps().map(fields -> fields.withFeatures(CapsFeatures.of("memory:GLMemory"))));

    private static final Property<Boolean> FORCE_ASPECT_RATIO =
            Property.ofBoolean("force-aspect-ratio", true, "Keep the shape of the picture, with black bars");
    private static final Property<Boolean> SHOW_PREROLL_FRAME =
            Property.ofBoolean("show-preroll-frame", true, "Show the next frame while paused");

    private final Supplier<Boolean> keepShape = declare(FORCE_ASPECT_RATIO);
    private final Supplier<Boolean> showPreroll = declare(SHOW_PREROLL_FRAME);
    private volatile @Nullable Picture picture;
    private volatile @Nullable VideoInfo input;

    // Used on the streaming thread.
    private @Nullable Conversion conversion;

    private record Conversion(VideoConverter converter, VideoInfo info, Buffer buffer) {}

    /** A sink for a component that an application has placed. */
    public PictureSink(Picture picture) {
        this();
        this.picture = picture;
    }

    PictureSink() {
        super(CAPS);
        declare(QOS.withDefault(true));
        declare(MAX_LATENESS.withDefault(5 * ClockTime.MILLISECOND));
    }

    final void setPicture(@Nullable Picture picture) {
        this.picture = picture;
        applyShape();
    }

    @Override
    protected final void onPropertyChanged(Property<?> property) {
        applyShape();
    }

    private void applyShape() {
        if (picture instanceof Picture current) {
            current.setKeepsShape(keepShape.get());
        }
    }

    @Override
    protected final void configure(Caps caps) {
        releaseConversion();
        VideoInfo info = VideoInfo.fromCaps(caps);
        input = info;
        if (picture != null && info.format() != VideoFormat.BGRx) {
            VideoInfo rgb = info.withFormat(VideoFormat.BGRx);
            Memory memory = Allocators.system().allocate(rgb.size(), AllocationParams.DEFAULT, account());
            conversion = new Conversion(VideoConverter.of(info, rgb), rgb, Buffer.of(memory));
        }
    }

    @Override
    protected final void preroll(Buffer buffer) {
        if (showPreroll.get()) {
            render(buffer);
        }
    }

    @Override
    protected final FlowResult render(Buffer buffer) {
        VideoInfo info = input;
        if (info == null) {
            throw new PipelineException("it got data with no caps; put a decoder or rawvideoparse before it");
        } else if (picture instanceof Picture target) {
            try (VideoFrame frame = VideoFrame.read(buffer, info)) {
                show(frame, target);
            }
        }
        return FlowResult.OK;
    }

    private void show(VideoFrame frame, Picture target) {
        double pixelShape = frame.info().pixelAspectRatio().toDouble();
        if (conversion == null) {
            target.show(frame, pixelShape);
            return;
        }
        try (VideoFrame rgb = VideoFrame.write(conversion.buffer, conversion.info)) {
            conversion.converter.convert(frame, rgb);
            target.show(rgb, pixelShape);
        }
    }

    @Override
    protected void stop() {
        releaseConversion();
        input = null;
        if (picture instanceof Picture current) {
            current.clear();
        }
    }

    private void releaseConversion() {
        if (conversion != null) {
            conversion.buffer.close();
            conversion = null;
        }
    }

    @Override
    protected final Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE.withMeta(VideoMeta.class);
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        // From the pad, since a dry run configures nothing.
        sinkPad().caps().map(VideoInfo::fromCaps).ifPresent(info -> {
            long size = 4L * info.width() * info.height();
            if (info.format() != VideoFormat.BGRx) {
                plan.uses(1, size, "frame in the screen's format");
            }
            plan.estimates(2 * size, "images on the Java heap");
        });
    }
}
