package dev.millrace.video.internal.fx.timing;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.FractionRange;
import dev.millrace.query.ConvertQuery;
import dev.millrace.time.ClockTime;
import java.util.Optional;

/**
 * The times at which the frames of a constant rate begin. They are computed from the frame's number, so they never drift.
 *
 * @param rate frames a second, above zero
 * @param origin when frame 0 begins
 */
public record FrameGrid(Fraction rate, long origin) {
    public static final FractionRange ANY_RATE = new FractionRange(Fraction.ZERO, new Fraction(Integer.MAX_VALUE, 1));

    /** How long a frame lasts, or {@link ClockTime#NONE} at the variable rate 0/1. */
    public static long period(Fraction rate) {
        return length(rate, 1);
    }

    /** The frame rate in fixed caps; 0/1 if they have none. */
    public static Fraction rateOf(Caps caps) {
        return caps.structure(0).getFraction("framerate").orElse(Fraction.ZERO);
    }

    /** How long a number of frames lasts; {@link ClockTime#NONE} if the number is negative or the rate variable. */
    public static long length(Fraction rate, long frames) {
        return rate.numerator() == 0 || frames < 0 ? ClockTime.NONE : new FrameGrid(rate, 0).start(frames);
    }

    /** Converts among frames, bytes and time. */
    public static Optional<Long> convert(ConvertQuery query, Fraction rate, long frameSize) {
        long value = query.value();
        if (value < 0 || query.from() == query.to()) {
            return Optional.of(value);
        }
        long frames = switch (query.from()) {
            case DEFAULT -> value;
            case BYTES -> value / frameSize;
            case TIME -> rate.numerator() == 0 ? -1 : new FrameGrid(rate, 0).frameAt(value);
            default -> -1;
        };
        long result = switch (query.to()) {
            case DEFAULT -> frames;
            case BYTES -> ClockTime.scale(frames, frameSize, 1);
            case TIME -> length(rate, frames);
            default -> -1;
        };
        return result < 0 ? Optional.empty() : Optional.of(result);
    }

    public long start(long frame) {
        return origin + ClockTime.scale(frame, rate.denominator() * ClockTime.SECOND, rate.numerator());
    }

    public long duration(long frame) {
        return start(frame + 1) - start(frame);
    }

    /** The last frame that begins at or before a time. */
    public long frameAt(long time) {
        long elapsed = Math.min(time - origin, Long.MAX_VALUE - 1);
        return ClockTime.scaleCeil(elapsed + 1, rate.numerator(), rate.denominator() * ClockTime.SECOND) - 1;
    }
}
