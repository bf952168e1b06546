package dev.millrace.video.internal.convert.pass;

import java.lang.foreign.MemorySegment;

/** Makes rows of stored samples on demand, for one thread. */
interface ByteRows {
    /** Row {@code y}, counted from the top of the rectangle. It is valid until the next call. */
    byte[] row(int y);

    /** Makes row {@code y} in place, with nothing written past its end; false if it must come from {@link #row}. */
    default boolean tryStore(int y, MemorySegment plane, long offset) {
        return false;
    }
}
