package dev.millrace.event;

/**
 * Makes pads refuse data and wakes every thread that waits in them. It overtakes the buffers.
 *
 * @param stamp see {@link Stamp}
 */
public record FlushStartEvent(Stamp stamp) implements Event {

    /** With a new sequence number. */
    public FlushStartEvent() {
        this(Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.BOTH;
    }

    @Override
    public FlushStartEvent withStamp(Stamp stamp) {
        return new FlushStartEvent(stamp);
    }
}
