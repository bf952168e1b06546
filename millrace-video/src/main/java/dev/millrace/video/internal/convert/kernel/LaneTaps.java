package dev.millrace.video.internal.convert.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Taps} arranged for vectors. A block is some outputs whose first inputs lie within one vector, so each tap is
 * one load and one permutation, with no gather. At the usual ratios blocks repeat, and their weights stay in registers.
 */
final class LaneTaps {
    /**
     * Equal blocks, one after another.
     *
     * @param input the first input of the first block
     * @param inputStep inputs from one block to the next
     * @param output the first output
     * @param outputStep outputs in a block
     * @param end the output after the last
     * @param indexesAt where in {@link #indexes} the block's vector is
     * @param weightsAt where in {@link #weights} its vectors start
     */
    record Run(int input, int inputStep, int output, int outputStep, int end, int indexesAt, int weightsAt) {}

    final Run[] runs;

    /** For each run, a vector that says which lane of the input each output starts from. */
    final int[] indexes;

    /** For each run, a vector for each tap. */
    final float[] weights;

    LaneTaps(Taps taps, int lanes) {
        List<Run> found = new ArrayList<>();
        for (int output = 0; output < taps.outputs(); output = found.getLast().end) {
            found.add(runFrom(output, taps, lanes, found.size()));
        }
        runs = found.toArray(new Run[0]);
        indexes = new int[runs.length * lanes];
        weights = new float[indexes.length * taps.widest];
        for (Run run : runs) {
            for (int lane = 0; lane < run.outputStep; lane++) {
                indexes[run.indexesAt + lane] = taps.firsts[run.output + lane] - run.input;
                for (int tap = 0; tap < taps.widest; tap++) {
                    weights[run.weightsAt + tap * lanes + lane] = taps.weight(run.output + lane, tap);
                }
            }
        }
    }

    /** Takes the longest block that fits, or a somewhat shorter one if that repeats. */
    private static Run runFrom(int output, Taps taps, int lanes, int number) {
        int input = taps.firsts[output];
        int longest = 1;
        while (longest < lanes
                && output + longest < taps.outputs()
                && taps.firsts[output + longest] >= input
                && taps.firsts[output + longest] < input + lanes) {
            longest++;
        }
        int at = number * lanes;
        for (int size = longest; 3 * size >= 2 * longest; size--) {
            int end = output + size;
            while (end + size <= taps.outputs() && repeats(taps, output, end, size)) {
                end += size;
            }
            if (end > output + size) {
                return new Run(input, taps.firsts[output + size] - input, output, size, end, at, at * taps.widest);
            }
        }
        return new Run(input, 0, output, longest, output + longest, at, at * taps.widest);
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
