package dev.millrace.caps;

/**
 * A ratio in lowest terms with a positive denominator, such as a frame rate.
 *
 * @param numerator the upper number
 * @param denominator the lower number
 */
public record Fraction(int numerator, int denominator) implements Comparable<Fraction> {
    /** 0/1, which as a frame rate means that there is no fixed one. */
    public static final Fraction ZERO = new Fraction(0, 1);
    /** 1/1. */
    public static final Fraction ONE = new Fraction(1, 1);

    /** Reduces to lowest terms. Throws {@link IllegalArgumentException} if the denominator is 0. */
    public Fraction {
        if (denominator == 0) {
            throw new IllegalArgumentException("the fraction " + numerator + "/0 divides by zero");
        }
        long divisor = Numbers.gcd(numerator, denominator) * Integer.signum(denominator);
        long top = numerator / divisor;
        long bottom = denominator / divisor;
        if (top > Integer.MAX_VALUE || bottom > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("the fraction " + numerator + "/" + denominator + " is too large");
        }
        numerator = (int) top;
        denominator = (int) bottom;
    }

    /** The ratio of two longs, approximated if its lowest terms do not fit in ints. */
    public static Fraction of(long numerator, long denominator) {
        long divisor = Math.max(1, Numbers.gcd(numerator, denominator));
        long top = numerator / divisor;
        long bottom = denominator / divisor;
        long excess = Math.max(Math.abs(top), Math.abs(bottom)) / Integer.MAX_VALUE + 1;
        if (top == (int) top && bottom == (int) bottom) {
            excess = 1;
        }
        return new Fraction((int) (top / excess), (int) (bottom / excess == 0 ? Long.signum(bottom) : bottom / excess));
    }

    /** The product, approximated as by {@link #of}. */
    public Fraction times(Fraction other) {
        return of((long) numerator * other.numerator, (long) denominator * other.denominator);
    }

    /** One over this. Throws {@link IllegalArgumentException} for zero. */
    public Fraction inverse() {
        return new Fraction(denominator, numerator);
    }

    /** The nearest double. */
    public double toDouble() {
        return (double) numerator / denominator;
    }

    @Override
    public int compareTo(Fraction other) {
        return Long.compare((long) numerator * other.denominator, (long) other.numerator * denominator);
    }

    @Override
    public String toString() {
        return numerator + "/" + denominator;
    }
}
