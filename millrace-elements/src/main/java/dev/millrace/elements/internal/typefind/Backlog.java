package dev.millrace.elements.internal.typefind;

import dev.millrace.event.Event;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;

/** The buffers and events that wait while their type is unknown. Used on the streaming thread. */
final class Backlog implements TypeSearch.Bytes {
    private final Deque<Object> items = new ArrayDeque<>();
    private long bytes;
    private int buffers;
    private final AtomicInteger mostBuffers = new AtomicInteger();

    /** Takes ownership of a buffer. */
    void add(Buffer buffer) {
        items.add(buffer);
        bytes += buffer.size();
        mostBuffers.accumulateAndGet(++buffers, Math::max);
    }

    void add(Event event) {
        if (event.stickyKey().isPresent()
                && items.peekLast() instanceof Event last
                && last.stickyKey().equals(event.stickyKey())) {
            items.removeLast();
        }
        items.add(event);
    }

    long bytes() {
        return bytes;
    }

    /** The most buffers that it has held; any thread may ask. */
    int mostBuffers() {
        return mostBuffers.get();
    }

    @Override
    public byte[] read(long offset, int size) {
        byte[] range = new byte[Math.clamp(bytes - offset, 0, size)];
        long skip = offset;
        long done = 0;
        for (Object item : items) {
            if (item instanceof Buffer buffer && done < range.length) {
                done += buffer.extract(skip, MemorySegment.ofArray(range).asSlice(done));
                skip = Math.max(0, skip - buffer.size());
            }
        }
        return range;
    }

    /** Pushes everything, for as long as it is welcome. */
    FlowResult pushTo(SrcPad src) {
        FlowResult result = FlowResult.OK;
        while (result == FlowResult.OK && !items.isEmpty()) {
            Object item = items.remove();
            if (item instanceof Buffer buffer) {
                result = src.push(buffer);
            } else {
                src.push((Event) item);
            }
        }
        clear(false);
        return result;
    }

    /** Drops everything or, after a flush, all but the events that survive one. */
    void clear(boolean keepSticky) {
        for (Object item : items) {
            if (item instanceof Buffer buffer) {
                buffer.close();
            }
        }
        items.removeIf(item -> !(keepSticky && item instanceof Event event && event.survivesFlush()));
        bytes = 0;
        buffers = 0;
    }
}
