package dev.millrace.audio.internal.frames;

import dev.millrace.base.OutputPool;
import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import org.jspecify.annotations.Nullable;

/**
 * Output buffers of any size, from a pool that grows to the largest asked for, since audio buffers have no fixed
 * length. Used on the streaming thread, except where noted.
 */
public final class GrowingPool {
    private final SrcPad pad;
    private final OutputPool pool;
    private @Nullable Caps caps;
    private volatile long capacity;
    private volatile boolean stale;

    public GrowingPool(SrcPad pad) {
        this.pad = pad;
        this.pool = new OutputPool(pad);
    }

    /** A buffer of exactly this size, which the caller owns. The pad's caps must have been pushed. */
    public Buffer acquire(long size) {
        if (size == 0) {
            return Buffer.empty();
        }
        Caps current = pad.caps().orElse(Caps.ANY);
        if (stale || size > capacity || !current.equals(caps)) {
            stale = false;
            caps = current;
            capacity = Math.max(capacity, withHeadroom(size));
            pool.configure(current, capacity);
        }
        return pool.acquire().truncate(size);
    }

    /** Rounds up to a sixteenth or so, which spares a new pool when a buffer is a frame longer than the last. */
    private static long withHeadroom(long size) {
        long step = Math.max(256, Long.highestOneBit(size) / 16);
        return Math.ceilDiv(size, step) * step;
    }

    /** Makes the next buffer ask downstream anew for its pool. Any thread. */
    public void reconfigure() {
        stale = true;
    }

    /** Wakes and refuses {@link #acquire}. Any thread. */
    public void unblock() {
        pool.setFlushing(true);
    }

    /** Undoes {@link #unblock} at a start or after a flush. */
    public void open() {
        pool.setFlushing(false);
    }

    /** Declares the output, given the largest size that will be asked for. Any thread. */
    public void plan(MemoryPlanner plan, long largest) {
        if (largest > 0 && withHeadroom(largest) > capacity) {
            plan.pools(pad, 1, withHeadroom(largest));
        } else {
            pool.plan(plan, 1);
        }
    }

    public void close() {
        pool.close();
        caps = null;
        capacity = 0;
    }
}
