package dev.millrace.video.internal.convert.kernel;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * {@link Taps} arranged for vectors. A block is a run of outputs whose first inputs lie within one vector, so each tap
 * is one load and one permutation, with no gather. Equal blocks share a table, which keeps the usual ratios in cache.
 */
final class LaneTaps {
    /** For each block: its first input, its first output, and where its table starts. */
    final int[] blocks;

    /** A table is one vector of lane indexes, then the bits of one vector of weights for each tap. */
    final int[] tables;

    LaneTaps(Taps taps, int lanes) {
        int tableSize = (taps.widest + 1) * lanes;
        Map<IntBuffer, Integer> known = new LinkedHashMap<>();
        int[] found = new int[3 * taps.outputs()];
        int length = 0;
        int output = 0;
        while (output < taps.outputs()) {
            int base = taps.firsts[output];
            found[length++] = base;
            found[length++] = output;
            int[] table = new int[tableSize];
            for (int lane = 0; lane < lanes && output < taps.outputs(); lane++, output++) {
                int index = taps.firsts[output] - base;
                if (index < 0 || index >= lanes) {
                    break;
                }
                table[lane] = index;
                for (int tap = 0; tap < taps.widest; tap++) {
                    table[(tap + 1) * lanes + lane] = Float.floatToRawIntBits(taps.weight(output, tap));
                }
            }
            int next = known.size() * tableSize;
            found[length++] = Objects.requireNonNullElse(known.putIfAbsent(IntBuffer.wrap(table), next), next);
        }
        blocks = Arrays.copyOf(found, length);
        IntBuffer all = IntBuffer.allocate(known.size() * tableSize);
        for (IntBuffer table : known.keySet()) {
            all.put(table.duplicate());
        }
        tables = arrayOf(all);
    }

    private static int[] arrayOf(IntBuffer filled) {
        int[] values = new int[filled.capacity()];
        filled.get(0, values);
        return values;
    }
}
