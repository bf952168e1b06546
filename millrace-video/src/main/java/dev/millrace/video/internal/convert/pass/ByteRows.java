package dev.millrace.video.internal.convert.pass;

/** Makes rows of stored samples on demand, for one thread. */
interface ByteRows {
    /** Row {@code y}, counted from the top of the rectangle. It is valid until the next call. */
    byte[] row(int y);
}
