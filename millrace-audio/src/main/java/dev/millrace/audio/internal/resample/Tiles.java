package dev.millrace.audio.internal.resample;

/** The weights of a period of output, cut into tiles of a kernel's width. Immutable. */
final class Tiles {
    /** The widest kernel that margins leave room for: 2048 bits. */
    static final int WIDEST = 64;

    static final int NARROWEST = 2;

    final int width;

    /** Output and input frames after which the weights repeat. */
    final int outputPeriod;

    final int inputPeriod;

    /** By tile: its first output frame, its first input frame less the filter's first half, and its weights. */
    final int[] firstOutput;

    final int[] firstInput;
    final float[][] weights;

    /** {@code phases} has the filter's weights for each phase. */
    Tiles(float[][] phases, Ratio ratio, int width) {
        int repeats = repeats(ratio.up(), width);
        int taps = phases[0].length;
        this.width = width;
        outputPeriod = ratio.up() * repeats;
        inputPeriod = ratio.down() * repeats;
        int count = Math.ceilDiv(outputPeriod, width);
        firstOutput = new int[count];
        firstInput = new int[count];
        weights = new float[count][];
        for (int tile = 0; tile < count; tile++) {
            // The last tile overlaps the one before rather than reach into the next period.
            int first = Math.min(tile * width, outputPeriod - width);
            firstOutput[tile] = first;
            firstInput[tile] = (int) ratio.inputAt(first);
            weights[tile] = new float[(taps + (int) ratio.inputAt(first + width - 1) - firstInput[tile]) * width];
            for (int lane = 0; lane < width; lane++) {
                int delay = (int) ratio.inputAt(first + lane) - firstInput[tile];
                float[] phase = phases[ratio.phaseAt(first + lane)];
                for (int tap = 0; tap < taps; tap++) {
                    weights[tile][(delay + tap) * width + lane] = phase[tap];
                }
            }
        }
    }

    /** The fewest periods of the ratio that fill whole tiles with at most an eighth to spare. */
    private static int repeats(int up, int width) {
        int repeats = Math.ceilDiv(width, up);
        while (Math.floorMod(-up * repeats, width) * 8 > up * repeats) {
            repeats++;
        }
        return repeats;
    }
}
