package dev.millrace.desktop.internal.sound;

import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * The time of a sound device. A device reports its position in coarse steps, and not at all while it has no sound, so
 * this clock runs on a smooth timer and is steered towards the samples that have passed. Thread-safe.
 */
final class LineClock extends Clock {
    /** One reading counts for this fraction, which evens out the device's steps. */
    static final int SMOOTHING = 16;

    private final LongSupplier timer;
    private final AtomicLong offset = new AtomicLong();

    LineClock(LongSupplier timer) {
        this.timer = timer;
    }

    @Override
    public long internalTime() {
        return timer.getAsLong() + offset.get();
    }

    /** Moves the time. After a move back, {@link #time()} holds still until it has caught up. */
    void shift(long nanos) {
        offset.addAndGet(nanos);
        if (nanos > ClockTime.MILLISECOND) {
            timeChanged();
        }
    }

    @Override
    public boolean canFollow() {
        return false;
    }

    @Override
    public String toString() {
        return "sound device clock";
    }
}
