package dev.millrace.event;

import dev.millrace.caps.Structure;
import java.util.List;
import java.util.Optional;

/**
 * An application's event that needs no class of its own. Downstream it keeps its place among the buffers.
 *
 * @param structure its name and content
 * @param direction where it goes
 * @param sticky whether the newest of its name stays on pads
 * @param stamp see {@link Stamp}
 */
public record CustomEvent(Structure structure, Direction direction, boolean sticky, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public CustomEvent(Structure structure, Direction direction, boolean sticky) {
        this(structure, direction, sticky, Stamp.next());
    }

    @Override
    public CustomEvent withStamp(Stamp stamp) {
        return new CustomEvent(structure, direction, sticky, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return sticky ? Optional.of(List.of(CustomEvent.class, structure.name())) : Optional.empty();
    }
}
