package dev.millrace.time;

import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A source of monotonic nanoseconds that threads can wait on. A subclass supplies {@link #internalTime()}; the
 * reported {@link #time()} is that, calibrated, and never goes back. Thread-safe.
 */
public abstract class Clock {
    private final AtomicLong latest = new AtomicLong();
    private final ObservationWindow window = new ObservationWindow();
    private final Object syncLock = new Object();
    private final List<Consumer<Boolean>> syncListeners = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable ClockEntry> sampling = new AtomicReference<>();
    private volatile Calibration calibration = Calibration.IDENTITY;
    private volatile @Nullable ClockFit fit;
    private volatile boolean synced = true;
    final ClockSchedule schedule = new ClockSchedule(this);

    /** A synchronised clock with no calibration. */
    protected Clock() {}

    /** A new clock on the system's monotonic timer. All such clocks agree until they are calibrated. */
    public static Clock system() {
        return new SystemClock();
    }

    /** The uncalibrated time; quick, and callable from any thread. */
    public abstract long internalTime();

    /** The calibrated time. After a step backwards it holds still until it has caught up. */
    public final long time() {
        return latest.accumulateAndGet(calibration.adjust(internalTime()), Math::max);
    }

    /** The smallest step of this clock, in nanoseconds. */
    public long resolution() {
        return 1;
    }

    /** How internal time maps to reported time now. */
    public final Calibration calibration() {
        return calibration;
    }

    /** Replaces the calibration; waiting entries take it into account at once. */
    public final void setCalibration(Calibration calibration) {
        this.calibration = calibration;
        timeChanged();
    }

    /** An entry that is due once, at {@code time}. */
    public final ClockEntry newEntry(long time) {
        return new ClockEntry(this, time, 0);
    }

    /** An entry that is due at {@code start} and then after every {@code interval}. */
    public final ClockEntry newPeriodicEntry(long start, long interval) {
        if (interval <= 0) {
            throw new IllegalArgumentException("the interval must be positive, not " + interval);
        }
        return new ClockEntry(this, start, interval);
    }

    /** Whether {@link #follow} is allowed. */
    public boolean canFollow() {
        return true;
    }

    /**
     * Samples {@code leader} at every interval and recalibrates this clock to match it.
     *
     * @throws IllegalStateException if this clock cannot follow another
     */
    public final void follow(Clock leader, Duration interval) {
        if (!canFollow() || leader.equals(this)) {
            throw new IllegalStateException(this + " cannot follow " + leader);
        }
        ClockEntry entry = leader.newPeriodicEntry(leader.time(), interval.toNanos());
        replaceSampling(entry);
        window.clear();
        entry.onDue(_ -> addObservation(internalTime(), leader.time()));
    }

    /** Stops sampling the leader and keeps the last calibration. */
    public final void stopFollowing() {
        replaceSampling(null);
    }

    private void replaceSampling(@Nullable ClockEntry entry) {
        ClockEntry previous = sampling.getAndSet(entry);
        if (previous != null) {
            previous.unschedule();
        }
    }

    /** Keeps the latest {@code size} observations (32 at first), and fits once there are {@code threshold} (4). */
    public final void setObservationWindow(int size, int threshold) {
        window.configure(size, threshold);
    }

    /** Records that the leader showed {@code leaderTime} at {@code internalTime}, and applies the resulting fit. */
    public final Optional<ClockFit> addObservation(long internalTime, long leaderTime) {
        Optional<ClockFit> result = addObservationUnapplied(internalTime, leaderTime);
        result.ifPresent(applied -> {
            setCalibration(applied.calibration());
            fit = applied;
        });
        return result;
    }

    /** Like {@link #addObservation}, but leaves the calibration as it is. */
    public final Optional<ClockFit> addObservationUnapplied(long internalTime, long leaderTime) {
        return window.add(internalTime, leaderTime);
    }

    /** The fit that was applied last. */
    public final Optional<ClockFit> fit() {
        return Optional.ofNullable(fit);
    }

    /** False while a clock that needs start-up synchronisation has none. */
    public final boolean isSynced() {
        return synced;
    }

    /** Waits until the clock is synchronised; false on timeout. */
    public final boolean awaitSynced(Duration timeout) {
        synchronized (syncLock) {
            return Wait.until(
                    syncLock,
                    new WaitReason(WaitReason.Kind.EXTERNAL, this, "the clock to synchronise"),
                    timeout,
                    () -> synced);
        }
    }

    /** Hears every change of {@link #isSynced()}, on the thread that makes it. */
    public final Scope addSyncListener(Consumer<Boolean> listener) {
        syncListeners.add(listener);
        return () -> syncListeners.remove(listener);
    }

    /** A clock that needs start-up synchronisation passes false in its constructor, and true once it has it. */
    protected final void setSynced(boolean synced) {
        synchronized (syncLock) {
            if (this.synced == synced) {
                return;
            }
            this.synced = synced;
            syncLock.notifyAll();
        }
        syncListeners.forEach(listener -> listener.accept(synced));
    }

    /** False for a clock that moves only when told to; it calls {@link #timeChanged()} when it does. */
    protected boolean advancesByItself() {
        return true;
    }

    /** Makes waiting entries look at the time again. */
    protected final void timeChanged() {
        schedule.wakeAll();
    }

    /** The times that threads and callbacks are waiting for, earliest first. */
    protected final List<Long> pendingTimes() {
        return schedule.pendingTimes();
    }

    /** Called, with no lock held, after a thread or a callback has begun to wait. */
    protected void onPending() {}

    /** How long to sleep in real time before looking again whether {@code target} has come. */
    final long sleepFor(long target) {
        if (!advancesByItself()) {
            return Long.MAX_VALUE;
        }
        // Another clock may run faster than the system's, so long sleeps are cut short.
        long left = calibration.unadjust(target) - internalTime();
        return Math.clamp(
                left > 20 * ClockTime.MILLISECOND ? left - left / 8 : left,
                20 * ClockTime.MICROSECOND,
                Long.MAX_VALUE - 1);
    }
}
