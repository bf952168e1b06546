package dev.millrace.elements.internal.app;

import dev.millrace.base.Level;
import dev.millrace.memory.Buffer;
import java.util.OptionalInt;

/** How many buffers a limit lets in, for the memory plan. Written by one thread at a time, read by any. */
public final class Capacity {
    private volatile long smallest = Long.MAX_VALUE;
    private volatile long largest;
    private volatile long shortest = Long.MAX_VALUE;

    /** Notes the size and the duration of a buffer. */
    public void observe(Buffer buffer) {
        long size = buffer.size();
        long duration = Math.max(0, buffer.duration());
        if (size < smallest || size > largest || duration < shortest) {
            smallest = Math.min(smallest, size);
            largest = Math.max(largest, size);
            shortest = Math.min(shortest, duration);
        }
    }

    public long largest() {
        return largest;
    }

    /** The most buffers of {@code size} bytes that are held under {@code limit}; empty if it sets no bound. */
    public OptionalInt buffersUnder(Level limit, long size) {
        long count = limit.buffers() > 0 ? limit.buffers() : Long.MAX_VALUE;
        if (limit.bytes() > 0) {
            count = Math.min(count, Math.ceilDiv(limit.bytes(), Math.max(1, size)) + (smallest < size ? 1 : 0));
        }
        if (limit.time() > 0 && shortest > 0 && shortest != Long.MAX_VALUE) {
            count = Math.min(count, limit.time() / shortest + 1);
        }
        return count == Long.MAX_VALUE ? OptionalInt.empty() : OptionalInt.of((int) Math.min(count, 1 << 30));
    }
}
