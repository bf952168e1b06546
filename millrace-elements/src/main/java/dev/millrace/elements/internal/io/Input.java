package dev.millrace.elements.internal.io;

import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where a source gets its bytes. One thread at a time reads; any may call the other methods. */
interface Input {
    /** Up to {@code size} bytes in a buffer that the caller owns, or null at the end. */
    @Nullable
    Buffer read(long offset, int size, Account account) throws IOException;

    boolean isSeekable();

    /** The number of bytes, or -1 if it is unknown. */
    long length();

    /** Makes a waiting read look whether it should give up. */
    void wake();

    /** The run is over. Gives true if the input holds bytes, or a place, that the next run needs. */
    boolean stop() throws IOException;
}
