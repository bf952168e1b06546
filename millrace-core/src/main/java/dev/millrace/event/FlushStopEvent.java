package dev.millrace.event;

/**
 * Ends a flush. Elements drop what they hold, and a new segment must follow.
 *
 * @param resetTime whether running time starts again from zero
 * @param stamp see {@link Stamp}
 */
public record FlushStopEvent(boolean resetTime, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public FlushStopEvent(boolean resetTime) {
        this(resetTime, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.BOTH;
    }

    @Override
    public FlushStopEvent withStamp(Stamp stamp) {
        return new FlushStopEvent(resetTime, stamp);
    }

    @Override
    public boolean isSerialized() {
        return true;
    }
}
