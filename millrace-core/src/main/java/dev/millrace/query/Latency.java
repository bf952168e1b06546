package dev.millrace.query;

import dev.millrace.time.ClockTime;

/**
 * The answer to a {@link LatencyQuery}.
 *
 * @param live whether a live source feeds this point
 * @param min how late data arrives, in nanoseconds
 * @param max how much can be held without loss, or {@code ClockTime.NONE} for any amount
 */
public record Latency(boolean live, long min, long max) {
    /** What a source that is not live answers. */
    public static final Latency NOT_LIVE = new Latency(false, 0, ClockTime.NONE);

    /** Adds an element's own delay and room; {@code room} may be {@code ClockTime.NONE} for any amount. */
    public Latency plus(long delay, long room) {
        return new Latency(
                live, min + delay, max == ClockTime.NONE || room == ClockTime.NONE ? ClockTime.NONE : max + room);
    }
}
