package dev.millrace.elements.internal.app;

import dev.millrace.base.Level;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;

/** Counts the buffers in a first-in, first-out queue. Not thread-safe. */
final class Holding {
    private long buffers;
    private long bytes;
    private long oldest = ClockTime.NONE;
    private long newest = ClockTime.NONE;

    void add(Buffer buffer) {
        buffers++;
        bytes += buffer.size();
        long start = startOf(buffer);
        if (start != ClockTime.NONE) {
            oldest = oldest == ClockTime.NONE || start < oldest - ClockTime.SECOND ? start : oldest;
            newest = start + Math.max(0, buffer.duration());
        }
    }

    void remove(Buffer buffer) {
        bytes -= buffer.size();
        long start = startOf(buffer);
        if (--buffers == 0) {
            clear();
        } else if (start != ClockTime.NONE) {
            oldest = start + Math.max(0, buffer.duration());
        }
    }

    void clear() {
        buffers = 0;
        bytes = 0;
        oldest = ClockTime.NONE;
        newest = ClockTime.NONE;
    }

    Level level() {
        return new Level(buffers, bytes, Math.max(0, newest - oldest));
    }

    /** An empty buffer counts as a byte, so that a limit on bytes bounds those too. */
    boolean reaches(Level limit) {
        return (limit.buffers() > 0 && buffers >= limit.buffers())
                || (limit.bytes() > 0 && Math.max(bytes, buffers) >= limit.bytes())
                || (limit.time() > 0 && newest - oldest >= limit.time());
    }

    private static long startOf(Buffer buffer) {
        return buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
    }
}
