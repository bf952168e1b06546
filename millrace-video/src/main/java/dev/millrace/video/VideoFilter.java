package dev.millrace.video;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An element that makes one frame from another. A subclass names its formats and implements {@link #filter}; one whose
 * output differs in size or format also overrides {@link #translateCaps}. The hooks run on the streaming thread, and
 * frames are borrowed for the call.
 */
public abstract class VideoFilter extends Transform {
    // Used on the streaming thread.
    private @Nullable VideoInfo inputInfo;
    private @Nullable VideoInfo outputInfo;

    /** A filter that changes each frame where it lies. A frame is copied first only if something else holds it too. */
    public abstract static class InPlace extends VideoFilter {
        /** Takes these formats, or all if none is named. */
        protected InPlace(VideoFormat... formats) {
            super(formats);
            setInPlace(true);
        }

        /** Changes a frame. */
        protected abstract void filter(VideoFrame frame) throws Exception;

        @Override
        protected final void filter(VideoFrame input, VideoFrame output) throws Exception {
            input.copyTo(output);
            filter(output);
        }

        @Override
        protected final long outputSize(VideoInfo output) {
            return 0;
        }

        @Override
        protected final Buffer transform(Buffer input) throws Exception {
            try (VideoFrame frame = VideoFrame.write(input, inputInfo())) {
                filter(frame);
            }
            return input;
        }

        @Override
        protected Allocation proposeAllocation(AllocationQuery query) {
            return srcPad().peerQuery(query).orElse(Allocation.NONE);
        }
    }

    /** Takes and makes these formats, or all if none is named. */
    protected VideoFilter(VideoFormat... formats) {
        this(VideoInfo.templateCaps(formats), VideoInfo.templateCaps(formats));
    }

    /** Takes and makes raw video within these template caps, for a filter whose two sides differ. */
    protected VideoFilter(Caps sinkCaps, Caps srcCaps) {
        super(sinkCaps, srcCaps);
    }

    /** Writes every pixel of the output, which already has the input's timestamps. */
    protected abstract void filter(VideoFrame input, VideoFrame output) throws Exception;

    /** Called before the first frame and when the caps change. */
    protected void configure(VideoInfo input, VideoInfo output) throws Exception {}

    /** What the input frames are; known from {@link #configure(VideoInfo, VideoInfo)} on. */
    protected final VideoInfo inputInfo() {
        return Objects.requireNonNull(inputInfo, "the caps are not known yet");
    }

    /** What the output frames are; known from {@link #configure(VideoInfo, VideoInfo)} on. */
    protected final VideoInfo outputInfo() {
        return Objects.requireNonNull(outputInfo, "the caps are not known yet");
    }

    /** The size of the buffers to allocate, or 0 for none. Asked after {@link #configure(VideoInfo, VideoInfo)}. */
    protected long outputSize(VideoInfo output) {
        return output.size();
    }

    /** Input may have any strides, unless it passes through. */
    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return isPassthrough() ? super.proposeAllocation(query) : Allocation.NONE.withMeta(VideoMeta.class);
    }

    @Override
    protected final long configure(Caps input, Caps output) throws Exception {
        inputInfo = VideoInfo.fromCaps(input);
        outputInfo = VideoInfo.fromCaps(output);
        configure(inputInfo(), outputInfo());
        return outputSize(outputInfo());
    }

    @Override
    protected Buffer transform(Buffer input) throws Exception {
        Buffer output = acquire(input);
        try (VideoFrame from = VideoFrame.read(input, inputInfo());
                VideoFrame to = VideoFrame.map(output, outputInfo(), MapMode.WRITE)) {
            filter(from, to);
        } catch (Throwable e) {
            output.close();
            throw e;
        }
        return output;
    }
}
