package dev.millrace.memory;

import java.lang.foreign.MemorySegment;

/**
 * The bytes behind a {@link Memory}; what the author of an {@link Allocator} implements. Any thread may call it, and
 * several may hold views at once.
 */
public interface Storage {
    /** The size in bytes, which never changes. */
    long size();

    /**
     * Gives access to all the bytes. If {@link #free()} would leave the segment dangling, tie the segment to an arena
     * that the view closes.
     */
    View map(MapMode mode);

    /** Called exactly once, after the last view has been closed. */
    void free();

    /** One access to a storage. */
    @FunctionalInterface
    interface View {
        /** All the bytes, valid until {@link #unmap()}. */
        MemorySegment segment();

        /** Ends the access. */
        default void unmap() {}
    }
}
