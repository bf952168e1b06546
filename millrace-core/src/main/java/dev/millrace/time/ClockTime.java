package dev.millrace.time;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** Constants and arithmetic for times in {@code long} nanoseconds. Thread-safe. */
public final class ClockTime {
    /** No time: unknown, unset or outside a segment. */
    public static final long NONE = -1;

    /** The nanoseconds in a microsecond. */
    public static final long MICROSECOND = 1_000;
    /** The nanoseconds in a millisecond. */
    public static final long MILLISECOND = 1_000_000;
    /** The nanoseconds in a second. */
    public static final long SECOND = 1_000_000_000;

    private ClockTime() {}

    /** The time as a duration, or empty for {@link #NONE}. */
    public static Optional<Duration> toDuration(long time) {
        return time == NONE ? Optional.empty() : Optional.of(Duration.ofNanos(time));
    }

    /** Computes {@code value * numerator / denominator} exactly, rounding down and saturating on overflow. */
    public static long scale(long value, long numerator, long denominator) {
        return scale(value, numerator, denominator, 0);
    }

    private static long scale(long value, long numerator, long denominator, long bias) {
        long product = value * numerator;
        if (Math.multiplyHigh(value, numerator) == product >> 63 && product + bias >= product) {
            return Math.floorDiv(product + bias, denominator);
        }
        BigInteger wide = BigInteger.valueOf(value)
                .multiply(BigInteger.valueOf(numerator))
                .add(BigInteger.valueOf(bias));
        BigInteger divisor = BigInteger.valueOf(denominator);
        BigInteger result = wide.subtract(wide.mod(divisor)).divide(divisor);
        return result.bitLength() < 64 ? result.longValue() : result.signum() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    /** Like {@link #scale(long, long, long)}, rounding to the nearest. */
    public static long scaleRound(long value, long numerator, long denominator) {
        return scale(value, numerator, denominator, denominator / 2);
    }

    /** Like {@link #scale(long, long, long)}, rounding up. */
    public static long scaleCeil(long value, long numerator, long denominator) {
        return scale(value, numerator, denominator, denominator - 1);
    }

    /** Prints {@code 0:01:02.500000000}, or {@code none}. */
    public static String format(long time) {
        if (time == NONE) {
            return "none";
        }
        long seconds = Math.abs(time / SECOND);
        return String.format(
                Locale.ROOT,
                "%s%d:%02d:%02d.%09d",
                time < 0 ? "-" : "",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60,
                Math.abs(time % SECOND));
    }
}
