package dev.millrace.memory;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Access to the bytes of a {@link Memory}, which it keeps from being freed. Use and close it on the thread that made
 * it; other threads make their own. Do not keep the segment past {@link #close()}: it would then throw or show other
 * data, though it cannot crash the JVM.
 */
public final class Mapping implements AutoCloseable {
    private final Memory memory;
    private final Storage.View view;
    private final MapMode mode;
    private final long offset;
    private final long size;
    private boolean ownsMemory;
    private final AtomicBoolean closed = new AtomicBoolean();

    Mapping(Memory memory, MapMode mode, Storage.View view) {
        this.memory = memory;
        this.view = view;
        this.mode = mode;
        this.offset = memory.offset();
        this.size = memory.size();
    }

    Mapping owning() {
        ownsMemory = true;
        return this;
    }

    /** The bytes of the window; read-only unless mapped for writing. */
    public MemorySegment segment() {
        checkOpen();
        MemorySegment window = view.segment().asSlice(offset, size);
        return mode.includes(MapMode.WRITE) ? window : window.asReadOnly();
    }

    /** The memory that is mapped. Borrowed. */
    public Memory memory() {
        checkOpen();
        return memory;
    }

    private void checkOpen() {
        if (closed.getPlain()) {
            throw new IllegalStateException("this mapping is closed; use its bytes inside the try block, or copy them");
        }
    }

    /** Ends the access. Closing again does nothing. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            view.unmap();
        } catch (RuntimeException e) {
            // The bytes may still be reachable, so they stay pinned.
            closed.set(false);
            throw e;
        }
        memory.endMapping();
        if (ownsMemory) {
            memory.close();
        }
    }
}
