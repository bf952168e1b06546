package dev.millrace.base;

import dev.millrace.internal.waits.Padded;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** What one side of a queue writes, on cache lines of its own. */
@SuppressWarnings("UnusedVariable")
final class QueueEnd extends Padded {
    private static final VarHandle PUBLISHED = field(MethodHandles.lookup(), "published", QueueCell.class);
    private static final VarHandle LOCKED = field(MethodHandles.lookup(), "locked", boolean.class);

    /** The cell that the other side may look at. */
    private volatile QueueCell published;

    private volatile boolean locked;
    QueueCell cell;
    /** The producer's last look at the head. */
    QueueCell seen;

    Segment segment = Segment.of(Format.TIME);
    long lastTime = Long.MIN_VALUE;
    long shortest = Long.MAX_VALUE;
    boolean dropped;
    // References are laid out last, so these end the object.
    private @Nullable Object q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15;

    QueueEnd(QueueCell cell) {
        this.cell = cell;
        this.seen = cell;
        this.published = cell;
    }

    QueueCell get() {
        return published;
    }

    void set(QueueCell next) {
        published = next;
    }

    void setRelease(QueueCell next) {
        PUBLISHED.setRelease(this, next);
    }

    /** Guards the removal of a cell, a few instructions long; only a leaking producer ever competes for it. */
    @SuppressWarnings("ThreadPriorityCheck")
    void lock() {
        while (!LOCKED.compareAndSet(this, false, true)) {
            Thread.yield();
        }
    }

    void unlock() {
        LOCKED.setRelease(this, false);
    }
}
