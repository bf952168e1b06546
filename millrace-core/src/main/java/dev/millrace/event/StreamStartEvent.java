package dev.millrace.event;

import java.util.Optional;

/**
 * Begins a stream; always its first event. Sticky.
 *
 * @param streamId tells this stream from the others of the pipeline
 * @param stamp see {@link Stamp}
 */
public record StreamStartEvent(String streamId, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public StreamStartEvent(String streamId) {
        this(streamId, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.DOWNSTREAM;
    }

    @Override
    public StreamStartEvent withStamp(Stamp stamp) {
        return new StreamStartEvent(streamId, stamp);
    }

    @Override
    public Optional<Object> stickyKey() {
        return Optional.of(StreamStartEvent.class);
    }
}
