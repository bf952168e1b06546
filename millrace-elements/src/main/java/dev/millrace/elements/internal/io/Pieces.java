package dev.millrace.elements.internal.io;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** The bytes of some buffers, memory by memory, mapped so that they can be written with no copy. */
final class Pieces implements AutoCloseable {
    private final List<Mapping> mappings = new ArrayList<>(2);
    private final List<MemorySegment> segments = new ArrayList<>(2);

    /** Borrows a buffer until this is closed. */
    void add(Buffer buffer) {
        for (Memory memory : buffer.memories()) {
            Mapping mapping = memory.retain().makeMapped(MapMode.READ);
            mappings.add(mapping);
            segments.add(mapping.segment());
        }
    }

    List<MemorySegment> segments() {
        return segments;
    }

    @Override
    public void close() {
        mappings.forEach(Mapping::close);
    }
}
