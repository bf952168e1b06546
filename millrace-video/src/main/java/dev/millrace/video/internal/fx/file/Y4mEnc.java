package dev.millrace.video.internal.fx.file;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferPart;
import dev.millrace.memory.MapMode;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import dev.millrace.wait.Scope;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes YUV4MPEG2. Frames whose rows have no padding go out without a copy.
 *
 * <p>{@code videotestsrc num-buffers=30 ! y4menc ! filesink location=out.y4m}
 */
public final class Y4mEnc extends Transform {
    private volatile @Nullable StoredFrames frames;

    // Used on the streaming thread.
    private String header = "";
    private boolean headerSent;
    private @Nullable Buffer frameLine;

    public Y4mEnc() {
        super(Y4mHeader.frameCaps(), Y4mHeader.fileCaps());
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(
                from instanceof SinkPad
                        ? srcPad().template().caps()
                        : sinkPad().template().caps());
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        return possible;
    }

    @Override
    protected long configure(Caps input, Caps output) {
        String next = Y4mHeader.format(input);
        if (headerSent && !next.equals(header)) {
            throw new PipelineException("a Y4M file cannot change from \"" + header.strip() + "\" to \"" + next.strip()
                    + "\"; put videoconvertscale, videorate and a caps filter before it");
        }
        header = next;
        StoredFrames stored = StoredFrames.tight(VideoInfo.fromCaps(input));
        frames = stored;
        return stored.size();
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE.withMeta(VideoMeta.class);
    }

    @Override
    protected @Nullable Buffer transform(Buffer input) {
        if (sendHeader() != FlowResult.OK) {
            return null;
        } else if (frameLine == null) {
            frameLine = bufferOf(Y4mHeader.FRAME + "\n");
        }
        Buffer pixels = pack(input, Objects.requireNonNull(frames));
        return frameLine.copy().append(pixels).copyMetadata(input, BufferPart.TIMESTAMPS);
    }

    private Buffer pack(Buffer input, StoredFrames stored) {
        VideoInfo info = stored.info();
        if (input.size() >= stored.size()
                && input.meta(VideoMeta.class).orElse(info.layout()).equals(stored.layout())) {
            return input.region(0, stored.size());
        }
        try (Buffer packed = outputPool().acquire().addMeta(stored.layout())) {
            try (VideoFrame from = VideoFrame.read(input, info);
                    VideoFrame to = VideoFrame.map(packed, info, MapMode.WRITE)) {
                from.copyTo(to);
            }
            return packed.retain();
        }
    }

    private FlowResult sendHeader() {
        if (headerSent || header.isEmpty()) {
            return FlowResult.OK;
        }
        headerSent = true;
        return push(bufferOf(header).set(BufferFlag.HEADER, true));
    }

    private Buffer bufferOf(String text) {
        try (Scope _ = account().enter()) {
            return Buffer.copyOf(text.getBytes(StandardCharsets.US_ASCII));
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof EosEvent) {
            sendHeader();
        }
        return super.onEvent(pad, event);
    }

    /** A file sink starts its file again after a flush. */
    @Override
    protected void flush() {
        headerSent = false;
    }

    @Override
    protected void stop() {
        header = "";
        headerSent = false;
        frames = null;
        if (frameLine != null) {
            frameLine.close();
            frameLine = null;
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (frames instanceof StoredFrames stored) {
            plan.produces(srcPad(), 1, Math.max(stored.size(), plan.bufferSize(sinkPad())), "frames with no padding");
            plan.uses(2, 256, "header lines");
        }
    }
}
