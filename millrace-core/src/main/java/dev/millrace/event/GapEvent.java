package dev.millrace.event;

/**
 * Says that there is no data for a while, so that nobody waits for it.
 *
 * @param timestamp where the gap starts, in the segment
 * @param duration how long it lasts, or {@code ClockTime.NONE}
 * @param stamp see {@link Stamp}
 */
public record GapEvent(long timestamp, long duration, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public GapEvent(long timestamp, long duration) {
        this(timestamp, duration, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public GapEvent withStamp(Stamp stamp) {
        return new GapEvent(timestamp, duration, stamp);
    }
}
