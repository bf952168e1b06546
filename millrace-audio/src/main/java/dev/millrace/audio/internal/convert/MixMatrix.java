package dev.millrace.audio.internal.convert;

import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;

/** Reads the value of the {@code mix-matrix} property. */
final class MixMatrix {
    private MixMatrix() {}

    static ValueArray parse(String text) {
        if (Structure.parseValue(text) instanceof ValueArray rows) {
            return rows;
        }
        throw new IllegalArgumentException("write it as rows of numbers, such as <<0.5, 0.5>>");
    }

    static double[][] weights(ValueArray rows) {
        double[][] weights = new double[rows.values().size()][];
        for (int out = 0; out < weights.length; out++) {
            if (!(rows.values().get(out) instanceof ValueArray row)
                    || row.values().isEmpty()
                    || !row.values().stream().allMatch(Number.class::isInstance)
                    || (out > 0 && row.values().size() != weights[0].length)) {
                throw new IllegalArgumentException(
                        "write it as rows of numbers, all of one length, such as <<0.5, 0.5>>");
            }
            weights[out] = row.values().stream()
                    .mapToDouble(value -> ((Number) value).doubleValue())
                    .toArray();
        }
        return weights;
    }
}
