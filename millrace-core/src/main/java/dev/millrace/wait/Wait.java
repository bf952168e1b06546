package dev.millrace.wait;

import dev.millrace.internal.waits.WaitRecord;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Blocks the calling thread and records why. Every blocking wait of an element goes through here, inside a loop that
 * also checks a flushing flag, because any of these calls may return early:
 *
 * {@snippet :
 * synchronized (lock) {
 *     while (full && !flushing) {
 *         Wait.on(lock, forRoom);
 *     }
 * }
 * }
 *
 * <p>An interrupt ends a wait with {@link FlushingException} and stays set. A wait with a time limit ends by itself, so
 * it never counts towards a stall. Thread-safe.
 */
public final class Wait {
    private Wait() {}

    /** Waits for a notification of {@code monitor}, whose lock the caller holds. */
    public static void on(Object monitor, WaitReason reason) {
        on(monitor, reason, Long.MAX_VALUE);
    }

    /** Like {@link #on(Object, WaitReason)}, for at most {@code nanos}; {@link Long#MAX_VALUE} is no limit. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    public static void on(Object monitor, WaitReason reason, long nanos) {
        WaitRecord record = begin(reason, nanos);
        try {
            if (nanos == Long.MAX_VALUE) {
                monitor.wait();
            } else {
                TimeUnit.NANOSECONDS.timedWait(monitor, nanos);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw interrupted(reason);
        } finally {
            record.end();
        }
    }

    /** Waits on {@code monitor}, whose lock the caller holds, until {@code condition} is true; false on timeout. */
    public static boolean until(Object monitor, WaitReason reason, Duration timeout, BooleanSupplier condition) {
        long limit = TimeUnit.NANOSECONDS.convert(timeout);
        long began = System.nanoTime();
        while (!condition.getAsBoolean()) {
            long left = limit == Long.MAX_VALUE ? limit : limit - (System.nanoTime() - began);
            if (left <= 0) {
                return false;
            }
            on(monitor, reason, left);
        }
        return true;
    }

    /** Waits for {@link LockSupport#unpark}, for at most {@code nanos}; {@link Long#MAX_VALUE} is no limit. */
    public static void park(WaitReason reason, long nanos) {
        WaitRecord record = begin(reason, nanos);
        if (nanos == Long.MAX_VALUE) {
            LockSupport.park(reason);
        } else {
            LockSupport.parkNanos(reason, nanos);
        }
        record.end();
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted(reason);
        }
    }

    /** Records a wait that happens elsewhere, such as in a socket or in native code, until the scope is closed. */
    public static Scope during(WaitReason reason) {
        return begin(reason, Long.MAX_VALUE)::end;
    }

    private static WaitRecord begin(WaitReason reason, long nanos) {
        WaitRecord record = WaitRecord.current();
        record.begin(reason, nanos != Long.MAX_VALUE);
        return record;
    }

    private static FlushingException interrupted(WaitReason reason) {
        return new FlushingException("interrupted while waiting for " + reason.goal());
    }
}
