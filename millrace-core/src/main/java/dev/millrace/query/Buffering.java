package dev.millrace.query;

import java.util.Comparator;
import java.util.List;

/**
 * The answer to a {@link BufferingQuery}.
 *
 * @param percent how full the store is; at 100 playback can go on
 * @param mode how data is stored
 * @param inputRate bytes a second coming in, or -1
 * @param outputRate bytes a second going out, or -1
 * @param ranges the parts that are stored, in ascending order
 */
public record Buffering(int percent, Mode mode, long inputRate, long outputRate, List<Range> ranges) {
    /** Copies and sorts the ranges. */
    public Buffering {
        ranges = ranges.stream().sorted(Comparator.comparingLong(Range::start)).toList();
    }

    /** How data is stored. */
    public enum Mode {
        /** A little ahead of playback, and dropped once played. */
        STREAM,
        /** All of it, as it arrives. */
        DOWNLOAD,
        /** A window that moves with the stream. */
        TIMESHIFT,
        /** Only enough to even out a live stream. */
        LIVE
    }

    /**
     * A part that is stored.
     *
     * @param start its first position
     * @param stop the position after its last
     */
    public record Range(long start, long stop) {}
}
