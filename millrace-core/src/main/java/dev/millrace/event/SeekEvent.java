package dev.millrace.event;

import dev.millrace.time.Seek;

/**
 * Asks for another part of the stream.
 *
 * @param seek the request
 * @param stamp see {@link Stamp}
 */
public record SeekEvent(Seek seek, Stamp stamp) implements Event {

    /** With a new sequence number. */
    public SeekEvent(Seek seek) {
        this(seek, Stamp.next());
    }

    @Override
    public Direction direction() {
        return Direction.UPSTREAM;
    }

    @Override
    public SeekEvent withStamp(Stamp stamp) {
        return new SeekEvent(seek, stamp);
    }
}
