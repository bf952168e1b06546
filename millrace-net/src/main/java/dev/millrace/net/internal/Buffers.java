package dev.millrace.net.internal;

import dev.millrace.graph.Element;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import java.lang.foreign.MemorySegment;

/** Allocation on an element's account. The caller owns what it gets. */
public final class Buffers {
    private Buffers() {}

    public static Buffer allocate(Element owner, long size) {
        return Buffer.of(Allocators.getDefault().allocate(size, AllocationParams.DEFAULT, owner.account()));
    }

    public static Buffer copyOf(Element owner, MemorySegment bytes) {
        Buffer buffer = allocate(owner, bytes.byteSize());
        buffer.fill(0, bytes);
        return buffer;
    }

    public static Buffer copyOf(Element owner, byte[] bytes) {
        return copyOf(owner, MemorySegment.ofArray(bytes));
    }
}
