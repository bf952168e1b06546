package dev.millrace.video.internal.convert.kernel;

/** The arithmetic on single samples in the plain kernels. */
final class Samples {
    private static final int LEVELS = 2048;
    /** Code values with a bias of 512, clamped; a look-up is quicker than two comparisons. */
    private static final byte[] CLAMPED = new byte[LEVELS];

    static {
        for (int level = 0; level < LEVELS; level++) {
            CLAMPED[level] = (byte) Math.clamp(level - 512L, 0, 0xFF);
        }
    }

    private Samples() {}

    static int word(byte[] row, int index) {
        return (row[2 * index] & 0xFF) | (row[2 * index + 1] & 0xFF) << 8;
    }

    static int rounded(float value, int max) {
        int bits = Float.floatToRawIntBits(value + Rows.ROUNDER);
        return Math.min(Math.max(bits, Rows.ZERO_BITS), Rows.ZERO_BITS + max);
    }

    static void putPixel(float first, float second, float third, Packing packing, byte[] out, int index) {
        int pixel = (rounded(first, 0xFF) << packing.firstShift)
                + (rounded(second, 0xFF) << packing.secondShift)
                + (rounded(third, 0xFF) << packing.thirdShift)
                + packing.correction;
        out[4 * index] = (byte) pixel;
        out[4 * index + 1] = (byte) (pixel >> 8);
        out[4 * index + 2] = (byte) (pixel >> 16);
        out[4 * index + 3] = (byte) (pixel >> 24);
    }

    /** Adds 2048 to two signed words of 12 bits. */
    static int biased(int terms) {
        return (terms & 0x0FFF_0FFF) ^ 0x0800_0800;
    }

    static byte level(byte luma, int gain, int biasedChroma) {
        return CLAMPED[((((luma & 0xFF) * gain) >> 1) + biasedChroma) >> 6 & (LEVELS - 1)];
    }

    static int highWords(int left, int right) {
        return left >>> 16 | (right & 0xFFFF_0000);
    }
}
