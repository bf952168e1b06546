package dev.millrace.video.internal.convert.kernel;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Where {@link RowKernels#yuvToRgb} writes: straight into a frame, or else into a row of its own. It writes so much
 * that a copy would cost half as much again. The other kernels gain nothing from segments, whose bounds the compiler
 * checks at every step. For one thread.
 */
public final class PixelRow {
    /** The plain twin works here first, as segments are slow until they are compiled. */
    final byte[] array;

    /** Always off the heap, so that the vector twin is compiled for one kind of segment. */
    MemorySegment bytes;

    long start;
    private final MemorySegment own;

    /** Room for two halves of {@code half} pixels. */
    public PixelRow(int half) {
        array = Rows.bytes(8 * half);
        own = Arena.ofAuto().allocate(array.length, 64);
        bytes = own;
        // No kernel writes a spare byte that leads the row.
        own.fill((byte) 0xFF);
    }

    public static boolean canLieIn(MemorySegment plane) {
        return plane.isNative() && !plane.isMapped();
    }

    /** Until {@link #leaveFrame()}, pixels go to a plane that it {@link #canLieIn}. */
    public void lieIn(MemorySegment plane, long offset) {
        // Storing a reference dirties the collector's card table, which the threads would then fight over.
        if (!bytes.equals(plane)) {
            bytes = plane;
        }
        start = offset;
    }

    public void leaveFrame() {
        lieIn(own, 0);
    }

    /** Copies the start of its own row to a plane. */
    public void copyTo(MemorySegment plane, long offset, int length) {
        MemorySegment.copy(own, 0, plane, offset, length);
    }

    /** What was written to its own row. */
    public byte[] toArray() {
        MemorySegment.copy(own, ValueLayout.JAVA_BYTE, 0, array, 0, array.length);
        return array;
    }
}
