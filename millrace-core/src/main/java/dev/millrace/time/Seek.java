package dev.millrace.time;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A request to play another part of a stream. Immutable.
 *
 * {@snippet :
 * pipeline.seek(Seek.to(Duration.ofSeconds(5)).withStop(Duration.ofSeconds(9)).withRate(2));
 * }
 */
public final class Seek {
    private final Format format;
    private final double rate;
    private final Set<SeekFlag> flags;
    private final Bound start;
    private final Bound stop;

    /** What the value of a {@link Bound} counts from. */
    public enum Anchor {
        /** The bound stays as it is. */
        KEEP,
        /** The start of the stream; {@code -1} unsets the bound. */
        START,
        /** The end of the stream; the value is zero or negative. */
        END
    }

    /**
     * One end of the part to play.
     *
     * @param anchor what the value counts from
     * @param value the distance from the anchor
     */
    public record Bound(Anchor anchor, long value) {
        /** Leaves this end as it is. */
        public static final Bound KEEP = new Bound(Anchor.KEEP, 0);

        /** An absolute position, or unset for {@code -1}. */
        public static Bound at(long position) {
            return new Bound(Anchor.START, position);
        }
    }

    private Seek(Format format, double rate, Set<SeekFlag> flags, Bound start, Bound stop) {
        if (rate == 0 || !Double.isFinite(rate)) {
            throw new IllegalArgumentException(
                    "the rate of a seek must be finite and not 0; pause the pipeline to stand still");
        }
        this.format = format;
        this.rate = rate;
        this.flags = flags;
        this.start = start;
        this.stop = stop;
    }

    /** A flushing seek that plays from {@code position} to the end. */
    public static Seek to(Duration position) {
        return to(Format.TIME, nanos(position));
    }

    /** A flushing seek that plays from {@code position} to the end. */
    public static Seek to(Format format, long position) {
        return new Seek(format, 1, Set.of(SeekFlag.FLUSH), Bound.at(position), Bound.at(ClockTime.NONE));
    }

    private static long nanos(Duration position) {
        if (position.isNegative()) {
            throw new IllegalArgumentException("cannot seek to the negative time " + position);
        }
        return TimeUnit.NANOSECONDS.convert(position);
    }

    /** The unit of the bounds. */
    public Format format() {
        return format;
    }

    /** The speed; negative plays backwards from the stop. */
    public double rate() {
        return rate;
    }

    /** Where the part begins. */
    public Bound start() {
        return start;
    }

    /** Where the part ends, excluded. */
    public Bound stop() {
        return stop;
    }

    /** Whether the flag is set. */
    public boolean has(SeekFlag flag) {
        return flags.contains(flag);
    }

    /** Another speed, which is not 0. */
    public Seek withRate(double rate) {
        return new Seek(format, rate, flags, start, stop);
    }

    /** Another unit, with the same numbers in the bounds. */
    public Seek withFormat(Format format) {
        return new Seek(format, rate, flags, start, stop);
    }

    /** Another beginning. */
    public Seek withStart(Bound start) {
        return new Seek(format, rate, flags, start, stop);
    }

    /** Another end. */
    public Seek withStop(Bound stop) {
        return new Seek(format, rate, flags, start, stop);
    }

    /** Ends the part just before {@code position}. */
    public Seek withStop(Duration position) {
        return withStop(Bound.at(nanos(position)));
    }

    /** Adds a flag. */
    public Seek with(SeekFlag flag) {
        Set<SeekFlag> more = EnumSet.of(flag);
        more.addAll(flags);
        return new Seek(format, rate, more, start, stop);
    }

    /** Removes a flag. */
    public Seek without(SeekFlag flag) {
        Set<SeekFlag> fewer = EnumSet.noneOf(SeekFlag.class);
        fewer.addAll(flags);
        fewer.remove(flag);
        return new Seek(format, rate, fewer, start, stop);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Seek that
                && format == that.format
                && rate == that.rate
                && flags.equals(that.flags)
                && start.equals(that.start)
                && stop.equals(that.stop);
    }

    @Override
    public int hashCode() {
        return Objects.hash(format, rate, flags, start, stop);
    }

    @Override
    public String toString() {
        return "Seek[" + format + ", rate=" + rate + ", " + flags + ", " + start + " to " + stop + "]";
    }
}
