package dev.millrace.media.internal.job;

import dev.millrace.time.ClockTime;
import java.time.Duration;

/**
 * A part of the media, in nanoseconds.
 *
 * @param from the start, included
 * @param to the end, excluded, or {@link ClockTime#NONE}
 */
public record Span(long from, long to) {
    public static final Span ALL = new Span(0, ClockTime.NONE);

    /** Far beyond any recording, and far enough from overflow to add two. */
    private static final Duration LONGEST = Duration.ofDays(100 * 365);

    public Span {
        if (to != ClockTime.NONE && to <= from) {
            throw new IllegalArgumentException(
                    "the end (" + seconds(to) + ") must come after the start (" + seconds(from) + ")");
        }
    }

    public Span withFrom(Duration start) {
        return new Span(nanos(start), to);
    }

    public Span withTo(Duration end) {
        return new Span(from, nanos(end));
    }

    public static long nanos(Duration time) {
        if (time.isNegative() || time.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("a time must lie between zero and a hundred years");
        }
        return time.toNanos();
    }

    /** Such as {@code 1.25 s}, for messages. */
    public static String seconds(long nanos) {
        return java.math.BigDecimal.valueOf(nanos / 1000, 6)
                        .stripTrailingZeros()
                        .toPlainString() + " s";
    }

    /** The properties that give this span to a {@code timecut}. */
    String properties() {
        return (from == 0 ? "" : " from=" + from) + (to == ClockTime.NONE ? "" : " to=" + to);
    }

    /** How much of the span is done at a stream time, from 0 to 1, in media of this length; NaN if that is unknown. */
    double fractionAt(long time, long length) {
        long end = to == ClockTime.NONE ? length : length == ClockTime.NONE ? to : Math.min(to, length);
        return end <= from ? Double.NaN : Math.clamp((double) (time - from) / (end - from), 0.0, 1.0);
    }
}
