package dev.millrace.elements.internal.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** Where a sink puts its bytes. Used by one thread at a time, except {@link #wake()}. */
interface Output {
    /** Writes the parts in order, or keeps a copy for later. */
    void write(List<MemorySegment> parts) throws IOException;

    /** Hands everything that was kept to the system. */
    void writeOut() throws IOException;

    /** Like {@link #writeOut()}, and an output that has had no bytes is made empty. */
    void finish() throws IOException;

    boolean isSeekable();

    /** Where the next byte goes. */
    long position();

    /** Moves the position, if the output is seekable. */
    void moveTo(long position) throws IOException;

    /** A flush has made what was written obsolete; a seekable output is written anew. */
    void startOver() throws IOException;

    /** Makes a waiting write look whether it should give up. */
    void wake();

    /** Writes what was kept, and lets go. */
    void close() throws IOException;
}
