package dev.millrace.video.internal.fx.file;

import dev.millrace.base.ByteInput;
import dev.millrace.base.Demuxer;
import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import dev.millrace.video.internal.fx.timing.FrameGrid;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a file of uncompressed frames at a constant rate, in either direction. A subclass finds the frames. */
abstract class FrameFileReader extends Demuxer {
    private final SrcPad src;
    private volatile @Nullable StoredFrames frames;

    // Used on the demuxer's thread.
    private @Nullable BufferPool pool;
    private long next;

    FrameFileReader(Caps sinkCaps, Caps srcCaps) {
        super(sinkCaps);
        src = addSrcPad(srcCaps);
    }

    /** Moves the input to a frame, or to its end if there is no such frame. */
    abstract void moveTo(ByteInput input, long frame);

    /** Reads up to the next frame's pixels; false at the end of the input. */
    abstract boolean beginFrame(ByteInput input, long frame);

    /** The input ends after so many bytes of a frame. Reports that; the stream then ends as usual. */
    abstract void cutShort(long frame, long bytes);

    /** The number of whole frames, or -1 if unknown. Any thread. */
    abstract long frameCount();

    final void begin(StoredFrames stored, Caps caps) {
        frames = stored;
        next = 0;
        pool = new BufferPool(PoolConfig.of(stored.info().size()));
        pool.activate(account());
        beginOutput(src, caps);
    }

    final StoredFrames frames() {
        return Objects.requireNonNull(frames);
    }

    @Override
    protected final boolean isSeekable() {
        return frames instanceof StoredFrames known && known.info().frameRate().numerator() > 0;
    }

    @Override
    protected final boolean canPlayBackwards() {
        return true;
    }

    @Override
    protected final long duration() {
        return frames instanceof StoredFrames known
                ? FrameGrid.length(known.info().frameRate(), frameCount())
                : ClockTime.NONE;
    }

    private FrameGrid grid() {
        return new FrameGrid(frames().info().frameRate(), 0);
    }

    @Override
    protected final Segment seek(ByteInput input, Segment segment) {
        if (segment.rate() < 0) {
            next = grid().frameAt(segment.position() - 1);
            return segment;
        }
        next = grid().frameAt(segment.position());
        moveTo(input, next);
        long start = grid().start(next);
        return segment.has(SeekFlag.KEY_UNIT)
                ? segment.withStart(start).withTime(start).withPosition(start)
                : segment;
    }

    @Override
    protected final void flush() {
        next = 0;
    }

    @Override
    protected final boolean readNext(ByteInput input) {
        boolean backwards = segment().rate() < 0;
        if (isSeekable() && isPastSegment(backwards)) {
            return false;
        } else if (backwards) {
            moveTo(input, next);
        }
        Buffer frame = beginFrame(input, next) ? readFrame(input) : null;
        if (frame != null) {
            frame.setOffset(next).setEndOffset(next + 1);
            if (isSeekable()) {
                frame.setPts(grid().start(next)).setDuration(grid().duration(next));
            } else if (next == 0) {
                frame.setPts(0);
            }
            push(src, frame);
        }
        next += backwards ? -1 : 1;
        return frame != null || backwards;
    }

    private boolean isPastSegment(boolean backwards) {
        return backwards
                ? next < 0 || grid().start(next + 1) <= segment().start()
                : segment().stop() != ClockTime.NONE
                        && grid().start(next) >= segment().stop();
    }

    private @Nullable Buffer readFrame(ByteInput input) {
        StoredFrames stored = frames();
        // Asking for no more than is there keeps a false header from costing memory.
        long size = input.size();
        int wanted = size < 0 ? stored.size() : Math.clamp(size - input.position(), 1, stored.size());
        try (Buffer bytes = input.read(wanted)) {
            if (bytes == null || bytes.size() < stored.size()) {
                if (!isFinishing()) {
                    cutShort(next, bytes == null ? 0 : bytes.size());
                }
                return null;
            } else if (stored.isUsual() && bytes.memories().size() == 1) {
                return bytes.retain();
            }
            try (Buffer frame = Objects.requireNonNull(pool).acquire()) {
                stored.unpack(bytes, frame);
                return frame.retain();
            }
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof ConvertQuery q && pad instanceof SrcPad) {
            return frames instanceof StoredFrames known
                    ? FrameGrid.convert(
                            q, known.info().frameRate(), known.info().size())
                    : Optional.empty();
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected final void stop() {
        frames = null;
        if (pool != null) {
            pool.close();
            pool = null;
        }
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (frames instanceof StoredFrames known) {
            long size = known.info().size();
            plan.produces(src, 1, known.isUsual() ? Math.max(size, plan.bufferSize(sinkPad())) : size, "frames");
        }
    }
}
