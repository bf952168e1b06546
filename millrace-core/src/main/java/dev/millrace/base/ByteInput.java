package dev.millrace.base;

import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.Stamp;
import dev.millrace.graph.Element;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.wait.FlushingException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The input of a {@link Demuxer} as a blocking stream of bytes, whether upstream pushes or is pulled from. Use it only
 * in the demuxer's hooks, on its thread. Any call may throw {@link FlushingException}, which must be let through.
 */
public final class ByteInput {
    /** The most that is pulled at once. */
    static final int LARGEST_PULL = 256 << 10;

    private static final int SMALLEST_PULL = 32 << 10;
    /** Reading past this much is cheaper than asking upstream to seek. */
    private static final int SHORT_SKIP = 256 << 10;

    private final SinkPad pad;
    private final Consumer<Event> events;
    final BufferQueue pushed;
    private final Deque<Buffer> chunks = new ArrayDeque<>();
    volatile boolean pulling;
    volatile boolean interrupted;
    volatile @Nullable Stamp ownSeek;
    volatile int largestRead;
    private long position;
    private long consumedOfFirst;
    private long available;
    private boolean exhausted;
    private boolean placeLost;

    ByteInput(Element owner, SinkPad pad, Consumer<Event> events) {
        this.pad = pad;
        this.events = events;
        this.pushed = new BufferQueue(owner);
        pushed.setLimit(new Level(16, 1 << 20, 0));
    }

    /** The offset of the next byte. */
    public long position() {
        return position;
    }

    /** The length of the whole input, or -1 if it is unknown. Any thread may ask. */
    public long size() {
        return pad.peerQuery(new DurationQuery(Format.BYTES)).orElse(-1L);
    }

    /** Whether {@link #seek} can go backwards. Any thread may ask. */
    public boolean isSeekable() {
        return pulling
                || pad.peerQuery(new SeekingQuery(Format.BYTES))
                        .filter(Seeking::seekable)
                        .isPresent();
    }

    /** Copies at least one byte and at most as many as fit, and gives the count, or -1 at the end. */
    public int read(MemorySegment target) {
        if (available == 0 && !fetch(target.byteSize())) {
            return -1;
        }
        long count = chunks.getFirst().extract(consumedOfFirst, target);
        drop(count);
        return (int) count;
    }

    /** The next {@code size} bytes without a copy, fewer only at the end, or null there. The caller owns the buffer. */
    public @Nullable Buffer read(int size) {
        Buffer buffer = view(size);
        if (buffer != null) {
            drop(buffer.size());
        }
        return buffer;
    }

    /** A copy of the next {@code size} bytes, fewer only at the end, without consuming them. */
    public byte[] peek(int size) {
        try (Buffer buffer = view(size)) {
            return buffer == null ? new byte[0] : buffer.toArray();
        }
    }

    /** The next {@code size} bytes, fewer only at the end. */
    public byte[] readBytes(int size) {
        byte[] bytes = peek(size);
        drop(bytes.length);
        return bytes;
    }

    /** Goes on from another offset; false if that lies behind and upstream cannot seek. Past the end, reads find none. */
    public boolean seek(long target) {
        long ahead = placeLost && isSeekable() ? -1 : target - position;
        if (ahead >= 0 && (ahead <= available || (!pulling && (ahead <= SHORT_SKIP || !isSeekable())))) {
            while (position < target && (available > 0 || fetch(0))) {
                drop(Math.min(available, target - position));
            }
            return true;
        } else if (target < 0 || (!pulling && !seekUpstream(target))) {
            return false;
        }
        restartAt(target);
        return true;
    }

    private boolean seekUpstream(long target) {
        SeekEvent event = new SeekEvent(Seek.to(Format.BYTES, target));
        ownSeek = event.stamp();
        boolean accepted =
                ScopedValue.where(Seeker.ASKER_IS_STOPPING, () -> interrupted).call(() -> pad.push(event));
        if (!accepted && (interrupted || pad.isFlushing())) {
            throw new FlushingException(pad + " is flushing");
        }
        return accepted;
    }

    void restartAt(long offset) {
        drop(available);
        position = offset;
        exhausted = false;
        placeLost = false;
    }

    /** Upstream goes on from somewhere else, which only the offset of its next buffer can tell. */
    void losePlace() {
        restartAt(0);
        placeLost = true;
    }

    private @Nullable Buffer view(int size) {
        largestRead = Math.max(largestRead, size);
        while (available < size) {
            if (!fetch(size - available)) {
                break;
            }
        }
        if (available == 0) {
            return null;
        }
        List<Memory> parts = new ArrayList<>();
        long skip = consumedOfFirst;
        long left = Math.min(size, available);
        for (Iterator<Buffer> all = chunks.iterator(); left > 0; skip = 0) {
            Buffer chunk = all.next();
            long count = Math.min(chunk.size() - skip, left);
            try (Buffer region = chunk.region(skip, count)) {
                region.memories().forEach(memory -> parts.add(memory.retain()));
            }
            left -= count;
        }
        return Buffer.of(parts.toArray(new Memory[0]));
    }

    private boolean fetch(long wanted) {
        while (!exhausted) {
            if (interrupted) {
                throw new FlushingException(pad + " is flushing");
            }
            Object item = pulling ? pull(wanted) : pushed.take();
            if (item instanceof Buffer buffer && buffer.size() > 0) {
                if (placeLost && available == 0 && buffer.offset() != Buffer.NO_OFFSET) {
                    restartAt(buffer.offset());
                }
                chunks.addLast(buffer);
                available += buffer.size();
                return true;
            } else if (item instanceof Buffer empty) {
                empty.close();
            } else if (item == null || item instanceof EosEvent) {
                exhausted = true;
            } else if (item instanceof Event event) {
                events.accept(event);
            }
        }
        return false;
    }

    /** One large read is pulled whole, so that it needs no merging, unless it is beyond all reason. */
    private @Nullable Buffer pull(long wanted) {
        return pad.pull(
                position + available,
                Math.clamp(wanted, SMALLEST_PULL, wanted == largestRead ? 64 << 20 : LARGEST_PULL));
    }

    private void drop(long count) {
        position += count;
        available -= count;
        consumedOfFirst += count;
        while (!chunks.isEmpty() && consumedOfFirst >= chunks.getFirst().size()) {
            try (Buffer first = chunks.removeFirst()) {
                consumedOfFirst -= first.size();
            }
        }
    }
}
