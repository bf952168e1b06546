package dev.millrace.query;

import dev.millrace.event.Direction;

/** Asks how upstream can deliver data. */
public record SchedulingQuery() implements Query<Scheduling> {
    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }
}
