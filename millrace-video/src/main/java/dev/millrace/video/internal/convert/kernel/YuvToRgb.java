package dev.millrace.video.internal.convert.kernel;

import java.util.List;

/**
 * The constants for YUV with chroma of half the width to RGB, in 16-bit lanes. Immutable.
 *
 * <p>A row is cut in two halves, and each 32-bit lane holds a pixel of the left half in its low word and one of the
 * right half in its high word. So chroma is doubled by permuting 32-bit lanes and pixels are put together by shifts,
 * both of which are quick on every processor. What chroma adds to each colour, its terms, is worked out once for each
 * row of chroma, in quarters of a code value; interpolating multiplies that by 16. Colours are numbered in the order of
 * their bytes: the first depends on the chroma component P, the last on Q, and the middle one on both.
 */
public final class YuvToRgb {
    /** White, with six bits of fraction. */
    static final short MAX = (256 << 6) - 1;

    static final int[] OWN = {1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8};

    private static final int LANES = OWN.length;
    private static final int TERM_SCALE = 4 << 16;

    final short lumaWeight;
    final int firstWeight;
    final int firstOffset;
    final int middleWeightP;
    final int middleWeightQ;
    final int middleOffset;
    final int lastWeight;
    final int lastOffset;
    /** A pixel takes this many parts of its own chroma sample and one part of the other. */
    final short ownWeight;

    final int[] other = OWN.clone();
    final int rowWeights;
    final int lead;

    /**
     * {@code mixes} take luma, P and Q to the colours, which start at byte {@code lead} of a pixel. Unless it
     * {@code interpolates}, chroma is repeated across.
     */
    public YuvToRgb(List<Mix> mixes, int lead, boolean cosited, boolean interpolates) {
        this.lead = lead;
        float gain = mixes.getFirst().a();
        lumaWeight = (short) Math.round(gain * 128);
        // Half a code value rounds the result, an eighth rounds the term, and the rest centres the luma weight's error.
        float bias = 0.5f + 0.125f + (gain * 128 - lumaWeight);
        firstWeight = Math.round(mixes.get(0).b() * TERM_SCALE);
        firstOffset = Math.round((mixes.get(0).offset() + bias) * TERM_SCALE);
        middleWeightP = Math.round(mixes.get(1).b() * TERM_SCALE);
        middleWeightQ = Math.round(mixes.get(1).c() * TERM_SCALE);
        middleOffset = Math.round((mixes.get(1).offset() + bias) * TERM_SCALE);
        lastWeight = Math.round(mixes.get(2).c() * TERM_SCALE);
        lastOffset = Math.round((mixes.get(2).offset() + bias) * TERM_SCALE);
        ownWeight = (short) (cosited ? 1 : 3);
        rowWeights = 16 / (ownWeight + 1);
        for (int lane = 0; interpolates && lane < LANES; lane++) {
            other[lane] += lane % 2 == 1 ? 1 : cosited ? 0 : -1;
        }
    }

    /** Whether the mixes have this form, fit in 16 bits, and come out within a quarter of a code value. */
    public static boolean canHold(List<Mix> mixes) {
        float gain = mixes.getFirst().a();
        boolean holds = mixes.get(0).c() == 0
                && mixes.get(2).b() == 0
                && gain > 0
                && gain < 2
                && Math.abs(gain * 128 - Math.round(gain * 128)) < 0.1;
        for (Mix mix : mixes) {
            float least = mix.apply(0, mix.b() < 0 ? 255 : 0, mix.c() < 0 ? 255 : 0);
            holds &=
                    mix.a() == gain && least > -500 && mix.apply(0, mix.b() > 0 ? 255 : 0, mix.c() > 0 ? 255 : 0) < 500;
        }
        return holds;
    }

    /** The pixels in each half of a row: whole vectors, so that the left half does not run over into the right. */
    public static int half(int width) {
        return Math.ceilDiv(width, 2 * LANES) * LANES;
    }

    /** Whether the kernel writes just the bytes of a row of this width, and none after them. */
    public boolean endsExactly(int width) {
        return lead == 0 && 2 * half(width) == width;
    }

    /** An array for the terms of a row, with a section for each colour. */
    public static int[] newTerms(int half) {
        return new int[3 * section(half)];
    }

    /** Gives the first sample of each half its neighbour to the left, at index 0 of each section. */
    public static void joinHalves(int[] terms, int half) {
        for (int start = 0; start < terms.length; start += section(half)) {
            terms[start] = (terms[start + 1] & 0xFFFF) | terms[start + half / 2] << 16;
        }
    }

    /** What the weights of the chroma rows above and below a pixel add up to. */
    public int rowWeights() {
        return rowWeights;
    }

    static int section(int half) {
        return half / 2 + 2 * LANES;
    }
}
