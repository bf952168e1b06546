package dev.millrace.time;

/**
 * The line that maps a clock's internal time to the time it reports. Immutable.
 *
 * @param internal an internal time
 * @param external the reported time at that moment
 * @param rateNumerator with the denominator, how fast reported time runs against internal time
 * @param rateDenominator see the numerator
 */
public record Calibration(long internal, long external, long rateNumerator, long rateDenominator) {
    /** Reports internal time unchanged. */
    public static final Calibration IDENTITY = new Calibration(0, 0, 1, 1);

    /** Throws {@link IllegalArgumentException} unless the rate is positive. */
    public Calibration {
        if (rateNumerator <= 0 || rateDenominator <= 0) {
            throw new IllegalArgumentException(
                    "a clock's rate must be positive, not " + rateNumerator + "/" + rateDenominator);
        }
    }

    /** The reported time for an internal time, never below zero. */
    public long adjust(long internalTime) {
        return project(internalTime - internal, rateNumerator, rateDenominator, external);
    }

    /** The internal time for a reported time, never below zero. */
    public long unadjust(long externalTime) {
        return project(externalTime - external, rateDenominator, rateNumerator, internal);
    }

    private static long project(long distance, long numerator, long denominator, long origin) {
        long scaled = ClockTime.scale(Math.abs(distance), numerator, denominator);
        return distance < 0 ? Math.max(0, origin - scaled) : origin + Math.min(scaled, Long.MAX_VALUE - origin);
    }
}
