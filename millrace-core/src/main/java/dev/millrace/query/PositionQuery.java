package dev.millrace.query;

import dev.millrace.time.Format;

/**
 * Asks how far playback has come, in stream time. A bin gives the furthest.
 *
 * @param format the unit of the answer
 */
public record PositionQuery(Format format) implements Query<Long> {
    @Override
    public Long combine(Long first, Long second) {
        return Math.max(first, second);
    }
}
