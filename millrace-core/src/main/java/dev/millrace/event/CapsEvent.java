package dev.millrace.event;

import dev.millrace.caps.Caps;
import java.util.Optional;

/**
 * Gives the type of the buffers that follow. Sticky.
 *
 * @param caps fixed caps
 * @param stamp see {@link Stamp}
 */
public record CapsEvent(Caps caps, Stamp stamp) implements Event {
    /** Throws {@link IllegalArgumentException} unless the caps are fixed. */
    public CapsEvent {
        if (!caps.isFixed()) {
            throw new IllegalArgumentException("a stream needs fixed caps, with one value for each field, not " + caps);
        }
    }

    /** With a new sequence number. */
    public CapsEvent(Caps caps) {
        this(caps, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public CapsEvent withStamp(Stamp stamp) {
        return new CapsEvent(caps, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(CapsEvent.class);
    }
}
