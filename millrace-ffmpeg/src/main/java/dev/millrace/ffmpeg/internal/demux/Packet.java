package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;

/**
 * A packet with its times on the container's own scale, in nanoseconds, where they may be negative.
 *
 * @param track its stream
 * @param caps the stream's caps when it was read
 * @param buffer the bytes, flags and duration; whoever holds the packet owns it
 * @param pts when to show it, or {@link Av#NO_TIME}
 * @param dts when to decode it
 */
record Packet(Track track, Structure caps, Buffer buffer, long pts, long dts) {
    long showTime() {
        return pts == Av.NO_TIME ? dts : pts;
    }

    long duration() {
        return Math.max(0, buffer.duration());
    }

    boolean isKey() {
        return !buffer.has(BufferFlag.DELTA_UNIT);
    }
}
