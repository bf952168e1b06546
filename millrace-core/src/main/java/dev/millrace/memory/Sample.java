package dev.millrace.memory;

import dev.millrace.caps.Caps;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.time.Duration;
import java.util.Optional;

/**
 * A buffer with the caps and the segment that it belongs to. Reference-counted; see {@link RefCounted} for ownership
 * and threading.
 */
public final class Sample extends RefCounted {
    private final Buffer buffer;
    private final Caps caps;
    private final Segment segment;

    private Sample(Buffer buffer, Caps caps, Segment segment) {
        this.buffer = buffer;
        this.caps = caps;
        this.segment = segment;
    }

    /** Takes ownership of the buffer. */
    public static Sample of(Buffer buffer, Caps caps, Segment segment) {
        return new Sample(buffer, caps, segment);
    }

    /** Takes ownership of the buffer, whose timestamps count from zero. */
    public static Sample of(Buffer buffer, Caps caps) {
        return of(buffer, caps, Segment.of(Format.TIME));
    }

    @Override
    public Sample retain() {
        super.retain();
        return this;
    }

    /** The buffer, borrowed. */
    public Buffer buffer() {
        checkAlive();
        return buffer;
    }

    /** The type of the bytes; {@link Caps#ANY} if the stream never said. */
    public Caps caps() {
        return caps;
    }

    /** The segment that the buffer's timestamps lie in. */
    public Segment segment() {
        return segment;
    }

    /** Where the buffer lies in the media: the stream time of its PTS. */
    public Optional<Duration> time() {
        long pts = buffer().pts();
        return pts == ClockTime.NONE || segment.format() != Format.TIME
                ? Optional.empty()
                : ClockTime.toDuration(segment.toStreamTime(Math.max(pts, segment.start())));
    }

    @Override
    void dispose() {
        buffer.close();
    }
}
