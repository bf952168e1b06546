package dev.millrace.query;

import dev.millrace.event.Direction;
import dev.millrace.time.ClockTime;

/** Asks how long data takes from capture to here. */
public record LatencyQuery() implements Query<Latency> {
    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }

    @Override
    public Latency combine(Latency first, Latency second) {
        return !first.live() || !second.live()
                ? (first.live() ? first : second)
                : new Latency(
                        true,
                        Math.max(first.min(), second.min()),
                        first.max() == ClockTime.NONE || second.max() == ClockTime.NONE
                                ? Math.max(first.max(), second.max())
                                : Math.min(first.max(), second.max()));
    }
}
