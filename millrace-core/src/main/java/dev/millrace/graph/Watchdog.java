package dev.millrace.graph;

import dev.millrace.time.ClockTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** The one thread that looks at running pipelines once a second. It ends when none is running. */
final class Watchdog {
    private static final long INTERVAL = ClockTime.SECOND;
    // Guarded by itself.
    private static final Set<StallDetector> WATCHED = new HashSet<>();
    private static boolean running;

    private Watchdog() {}

    static void watch(StallDetector detector) {
        synchronized (WATCHED) {
            WATCHED.add(detector);
            if (!running) {
                running = true;
                Thread.ofPlatform()
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .name("millrace-watchdog")
                        .start(Watchdog::run);
            }
        }
    }

    static void forget(StallDetector detector) {
        synchronized (WATCHED) {
            WATCHED.remove(detector);
        }
    }

    private static void run() {
        while (true) {
            for (long due = System.nanoTime() + INTERVAL; due - System.nanoTime() > 0; ) {
                Thread.interrupted();
                LockSupport.parkNanos(due - System.nanoTime());
            }
            List<StallDetector> detectors;
            synchronized (WATCHED) {
                WATCHED.removeIf(StallDetector::isAtRest);
                detectors = List.copyOf(WATCHED);
                if (detectors.isEmpty()) {
                    running = false;
                    return;
                }
            }
            for (StallDetector detector : detectors) {
                try {
                    detector.look();
                } catch (RuntimeException e) {
                    System.getLogger("dev.millrace")
                            .log(System.Logger.Level.WARNING, "cannot check a pipeline for stalls", e);
                }
            }
        }
    }
}
