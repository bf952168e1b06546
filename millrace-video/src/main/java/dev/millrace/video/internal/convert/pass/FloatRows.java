package dev.millrace.video.internal.convert.pass;

/** Makes rows of samples on demand, for one thread. */
interface FloatRows {
    /** Row {@code y}, counted from the top of the target's rectangle. It is valid until the next call. */
    float[] row(int y);
}
