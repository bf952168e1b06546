package dev.millrace.event;

/**
 * Gives the latency that all sinks add to their running times.
 *
 * @param latency in nanoseconds
 * @param stamp see {@link Stamp}
 */
public record LatencyEvent(long latency, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public LatencyEvent(long latency) {
        this(latency, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }

    @Override
    public LatencyEvent withStamp(Stamp stamp) {
        return new LatencyEvent(latency, stamp);
    }
}
