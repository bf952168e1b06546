package dev.millrace.event;

/**
 * Asks producers to negotiate caps and allocation again.
 *
 * @param stamp see {@link Stamp}
 */
public record ReconfigureEvent(Stamp stamp) implements Event {

    /** With a new sequence number. */
    public ReconfigureEvent() {
        this(Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }

    @Override
    public ReconfigureEvent withStamp(Stamp stamp) {
        return new ReconfigureEvent(stamp);
    }
}
