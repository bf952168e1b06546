package dev.millrace.event;

import dev.millrace.time.Format;

/**
 * Ends the segment of a segment seek; another segment may follow.
 *
 * @param format the unit of the position
 * @param position where it ended
 * @param stamp see {@link Stamp}
 */
public record SegmentDoneEvent(Format format, long position, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public SegmentDoneEvent(Format format, long position) {
        this(format, position, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public SegmentDoneEvent withStamp(Stamp stamp) {
        return new SegmentDoneEvent(format, position, stamp);
    }
}
