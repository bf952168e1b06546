package dev.millrace.caps;

/**
 * The doubles between two ends, both included.
 *
 * @param min the lowest value
 * @param max the highest value, above the lowest
 */
public record DoubleRange(double min, double max) {
    /** Throws {@link IllegalArgumentException} unless {@code min} is below {@code max}. */
    public DoubleRange {
        Numbers.checkOrder(min < max, min, max);
    }
}
