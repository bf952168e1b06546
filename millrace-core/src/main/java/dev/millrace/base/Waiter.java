package dev.millrace.base;

import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One side of a queue, while it waits for the other. While buffers follow each other faster than a thread can be woken
 * it spins briefly; otherwise it parks at once, so that a slow or idle stream uses no processor time.
 */
final class Waiter {
    private static final long SPIN_NANOS = Runtime.getRuntime().availableProcessors() > 1 ? 20_000 : 0;

    private final WaitReason reason;
    private volatile @Nullable Thread parked;
    private long lastWait;
    private long lastCount;

    Waiter(WaitReason reason) {
        this.reason = reason;
    }

    /** {@code count} is how many buffers this side has handled so far. */
    void await(long count, BooleanSupplier ready) {
        long began = System.nanoTime();
        boolean spins = began - lastWait < (count - lastCount) * SPIN_NANOS;
        lastWait = began;
        lastCount = count;
        while (spins && System.nanoTime() - began < SPIN_NANOS) {
            // Looking less often lets the other side work on without losing its cache line each time.
            for (int i = 0; i < 64; i++) {
                Thread.onSpinWait();
            }
            if (ready.getAsBoolean()) {
                return;
            }
        }
        try {
            for (parked = Thread.currentThread(); !ready.getAsBoolean(); parked = Thread.currentThread()) {
                Wait.park(reason, Long.MAX_VALUE);
            }
        } finally {
            parked = null;
        }
    }

    void wake() {
        Thread thread = parked;
        if (thread != null) {
            parked = null;
            LockSupport.unpark(thread);
        }
    }
}
