package dev.millrace.event;

import dev.millrace.time.Segment;
import java.util.Optional;

/**
 * Gives the segment of the buffers that follow. Sticky.
 *
 * @param segment the segment
 * @param stamp see {@link Stamp}
 */
public record SegmentEvent(Segment segment, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public SegmentEvent(Segment segment) {
        this(segment, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public SegmentEvent withStamp(Stamp stamp) {
        return new SegmentEvent(segment, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(SegmentEvent.class);
    }
}
