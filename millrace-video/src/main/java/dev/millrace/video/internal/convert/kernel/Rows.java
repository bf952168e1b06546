package dev.millrace.video.internal.convert.kernel;

/** Makes the arrays that kernels work on. Each has slack at its end, so vector loops run over and need no tail. */
public final class Rows {
    /** Two of the widest vectors, in bytes. */
    private static final int SLACK = 128;

    /** Adding this to a float below 2^22 rounds it, and leaves the integer in the low bits. */
    static final float ROUNDER = 12_582_912f;

    /** The bits of {@link #ROUNDER}, which stand for zero. */
    static final int ZERO_BITS = 0x4B40_0000;

    private Rows() {}

    public static byte[] bytes(int length) {
        return new byte[length + SLACK];
    }

    public static float[] floats(int length) {
        return new float[length + SLACK / Float.BYTES];
    }
}
