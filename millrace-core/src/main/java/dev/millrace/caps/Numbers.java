package dev.millrace.caps;

/** Integer arithmetic for fractions and stepped ranges. */
final class Numbers {
    private Numbers() {}

    static long gcd(long a, long b) {
        return b == 0 ? Math.abs(a) : gcd(b, a % b);
    }

    static void checkRange(long min, long max, long step) {
        checkOrder(min < max, min, max);
        if (step < 1 || min % step != 0 || max % step != 0) {
            throw new IllegalArgumentException("both ends of a range must be multiples of its positive step, unlike "
                    + min + " and " + max + " with step " + step);
        }
    }

    static void checkOrder(boolean ordered, Object min, Object max) {
        if (!ordered) {
            throw new IllegalArgumentException("a range must go from low to high, not from " + min + " to " + max);
        }
    }
}
