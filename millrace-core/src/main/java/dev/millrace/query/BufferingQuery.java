package dev.millrace.query;

import dev.millrace.time.Format;

/**
 * Asks how much data is ready. A bin gives the emptiest.
 *
 * @param format the unit of the ranges
 */
public record BufferingQuery(Format format) implements Query<Buffering> {
    @Override
    public Buffering combine(Buffering first, Buffering second) {
        return second.percent() < first.percent() ? second : first;
    }
}
