package dev.millrace.event;

import java.util.Optional;

/**
 * A notice that travels along links. Implementations are immutable; add your own by implementing this, or use
 * {@link CustomEvent}. Elements pass on the events that they do not know.
 */
public interface Event {
    /** Which way it may travel. */
    Direction direction();

    /** What tells its action from others. */
    Stamp stamp();

    /** The same event with another stamp. */
    Event withStamp(Stamp stamp);

    /** Whether it keeps its place among the buffers, rather than overtaking them. */
    default boolean isSerialized() {
        return direction() == Direction.DOWNSTREAM;
    }

    /** Present if the event stays on a pad and is replayed on a new link, until one with an equal key replaces it. */
    default Optional<Object> stickyKey() {
        return Optional.empty();
    }

    /** Whether it still holds after a flush: every sticky event but the segment and the end of the stream. */
    default boolean survivesFlush() {
        return stickyKey().isPresent() && !(this instanceof SegmentEvent || this instanceof EosEvent);
    }
}
