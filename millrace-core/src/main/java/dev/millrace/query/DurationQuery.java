package dev.millrace.query;

import dev.millrace.time.Format;

/**
 * Asks for the length of the stream. A bin gives the longest.
 *
 * @param format the unit of the answer
 */
public record DurationQuery(Format format) implements Query<Long> {
    @Override
    public Long combine(Long first, Long second) {
        return Math.max(first, second);
    }
}
