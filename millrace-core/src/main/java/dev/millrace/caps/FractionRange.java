package dev.millrace.caps;

/**
 * The fractions between two ends, both included.
 *
 * @param min the lowest value
 * @param max the highest value, above the lowest
 */
public record FractionRange(Fraction min, Fraction max) {
    /** Throws {@link IllegalArgumentException} unless {@code min} is below {@code max}. */
    public FractionRange {
        Numbers.checkOrder(min.compareTo(max) < 0, min, max);
    }
}
