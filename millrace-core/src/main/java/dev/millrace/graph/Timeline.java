package dev.millrace.graph;

import dev.millrace.event.LatencyEvent;
import dev.millrace.message.NewClockMessage;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A pipeline's clock, base time and latency. Changed under the pipeline's state lock, latency under its own. */
final class Timeline {
    private final Pipeline pipeline;
    private final Clock systemClock = Clock.system();
    private final Set<Clock> lost = ConcurrentHashMap.newKeySet();
    volatile @Nullable Clock forcedClock;
    volatile long forcedBaseTime = ClockTime.NONE;
    volatile long forcedLatency = ClockTime.NONE;
    volatile @Nullable Clock clock;
    volatile long baseTime;
    volatile long latency;
    /** The running time while the clock does not count, else NONE. */
    private volatile long pausedAt;

    Timeline(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    long runningTime() {
        long paused = pausedAt;
        Clock current = clock;
        return paused != ClockTime.NONE || current == null
                ? Math.max(0, paused)
                : Math.max(0, current.time() - baseTime);
    }

    void reset() {
        pausedAt = 0;
    }

    void forgetClock() {
        clock = null;
        lost.clear();
    }

    void markLost(Clock clock) {
        lost.add(clock);
    }

    void pause() {
        pausedAt = runningTime();
    }

    void play() {
        Clock chosen = forcedClock != null ? forcedClock : chooseClock();
        boolean changed = !chosen.equals(clock);
        clock = chosen;
        baseTime = forcedBaseTime != ClockTime.NONE ? forcedBaseTime : chosen.time() - pausedAt;
        pausedAt = ClockTime.NONE;
        if (changed) {
            pipeline.post(new NewClockMessage(pipeline, chosen));
        }
        distributeLatency();
    }

    /** A source's clock comes before a sink's, because a source cannot slow down to follow. */
    private Clock chooseClock() {
        return pipeline.family().stream()
                .sorted(Comparator.comparing(Element::isSink))
                .flatMap(member -> member.provideClock().stream())
                .filter(offered -> !lost.contains(offered))
                .findFirst()
                .orElse(systemClock);
    }

    void distributeLatency() {
        Latency found;
        synchronized (lost) {
            found = pipeline.query(new LatencyQuery()).orElse(Latency.NOT_LIVE);
            latency = forcedLatency != ClockTime.NONE ? forcedLatency : found.live() ? found.min() : 0;
            pipeline.send(new LatencyEvent(latency));
        }
        if (found.live() && found.max() != ClockTime.NONE && found.max() < found.min()) {
            pipeline.warn("the pipeline needs a latency of " + found.min() / ClockTime.MILLISECOND
                    + " ms, but one branch can hold only " + found.max() / ClockTime.MILLISECOND
                    + " ms; add a queue to it");
        }
    }
}
