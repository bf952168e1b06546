package dev.millrace.base;

import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One side of a queue, while it waits for the other. It spins briefly if its last wait was short, which spares a busy
 * stream two system calls a buffer, and otherwise parks at once, so that a slow or idle one uses no processor time.
 */
final class Waiter {
    private static final long SPIN_NANOS = Runtime.getRuntime().availableProcessors() > 1 ? 20_000 : 0;

    private final WaitReason reason;
    private volatile @Nullable Thread parked;
    private boolean spins;

    Waiter(WaitReason reason) {
        this.reason = reason;
    }

    void await(BooleanSupplier ready) {
        long began = System.nanoTime();
        while (spins && System.nanoTime() - began < SPIN_NANOS) {
            // Looking less often lets the other side work on without losing its cache line each time.
            for (int i = 0; i < 16; i++) {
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
        spins = System.nanoTime() - began < 5 * SPIN_NANOS;
    }

    void wake() {
        Thread thread = parked;
        if (thread != null) {
            parked = null;
            LockSupport.unpark(thread);
        }
    }
}
