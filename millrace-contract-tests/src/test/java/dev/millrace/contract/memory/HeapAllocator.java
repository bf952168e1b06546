package dev.millrace.contract.memory;

import dev.millrace.memory.Allocator;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Storage;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A user's allocator, which notes how its storage is used. */
final class HeapAllocator implements Allocator {
    final List<MapMode> mappings = new CopyOnWriteArrayList<>();
    final AtomicInteger freed = new AtomicInteger();

    @Override
    public String type() {
        return "Heap";
    }

    @Override
    public Storage newStorage(long size, long alignment) {
        MemorySegment bytes = MemorySegment.ofArray(new byte[(int) size]);
        return new Storage() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public View map(MapMode mode) {
                mappings.add(mode);
                return () -> bytes;
            }

            @Override
            public void free() {
                freed.incrementAndGet();
            }
        };
    }
}
