package dev.millrace.event;

import dev.millrace.caps.Structure;
import java.util.List;
import java.util.Optional;

/**
 * Describes the content, with GStreamer's tag names such as {@code title}. The newest of each scope sticks.
 *
 * @param tags one field for each tag
 * @param global whether they describe the whole file rather than this stream
 * @param stamp see {@link Stamp}
 */
public record TagEvent(Structure tags, boolean global, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public TagEvent(Structure tags, boolean global) {
        this(tags, global, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public TagEvent withStamp(Stamp stamp) {
        return new TagEvent(tags, global, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(List.of(TagEvent.class, global));
    }
}
