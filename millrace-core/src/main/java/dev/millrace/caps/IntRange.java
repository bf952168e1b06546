package dev.millrace.caps;

/**
 * The multiples of a step between two ints, both included.
 *
 * @param min the lowest value
 * @param max the highest value, above the lowest
 * @param step divides both ends
 */
public record IntRange(int min, int max, int step) {

    /**
     * Throws {@link IllegalArgumentException} unless {@code min} is below {@code max} and {@code step} divides both.
     */
    public IntRange {
        Numbers.checkRange(min, max, step);
    }

    /** Every int from {@code min} to {@code max}. */
    public IntRange(int min, int max) {
        this(min, max, 1);
    }
}
