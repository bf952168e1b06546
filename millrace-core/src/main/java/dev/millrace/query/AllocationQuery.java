package dev.millrace.query;

import dev.millrace.caps.Caps;
import dev.millrace.event.Direction;

/**
 * Asks how downstream would like buffers to be allocated.
 *
 * @param caps what the buffers will hold
 */
public record AllocationQuery(Caps caps) implements Query<Allocation> {
    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public boolean isSerialized() {
        return true;
    }

    @Override
    public Allocation combine(Allocation first, Allocation second) {
        return first.sharedWith(second);
    }
}
