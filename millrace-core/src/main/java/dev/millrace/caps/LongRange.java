package dev.millrace.caps;

/**
 * The multiples of a step between two longs, both included.
 *
 * @param min the lowest value
 * @param max the highest value, above the lowest
 * @param step divides both ends
 */
public record LongRange(long min, long max, long step) {
    /**
     * Throws {@link IllegalArgumentException} unless {@code min} is below {@code max} and {@code step} divides both.
     */
    public LongRange {
        Numbers.checkRange(min, max, step);
    }
}
