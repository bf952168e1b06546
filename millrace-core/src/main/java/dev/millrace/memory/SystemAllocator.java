package dev.millrace.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Off-heap memory from arenas, so that a stale segment can never reach freed bytes. Closing a shared arena stops every
 * thread, so freed blocks are kept for reuse, within a small bound, and little ones are left to the garbage collector.
 */
final class SystemAllocator implements Allocator {
    private static final long ALIGNMENT = 64;
    private static final long LARGE = 64 << 10;
    private static final long MOST_CACHED = 12 << 20;

    // Guarded by this. In order of use, so that the size that was needed longest ago goes first.
    private final Map<Long, Deque<Chunk>> cache = new LinkedHashMap<>(16, 0.75f, true);
    private long cachedBytes;

    private record Chunk(Arena arena, MemorySegment bytes) {}

    private final class Lease implements Storage, Storage.View {
        private final Chunk chunk;
        private final MemorySegment segment;

        Lease(Chunk chunk, long size) {
            this.chunk = chunk;
            this.segment = chunk.bytes.asSlice(0, size);
        }

        @Override
        public long size() {
            return segment.byteSize();
        }

        @Override
        public Storage.View map(MapMode mode) {
            return this;
        }

        @Override
        public MemorySegment segment() {
            return segment;
        }

        @Override
        public void free() {
            for (Chunk surplus = keep(chunk); surplus != null; surplus = evict()) {
                discard(surplus);
            }
        }
    }

    @Override
    public String type() {
        return "SystemMemory";
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // The arena is closed when its chunk leaves the cache.
    public Storage newStorage(long size, long alignment) {
        long grain = Math.clamp(Long.highestOneBit(size) / 4, ALIGNMENT, LARGE);
        long rounded = Math.max(1, Math.ceilDiv(size, grain)) * grain;
        Chunk chunk = alignment <= ALIGNMENT ? take(rounded) : null;
        if (chunk != null) {
            Lease lease = new Lease(chunk, size);
            lease.segment.fill((byte) 0);
            return lease;
        }
        Arena arena = rounded < LARGE ? Arena.ofAuto() : Arena.ofShared();
        return new Lease(new Chunk(arena, arena.allocate(rounded, Math.max(alignment, ALIGNMENT))), size);
    }

    private synchronized @Nullable Chunk take(long size) {
        Deque<Chunk> chunks = cache.get(size);
        Chunk chunk = chunks == null ? null : chunks.pollLast();
        cachedBytes -= chunk == null ? 0 : size;
        return chunk;
    }

    /** Caches the chunk, and gives one that has to go instead, if any. */
    private synchronized @Nullable Chunk keep(Chunk chunk) {
        long size = chunk.bytes.byteSize();
        if (size > MOST_CACHED) {
            return chunk;
        }
        cache.computeIfAbsent(size, _ -> new ArrayDeque<>()).addLast(chunk);
        cachedBytes += size;
        return evict();
    }

    private synchronized @Nullable Chunk evict() {
        while (cachedBytes > MOST_CACHED) {
            Iterator<Deque<Chunk>> eldest = cache.values().iterator();
            Chunk chunk = eldest.next().pollFirst();
            if (chunk != null) {
                cachedBytes -= chunk.bytes.byteSize();
                return chunk;
            }
            eldest.remove();
        }
        return null;
    }

    private static void discard(Chunk chunk) {
        if (chunk.bytes.byteSize() >= LARGE) {
            chunk.arena.close();
        }
    }
}
