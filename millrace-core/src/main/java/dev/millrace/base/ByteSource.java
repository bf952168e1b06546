package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Buffering;
import dev.millrace.query.BufferingQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Scheduling;
import dev.millrace.query.SchedulingQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Source} of plain bytes, such as a file. A subclass implements {@link #read}; if it is seekable, downstream
 * may pull from it, and {@code read} then runs on downstream's thread.
 */
public abstract class ByteSource extends Source {
    private long position;
    private long end = -1;
    private volatile int largestPull;

    /** A source with any caps, whose segments count bytes. */
    protected ByteSource() {
        super(Caps.ANY, Format.BYTES);
    }

    /**
     * Up to {@code size} bytes from {@code offset}, in a buffer whose ownership passes to the caller, or null at the
     * end. Offsets follow on from each other unless the source {@linkplain #isSeekable() is seekable}.
     */
    protected abstract @Nullable Buffer read(long offset, int size) throws Exception;

    @Override
    protected final @Nullable Buffer create() throws Exception {
        int size = (int) (end < 0 ? blocksize() : Math.min(blocksize(), end - position));
        Buffer buffer = size <= 0 ? null : read(position, size);
        if (buffer == null) {
            return null;
        }
        buffer = buffer.makeWritable().setOffset(position);
        position += buffer.size();
        return buffer.setEndOffset(position);
    }

    @Override
    protected final void seek(Segment segment) {
        position = segment.position();
        end = segment.stop();
    }

    @Override
    final boolean canBePulled() {
        position = 0;
        end = -1;
        largestPull = 0;
        return isSeekable() && !isLive() && numBuffers.get() < 0;
    }

    @Override
    protected final @Nullable Buffer onPull(SrcPad pad, long offset, int size) throws Exception {
        largestPull = Math.max(largestPull, size);
        Buffer buffer = read(offset, size);
        if (buffer == null) {
            return null;
        }
        buffer = buffer.makeWritable();
        try {
            while (buffer.size() < size
                    && read(offset + buffer.size(), (int) (size - buffer.size())) instanceof Buffer more) {
                buffer.append(more);
            }
        } catch (Exception e) {
            buffer.close();
            throw e;
        }
        return buffer.setOffset(offset).setEndOffset(offset + buffer.size());
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case SchedulingQuery q -> q.answer(new Scheduling(isSeekable(), isSeekable(), 1, -1, 1));
            case BufferingQuery q
            when q.format() == Format.BYTES && isSeekable() && duration() >= 0 ->
                q.answer(
                        new Buffering(100, Buffering.Mode.STREAM, -1, -1, List.of(new Buffering.Range(0, duration()))));
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        // A read that finds the end needs a block too, beside the short one that it follows.
        plan.produces(srcPad(), largestPull > 0 ? 2 : 1, Math.max(blocksize(), largestPull), "blocks being read");
    }
}
