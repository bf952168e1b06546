package dev.millrace.internal.waits;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What one thread is waiting for now. Written by that thread, read by the stall detector. */
public final class WaitRecord {
    private static final ThreadLocal<WaitRecord> CURRENT = ThreadLocal.withInitial(WaitRecord::new);

    private final AtomicLong waits = new AtomicLong();
    private volatile @Nullable Object endlessReason;

    private long began;
    private long accounted;

    private WaitRecord() {}

    public static WaitRecord current() {
        return CURRENT.get();
    }

    public void begin(Object reason, boolean timed) {
        waits.setRelease(waits.getPlain() + 1);
        endlessReason = timed ? null : reason;
        began = System.nanoTime();
    }

    public void end() {
        endlessReason = null;
        account(System.nanoTime() - began);
    }

    /** This thread's time that was spent waiting or has been put down to an element. */
    public long accountedNanos() {
        return accounted;
    }

    public void account(long nanos) {
        accounted += nanos;
    }

    /** The reason of the wait in progress, unless it has a time limit. */
    public @Nullable Object endlessReason() {
        return endlessReason;
    }

    /** How many waits have begun; unchanged between two looks means the thread has not moved. */
    public long waits() {
        return waits.get();
    }
}
