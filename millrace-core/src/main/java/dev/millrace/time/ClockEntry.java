package dev.millrace.time;

import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/**
 * A moment, or a series of moments, on a {@link Clock}. Thread-safe: several threads may wait on one entry, and any
 * thread may unschedule it.
 */
public final class ClockEntry {
    private final Clock clock;
    private final WaitReason reason;
    private final AtomicLong time;
    private volatile long interval;
    // Odd while unscheduled. A waiter compares it, so that a quick reinitialisation cannot hide an unschedule.
    private final AtomicLong life = new AtomicLong();

    ClockEntry(Clock clock, long time, long interval) {
        this.clock = clock;
        this.reason = new WaitReason(WaitReason.Kind.CLOCK, clock, "the clock");
        this.time = new AtomicLong(time);
        this.interval = interval;
    }

    /** When the entry is due next. */
    public long time() {
        return time.get();
    }

    /** Blocks until the entry is due or unscheduled. A periodic entry then moves on by one interval. */
    public ClockWait await() {
        long began = life.get();
        long target = time.get();
        long jitter = clock.time() - target;
        if (jitter < 0) {
            try (Scope _ = clock.schedule.addWaiter(this, target)) {
                while (isAlive(began) && clock.time() < target) {
                    Wait.park(reason, clock.sleepFor(target));
                }
            }
        }
        if (!isAlive(began)) {
            return new ClockWait(ClockWait.Outcome.UNSCHEDULED, jitter);
        }
        advanceFrom(target);
        return new ClockWait(jitter > 0 ? ClockWait.Outcome.EARLY : ClockWait.Outcome.OK, jitter);
    }

    /**
     * Calls back with the due time whenever the entry is due, on the clock's one callback thread, which must not be
     * blocked. Replaces an earlier callback. An unscheduled entry never calls back.
     */
    public void onDue(LongConsumer callback) {
        clock.schedule.addCallback(this, callback);
    }

    /** Wakes every waiter, drops the callback, and makes later waits return at once. */
    public void unschedule() {
        life.updateAndGet(value -> value | 1);
        clock.schedule.cancel(this);
    }

    /** Makes this a fresh entry that is due at {@code time}, and then periodically unless {@code interval} is 0. */
    public void reinitialize(long time, long interval) {
        unschedule();
        this.time.set(time);
        this.interval = interval;
        life.updateAndGet(value -> (value | 1) + 1);
    }

    boolean isUnscheduled() {
        return (life.get() & 1) != 0;
    }

    private boolean isAlive(long began) {
        return (began & 1) == 0 && life.get() == began;
    }

    /** Moves a periodic entry on, once however many threads saw it due; false for a single-shot entry. */
    boolean advanceFrom(long due) {
        long step = interval;
        time.compareAndSet(due, due + step);
        return step > 0;
    }
}
