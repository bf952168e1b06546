package dev.millrace.event;

import java.util.Optional;

/**
 * Ends the stream: no buffer follows until a flush or a new stream. Sticky.
 *
 * @param stamp see {@link Stamp}
 */
public record EosEvent(Stamp stamp) implements Event {

    /** With a new sequence number. */
    public EosEvent() {
        this(Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public EosEvent withStamp(Stamp stamp) {
        return new EosEvent(stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(EosEvent.class);
    }
}
