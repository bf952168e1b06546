package dev.millrace.query;

import dev.millrace.time.Format;

/**
 * Asks for a position in another unit.
 *
 * @param from the unit of the value
 * @param value the position
 * @param to the unit of the answer
 */
public record ConvertQuery(Format from, long value, Format to) implements Query<Long> {}
