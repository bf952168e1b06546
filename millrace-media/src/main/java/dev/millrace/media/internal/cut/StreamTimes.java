package dev.millrace.media.internal.cut;

import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;

/** Gives each buffer of a stream its place in the media, also where a timestamp is missing. Not thread-safe. */
final class StreamTimes {
    private long expected;

    void reset() {
        expected = 0;
    }

    /** The buffer's stream time, negative if it starts before the media does. */
    long of(Buffer buffer, SinkPad pad) {
        Segment segment = pad.segment().orElse(null);
        long time = buffer.pts() == ClockTime.NONE
                ? expected
                : segment == null || segment.format() != Format.TIME
                        ? buffer.pts()
                        : buffer.pts() - segment.start() + segment.time();
        expected = time + Math.max(0, buffer.duration());
        return time;
    }
}
