package dev.millrace.query;

import dev.millrace.event.Direction;

/** Asks downstream to let go of every buffer that it holds; answered once it has. */
public record DrainQuery() implements Query<Boolean> {
    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public boolean isSerialized() {
        return true;
    }
}
