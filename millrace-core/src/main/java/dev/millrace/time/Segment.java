package dev.millrace.time;

import static dev.millrace.time.ClockTime.NONE;

import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a stream that is playing, and how its timestamps map to running time (for synchronisation) and stream
 * time (for display). Immutable. Conversions give {@link ClockTime#NONE} for what lies outside the segment.
 */
public final class Segment {
    private final Format format;
    // Assigned only on a fresh copy, before it is returned.
    private Set<SeekFlag> flags = Set.of();
    private double rate = 1;
    private double appliedRate = 1;
    private long base;
    private long offset;
    private long start;
    private long stop = NONE;
    private long time;
    private long position;
    private long duration = NONE;

    /**
     * The part of a buffer's time span that lies inside a segment.
     *
     * @param start the first position inside
     * @param stop the end, or {@link ClockTime#NONE}
     */
    public record Span(long start, long stop) {}

    private Segment(Format format) {
        this.format = format;
    }

    /** The whole stream from 0, forwards at normal speed. */
    public static Segment of(Format format) {
        return new Segment(format);
    }

    private Segment edit(Consumer<Segment> change) {
        Segment copy = new Segment(format);
        copy.flags = flags;
        copy.rate = rate;
        copy.appliedRate = appliedRate;
        copy.base = base;
        copy.offset = offset;
        copy.start = start;
        copy.stop = stop;
        copy.time = time;
        copy.position = position;
        copy.duration = duration;
        change.accept(copy);
        if (copy.start < 0 || (copy.stop != NONE && copy.stop < copy.start)) {
            throw new IllegalArgumentException("a segment cannot run from " + copy.start + " to " + copy.stop);
        }
        if (copy.rate == 0 || copy.appliedRate == 0 || !Double.isFinite(copy.rate * copy.appliedRate)) {
            throw new IllegalArgumentException("the rates of a segment must be finite and not 0");
        }
        // Gives the copy the publication guarantee of final fields.
        VarHandle.storeStoreFence();
        return copy;
    }

    /** The unit of its positions. */
    public Format format() {
        return format;
    }

    /** Whether the seek that made this segment had the flag. */
    public boolean has(SeekFlag flag) {
        return flags.contains(flag);
    }

    /** The speed that sinks still have to apply; negative is backwards. */
    public double rate() {
        return rate;
    }

    /** The speed that is already in the timestamps. */
    public double appliedRate() {
        return appliedRate;
    }

    /** The running time at which the segment begins. */
    public long base() {
        return base;
    }

    /** How much of the segment had been played when it was sent. */
    public long offset() {
        return offset;
    }

    /** The first position inside. */
    public long start() {
        return start;
    }

    /** The end, excluded, or {@link ClockTime#NONE}. */
    public long stop() {
        return stop;
    }

    /** The stream time of {@link #start()}. */
    public long time() {
        return time;
    }

    /** How far the producer has come. */
    public long position() {
        return position;
    }

    /** The length of the whole stream, or {@link ClockTime#NONE}. */
    public long duration() {
        return duration;
    }

    /** Replaces the flags. */
    public Segment withFlags(Set<SeekFlag> flags) {
        return edit(s -> s.flags = Set.copyOf(flags));
    }

    /** Another {@link #rate()}, which is not 0. */
    public Segment withRate(double rate) {
        return edit(s -> s.rate = rate);
    }

    /** Another {@link #appliedRate()}, which is not 0. */
    public Segment withAppliedRate(double appliedRate) {
        return edit(s -> s.appliedRate = appliedRate);
    }

    /** Another {@link #base()}. */
    public Segment withBase(long base) {
        return edit(s -> s.base = base);
    }

    /** Another {@link #offset()}. */
    public Segment withOffset(long offset) {
        return edit(s -> s.offset = offset);
    }

    /** Another {@link #start()}, which does not lie after the stop. */
    public Segment withStart(long start) {
        return edit(s -> s.start = start);
    }

    /** Another {@link #stop()}, which does not lie before the start. */
    public Segment withStop(long stop) {
        return edit(s -> s.stop = stop);
    }

    /** Another {@link #time()}. */
    public Segment withTime(long time) {
        return edit(s -> s.time = time);
    }

    /** Another {@link #position()}. */
    public Segment withPosition(long position) {
        return edit(s -> s.position = position);
    }

    /** Another {@link #duration()}. */
    public Segment withDuration(long duration) {
        return edit(s -> s.duration = duration);
    }

    /** Moves all running times by {@code shift}; what would fall before zero is left outside. */
    public Segment shiftRunningTime(long shift) {
        long moved = base + shift;
        return moved >= 0 ? withBase(moved) : withBase(0).withOffset(offset + times(-moved, rate));
    }

    /** The part of {@code [from, to)} inside the segment; either end may be {@link ClockTime#NONE}. */
    public Optional<Span> clip(long from, long to) {
        if (!overlaps(from, to)) {
            return Optional.empty();
        }
        long end = to == NONE ? stop : stop == NONE ? to : Math.min(to, stop);
        return Optional.of(new Span(from == NONE ? NONE : Math.max(from, start), end));
    }

    /** Whether {@link #clip} would give a span. */
    public boolean overlaps(long from, long to) {
        boolean after = stop != NONE && from != NONE && (from > stop || (from == stop && start != stop));
        boolean before = to != NONE && (to < start || (to == start && from != to));
        return !after && !before;
    }

    /** The running time at which {@code position} is played. */
    public long toRunningTime(long position) {
        if (!contains(position)) {
            return NONE;
        }
        long result = toSignedRunningTime(position);
        return result < 0 ? NONE : result;
    }

    /**
     * Running time extended beyond the segment and below zero, as decoding times need. Gives {@link Long#MIN_VALUE}
     * in a reverse segment with no known end.
     */
    public long toSignedRunningTime(long position) {
        if (rate > 0) {
            return base + over(position - start - offset, rate);
        }
        long end = end();
        return end == NONE || end < offset ? Long.MIN_VALUE : base + over(end - offset - position, rate);
    }

    /** The position that is played at {@code runningTime}. */
    public long positionFromRunningTime(long runningTime) {
        if (runningTime == NONE || (rate < 0 && stop == NONE)) {
            return NONE;
        }
        long elapsed = runningTime - base;
        long played = Math.abs(rate) == 1 ? elapsed : Long.signum(elapsed) * (long) Math.ceil(Math.abs(elapsed * rate));
        return inside(rate > 0 ? start + offset + played : stop - offset - played);
    }

    /** The stream time of {@code position}: where it lies in the media as a user sees it. */
    public long toStreamTime(long position) {
        if (!contains(position) || time == NONE || (appliedRate < 0 && stop == NONE)) {
            return NONE;
        }
        return time + times(appliedRate > 0 ? position - start : stop - position, appliedRate);
    }

    /** The position whose stream time is {@code streamTime}. */
    public long positionFromStreamTime(long streamTime) {
        if (streamTime == NONE || time == NONE || (appliedRate < 0 && stop == NONE)) {
            return NONE;
        }
        long distance = over(streamTime - time, appliedRate);
        return inside(appliedRate > 0 ? start + distance : stop - distance);
    }

    /**
     * The segment that results from a seek, or empty if the seek has another format or starts after its stop. The
     * position has to be up to date: a non-flushing seek accumulates its running time in the base.
     */
    public Optional<Segment> apply(Seek seek) {
        long newStart = Math.max(0, limit(resolve(seek.start(), start, 0)));
        long wantedStop = resolve(seek.stop(), stop, NONE);
        long newStop = wantedStop == NONE ? NONE : limit(wantedStop);
        if (seek.format() != format || (newStop != NONE && newStart > newStop)) {
            return Optional.empty();
        }
        boolean forwards = seek.rate() > 0;
        boolean flush = seek.has(SeekFlag.FLUSH);
        long reached = flush ? position : Math.max(start, stop == NONE ? position : Math.min(position, stop));
        boolean moves = isSet(forwards ? seek.start() : seek.stop());
        long end = newStop != NONE ? newStop : Math.max(duration, 0);
        long newPosition = !moves ? reached : forwards ? newStart : end;
        return Optional.of(edit(s -> {
            s.flags = Stream.of(SeekFlag.values()).filter(seek::has).collect(Collectors.toUnmodifiableSet());
            s.rate = seek.rate();
            s.appliedRate = 1;
            s.base = flush ? 0 : toRunningTime(reached);
            s.offset = Math.max(0, forwards ? newPosition - newStart : end - newPosition);
            s.start = newStart;
            s.stop = newStop;
            s.time = newStart;
            s.position = newPosition;
        }));
    }

    private boolean isSet(Seek.Bound bound) {
        return bound.anchor() == Seek.Anchor.START || (bound.anchor() == Seek.Anchor.END && duration != NONE);
    }

    private long resolve(Seek.Bound bound, long current, long unset) {
        if (!isSet(bound)) {
            return current;
        }
        if (bound.anchor() == Seek.Anchor.END) {
            return Math.max(0, duration + bound.value());
        }
        return bound.value() < 0 ? unset : bound.value();
    }

    private long limit(long value) {
        return duration == NONE ? value : Math.min(value, duration);
    }

    private long end() {
        return stop == NONE && duration != NONE ? start + duration : stop;
    }

    private boolean contains(long value) {
        return value >= start && (stop == NONE || value <= stop);
    }

    private long inside(long value) {
        return contains(value) ? value : NONE;
    }

    private static long over(long distance, double speed) {
        return Math.abs(speed) == 1 ? distance : (long) (distance / Math.abs(speed));
    }

    private static long times(long distance, double speed) {
        return Math.abs(speed) == 1 ? distance : (long) (distance * Math.abs(speed));
    }

    private List<Object> fields() {
        return List.of(format, flags, rate, appliedRate, base, offset, start, stop, time, position, duration);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Segment that && fields().equals(that.fields());
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return "Segment[" + format + ", rate=" + rate + ", appliedRate=" + appliedRate + ", base=" + base + ", offset="
                + offset + ", start=" + start + ", stop=" + stop + ", time=" + time + ", position=" + position
                + ", duration=" + duration + "]";
    }
}
