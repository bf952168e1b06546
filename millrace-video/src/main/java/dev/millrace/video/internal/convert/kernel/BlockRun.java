package dev.millrace.video.internal.convert.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link Taps} arranged for vectors, as runs of equal blocks. A block is some outputs whose inputs for a few taps lie
 * within two vectors, so each tap is one permutation, with no gather. At the usual ratios blocks repeat, and their
 * weights stay in registers. The runs are linked, not indexed, which leaves enough registers for the inner loop.
 */
final class BlockRun {
    final int input;
    final int inputStep;
    final int output;
    final int outputStep;
    final int end;
    /** Which lane of the input each output starts from. */
    final int[] indexes;
    /** A vector for each tap. */
    final float[] weights;

    @Nullable
    BlockRun next;

    private BlockRun(Taps taps, int lanes, int output, int size, int end) {
        this.output = output;
        this.end = end;
        outputStep = size;
        input = taps.firsts[output];
        inputStep = end > output + size ? taps.firsts[output + size] - input : 0;
        indexes = new int[lanes];
        weights = new float[lanes * taps.widest];
        for (int lane = 0; lane < size; lane++) {
            indexes[lane] = taps.firsts[output + lane] - input;
            for (int tap = 0; tap < taps.widest; tap++) {
                weights[tap * lanes + lane] = taps.weight(output + lane, tap);
            }
        }
    }

    /** The first run, of taps with at least one output. */
    static BlockRun arrange(Taps taps, int lanes) {
        BlockRun first = from(0, taps, lanes);
        for (BlockRun last = first; last.end < taps.outputs(); last = last.next) {
            last.next = from(last.end, taps, lanes);
        }
        return first;
    }

    /** Takes the longest block that fits, or a somewhat shorter one if that repeats. */
    private static BlockRun from(int output, Taps taps, int lanes) {
        int input = taps.firsts[output];
        int longest = 1;
        while (longest < lanes
                && output + longest < taps.outputs()
                && taps.firsts[output + longest] >= input
                && taps.firsts[output + longest] + taps.tapsPerLoad() <= input + 2 * lanes) {
            longest++;
        }
        for (int size = longest; 3 * size >= 2 * longest; size--) {
            int end = output + size;
            while (end + size <= taps.outputs() && repeats(taps, output, end, size)) {
                end += size;
            }
            if (end > output + size) {
                return new BlockRun(taps, lanes, output, size, end);
            }
        }
        return new BlockRun(taps, lanes, output, longest, output + longest);
    }

    /** Whether the block at {@code next} is the one before it, moved as far as the second block is from the first. */
    private static boolean repeats(Taps taps, int first, int next, int size) {
        int step = taps.firsts[first + size] - taps.firsts[first];
        for (int i = next; i < next + size; i++) {
            if (taps.firsts[i] - taps.firsts[i - size] != step) {
                return false;
            }
        }
        int length = size * taps.widest;
        int from = next * taps.widest;
        return Arrays.equals(taps.weights, from - length, from, taps.weights, from, from + length);
    }
}
