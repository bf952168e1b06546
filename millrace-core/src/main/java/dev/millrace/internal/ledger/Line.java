package dev.millrace.internal.ledger;

import dev.millrace.wait.Scope;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The figures behind an {@code Account}, with the controls that are the pipeline's alone. Thread-safe. */
public final class Line {
    private static volatile @Nullable Function<Object, Line> behindAccount;

    private final String name;
    private final @Nullable Line parent;
    private final Line root;
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong peak = new AtomicLong();
    private final AtomicLong allocations = new AtomicLong();
    private final AtomicLong copies = new AtomicLong();
    private volatile @Nullable Limit limit;
    private volatile BooleanSupplier flushing = () -> false;

    public Line(String name, @Nullable Line parent) {
        this.name = name;
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
    }

    /** {@code Account} calls this as it is loaded. An exported accessor would hand these controls to everyone. */
    public static void reachAccountsBy(Function<Object, Line> accessor) {
        behindAccount = accessor;
    }

    /** The line behind an {@code Account}, a class that this package lies beneath and cannot name. */
    public static Line of(Object account) {
        return Objects.requireNonNull(behindAccount).apply(account);
    }

    public long bytes() {
        return bytes.get();
    }

    public long peakBytes() {
        return peak.get();
    }

    public void resetPeak() {
        peak.set(bytes.get());
    }

    public long allocations() {
        return allocations.get();
    }

    public long copies() {
        return copies.get();
    }

    /**
     * Limits the ledger beneath this root, or lifts the limit for 0. An allocation that does not fit first takes back
     * idle pool memory, then runs {@code onExhausted}, which may throw, and then waits.
     */
    public void setLimit(long maxBytes, Runnable onExhausted) {
        limit = maxBytes == 0 ? null : new Limit(this, maxBytes, onExhausted);
    }

    /** Until the next limit is set, allocations beneath this root give up rather than wait. */
    public void stopWaiting() {
        if (limit instanceof Limit current) {
            current.stop();
        }
    }

    /** This line's allocations give up rather than wait while the condition holds; {@link #wakeWaiters} as it does. */
    public void setFlushingCondition(BooleanSupplier condition) {
        flushing = condition;
    }

    boolean isFlushing() {
        return flushing.getAsBoolean();
    }

    public void charge(long size) {
        if (root.limit instanceof Limit current) {
            current.admit(this, size);
        } else {
            book(size);
        }
    }

    public void refund(long size) {
        for (Line line = this; line != null; line = line.parent) {
            line.bytes.addAndGet(-size);
        }
        wakeWaiters();
    }

    void book(long size) {
        for (Line line = this; line != null; line = line.parent) {
            long now = line.bytes.addAndGet(size);
            if (now > line.peak.get()) {
                line.peak.accumulateAndGet(now, Math::max);
            }
            line.allocations.incrementAndGet();
        }
    }

    public void countCopy() {
        for (Line line = this; line != null; line = line.parent) {
            line.copies.incrementAndGet();
        }
    }

    /** Offers memory that can be freed when the limit is reached. */
    public Scope addReclaimer(Runnable reclaimer) {
        return root.limit instanceof Limit current ? current.addReclaimer(reclaimer) : () -> {};
    }

    public void wakeWaiters() {
        if (root.limit instanceof Limit current) {
            current.wake();
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
