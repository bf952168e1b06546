package dev.millrace.testkit;

import dev.millrace.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** A clock that moves only when the test tells it to. Thread-safe. */
public final class TestClock extends Clock {
    private final AtomicLong now = new AtomicLong();
    private final Object pending = new Object();

    /** A clock at zero. */
    public TestClock() {}

    @Override
    public long internalTime() {
        return now.get();
    }

    /** Moves forward, waking every entry that is then due. */
    public void advance(Duration step) {
        advanceTo(now.get() + step.toNanos());
    }

    /** Moves forward to a time, unless the clock is past it. */
    public void advanceTo(long time) {
        now.accumulateAndGet(time, Math::max);
        timeChanged();
    }

    /**
     * Waits until this many threads or callbacks wait for a time still to come, and gives their times, earliest first.
     *
     * @throws AssertionError if that does not happen within 30 seconds
     */
    public List<Long> awaitPending(int count) {
        AtomicReference<List<Long>> times = new AtomicReference<>(List.of());
        Patience.await(pending, count + " waits on the test clock", () -> {
            times.set(pendingTimes().stream().filter(time -> time > time()).toList());
            return times.get().size() >= count;
        });
        return times.get();
    }

    /** Waits until something waits, moves on to the earliest such time, and gives it. */
    public long crank() {
        long due = awaitPending(1).getFirst();
        // The inverse rounds down, and so may fall just short.
        long internal = calibration().unadjust(due);
        advanceTo(calibration().adjust(internal) < due ? internal + 1 : internal);
        return due;
    }

    @Override
    protected boolean advancesByItself() {
        return false;
    }

    @Override
    protected void onPending() {
        synchronized (pending) {
            pending.notifyAll();
        }
    }

    @Override
    public String toString() {
        return "test clock";
    }
}
