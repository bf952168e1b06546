package dev.millrace.video.internal.convert.kernel;

/**
 * The loops over rows, which come from {@link Rows}. Words are two bytes, low one first. A kernel may spoil the slack
 * after its output. Results are rounded to nearest and clamped, and both twins give the same bits.
 */
public interface RowKernels {
    /** Bytes to floats. */
    void widen(byte[] a, float[] out, int count);

    /** The weighted sum of two rows of bytes. */
    void blend2(byte[] a, float wa, byte[] b, float wb, float[] out, int count);

    /** The weighted sum of three rows of bytes. */
    void blend3(byte[] a, float wa, byte[] b, float wb, byte[] c, float wc, float[] out, int count);

    /** Adds the weighted sum of two rows of bytes to {@code out}. */
    void add2(byte[] a, float wa, byte[] b, float wb, float[] out, int count);

    /** The weighted sum of two rows of words, plus {@code keep} times what {@code out} holds. */
    void blendWords(byte[] a, float wa, byte[] b, float wb, float keep, float[] out, int count);

    /** Must come before this twin filters with the taps. It is a call of its own to keep the compiled filters small. */
    void prepare(Taps taps);

    /** Filters along a row with two taps. */
    void filter2(float[] in, Taps taps, float[] out);

    /** Filters along a row with three taps. */
    void filter3(float[] in, Taps taps, float[] out);

    /** Filters along a row with four taps. */
    void filter4(float[] in, Taps taps, float[] out);

    /** Filters along a row with six taps. */
    void filter6(float[] in, Taps taps, float[] out);

    /** Filters along a row with any multiple of four taps. */
    void filter(float[] in, Taps taps, float[] out);

    /** Floats to bytes. */
    void narrow(float[] a, float gain, float offset, byte[] out, int count);

    /** A mix of three rows to bytes. */
    void mixToBytes(float[] a, float[] b, float[] c, Mix mix, byte[] out, int count);

    /** A mix of three rows to words, clamped to {@code max} and then shifted left. */
    void mixToWords(float[] a, float[] b, float[] c, Mix mix, int max, int shift, byte[] out, int count);

    /** Three mixes of three rows to pixels of four bytes. */
    void pack(float[] a, float[] b, float[] c, Packing packing, byte[] out, int count);

    /** What a row of chroma adds to each colour, from index 1 of each section; see {@link YuvToRgb}. */
    void chromaTerms(byte[] p, byte[] q, YuvToRgb plan, int[] terms, int half);

    /** Pixels of four bytes from luma and the terms of the chroma rows above and below; see {@link YuvToRgb}. */
    void yuvToRgb(byte[] y, int[] above, int weight, int[] below, YuvToRgb plan, PixelRow out, int half);

    /** Like {@link #shuffle}, on the pixels that {@link #yuvToRgb} has left in a row's own bytes. */
    void shufflePixels(PixelRow in, ByteMap map, byte[] out, int groups);

    /** Rearranges groups of bytes; those with no source become 255. */
    void shuffle(byte[] in, int from, ByteMap map, byte[] out, int groups);

    /** Rearranges groups of bytes; those with no source keep their value. The output step is 2 or 4, and the larger. */
    void weave(byte[] in, ByteMap map, byte[] out, int at, int groups);
}
