package dev.millrace.caps;

/**
 * The fractions between two ends, both included.
 *
 * @param min the lowest value
 * @param max the highest value, above the lowest
 */
public record FractionRange(Fraction min, Fraction max) {
    public FractionRange {
        Numbers.checkOrder(min.compareTo(max) < 0, min, max);
    }
}
