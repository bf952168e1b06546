package dev.millrace.time;

import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The threads and callbacks that wait on one clock. Its own lock guards everything and is a leaf. */
final class ClockSchedule {
    private final Clock clock;
    private final Map<Thread, Waiter> waiters = new HashMap<>();
    private final Map<ClockEntry, LongConsumer> callbacks = new LinkedHashMap<>();
    private @Nullable Thread dispatcher;

    private record Waiter(ClockEntry entry, long target) {}

    ClockSchedule(Clock clock) {
        this.clock = clock;
    }

    Scope addWaiter(ClockEntry entry, long target) {
        Thread thread = Thread.currentThread();
        synchronized (this) {
            waiters.put(thread, new Waiter(entry, target));
        }
        clock.onPending();
        return () -> {
            synchronized (this) {
                waiters.remove(thread);
            }
        };
    }

    void addCallback(ClockEntry entry, LongConsumer callback) {
        synchronized (this) {
            if (entry.isUnscheduled()) {
                return;
            }
            callbacks.put(entry, callback);
            if (dispatcher == null) {
                dispatcher = Thread.ofPlatform().daemon().name("millrace-clock").start(this::dispatch);
            }
            LockSupport.unpark(dispatcher);
        }
        clock.onPending();
    }

    synchronized void cancel(ClockEntry entry) {
        waiters.forEach((thread, waiter) -> {
            if (waiter.entry.equals(entry)) {
                LockSupport.unpark(thread);
            }
        });
        if (callbacks.remove(entry) != null) {
            LockSupport.unpark(dispatcher);
        }
    }

    synchronized void wakeAll() {
        waiters.keySet().forEach(LockSupport::unpark);
        LockSupport.unpark(dispatcher);
    }

    synchronized List<Long> pendingTimes() {
        Stream<Long> blocked =
                waiters.values().stream().filter(w -> !w.entry.isUnscheduled()).map(Waiter::target);
        return Stream.concat(blocked, callbacks.keySet().stream().map(ClockEntry::time))
                .sorted()
                .toList();
    }

    /** Runs callbacks in order of time, and ends when none is left. */
    private void dispatch() {
        WaitReason reason = new WaitReason(WaitReason.Kind.CLOCK, clock, "the clock");
        while (true) {
            long now = clock.time();
            long due;
            LongConsumer callback = null;
            synchronized (this) {
                if (callbacks.isEmpty()) {
                    dispatcher = null;
                    return;
                }
                ClockEntry next = Collections.min(callbacks.keySet(), Comparator.comparingLong(ClockEntry::time));
                due = next.time();
                if (due <= now) {
                    callback = next.advanceFrom(due) ? callbacks.get(next) : callbacks.remove(next);
                }
            }
            if (callback == null) {
                Wait.park(reason, clock.sleepFor(due));
            } else {
                run(callback, due);
                clock.onPending();
            }
        }
    }

    private static void run(LongConsumer callback, long due) {
        try {
            callback.accept(due);
        } catch (RuntimeException | AssertionError | LinkageError e) {
            System.getLogger("dev.millrace").log(System.Logger.Level.WARNING, "a clock callback failed", e);
        }
        // An interrupt that a callback leaves behind would end the thread that all callbacks share.
        Thread.interrupted();
    }
}
