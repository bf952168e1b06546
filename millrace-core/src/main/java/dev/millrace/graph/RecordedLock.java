package dev.millrace.graph;

import dev.millrace.internal.waits.Padded;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A reentrant lock whose waits are recorded, and that can run an action the next time it is free. */
@SuppressWarnings("UnusedVariable")
final class RecordedLock extends Padded {
    private static final VarHandle HOLDER = field(MethodHandles.lookup(), "holder", Thread.class);

    private volatile @Nullable Thread holder;
    private final Deque<Runnable> whenFree = new ArrayDeque<>();
    private final WaitReason reason;
    private int depth;
    /** Whether the holder is running an action. Guarded by this. */
    private boolean inAction;
    /** Waiting threads and actions; changed only under this object's monitor. */
    private final AtomicInteger interested = new AtomicInteger();
    // References are laid out last, so these end the object.
    private @Nullable Object q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15;

    RecordedLock(Object subject, String goal) {
        this.reason = new WaitReason(WaitReason.Kind.THREAD, subject, goal);
    }

    void lock() {
        if (!tryLock()) {
            contend(false);
        }
    }

    /** Takes the lock, unless an action of {@link #runWhenFree} has it, which may be waiting for the caller. */
    boolean lockUnlessInAction() {
        return tryLock() || contend(true);
    }

    private boolean tryLock() {
        Thread current = Thread.currentThread();
        if (HOLDER.compareAndSet(this, (Thread) null, current)) {
            return true;
        } else if (current.equals(holder)) {
            depth++;
            return true;
        }
        return false;
    }

    /** Not interruptible: shutting down must finish, and a flush frees the holder. */
    private synchronized boolean contend(boolean unlessInAction) {
        boolean interrupted = false;
        interested.incrementAndGet();
        // The holder releases with no fence, so it can miss a waiter that has only just come: the first wait is short.
        for (long nanos = ClockTime.MILLISECOND; !(unlessInAction && inAction) && !tryLock(); nanos = Long.MAX_VALUE) {
            try {
                Wait.on(this, reason, nanos);
            } catch (FlushingException e) {
                interrupted = Thread.interrupted();
            }
        }
        interested.decrementAndGet();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return Thread.currentThread().equals(holder);
    }

    void unlock() {
        if (depth > 0) {
            depth--;
            return;
        }
        HOLDER.setRelease(this, (Thread) null);
        if (interested.get() > 0) {
            handOver();
        }
    }

    /** Runs the action under the lock: now if it is free, or else on the thread that frees it. */
    void runWhenFree(Runnable action) {
        synchronized (this) {
            whenFree.add(action);
            interested.incrementAndGet();
        }
        handOver();
        // As in contend(): look once more after a release in progress must have become visible.
        if (interested.get() > 0) {
            LockSupport.parkNanos(100 * ClockTime.MICROSECOND);
            handOver();
        }
    }

    private void handOver() {
        Runnable action;
        synchronized (this) {
            notifyAll();
            if (whenFree.isEmpty() || !HOLDER.compareAndSet(this, (Thread) null, Thread.currentThread())) {
                return;
            }
            action = whenFree.remove();
            inAction = true;
            interested.decrementAndGet();
        }
        try {
            action.run();
        } finally {
            synchronized (this) {
                inAction = false;
            }
            unlock();
        }
    }
}
