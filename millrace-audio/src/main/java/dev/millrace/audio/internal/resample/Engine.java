package dev.millrace.audio.internal.resample;

import java.lang.foreign.MemorySegment;

/** Keeps recent input and filters it. Frames are numbered from the last reset; input before frame 0 is silence. */
interface Engine {
    /** Adds frames from a whole buffer's bytes. */
    void append(MemorySegment source, int first, int frames);

    void appendSilence(int frames);

    /** Writes output frames from number {@code next} on into a whole buffer's bytes, and forgets what only they needed. */
    void emit(long next, int frames, MemorySegment target, int first);

    void reset();

    /** About how much of the heap it takes. */
    long heapBytes();
}
