package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A change of transfer function or primaries, which goes through linear light. Immutable. */
public final class Recoloring {
    private static final int STEPS = 4096;

    private final float[] toLight = new float[STEPS + 2];
    /** Indexed by the fourth root of light, as transfer functions are steep near black. */
    private final float[] fromLight = new float[STEPS + 2];

    private final Affine primaries;

    /** The functions rise, and take a signal from 0 to 1 to light; the matrices take light to CIE XYZ. */
    public Recoloring(
            DoubleUnaryOperator sourceLight,
            Affine sourcePrimaries,
            DoubleUnaryOperator targetLight,
            Affine targetPrimaries) {
        primaries = sourcePrimaries.then(targetPrimaries.inverse());
        for (int i = 0; i < toLight.length; i++) {
            double position = Math.min(1, (double) i / STEPS);
            toLight[i] = (float) sourceLight.applyAsDouble(position);
            fromLight[i] = (float) solve(targetLight, Math.pow(position, 4));
        }
    }

    /** The target's R'G'B' from 0 to 1, for rows that {@code toRgb} takes to the source's. */
    List<FloatRows> apply(List<FloatRows> source, Affine toRgb, int width) {
        List<FloatRows> light = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            light.add(new LookedUp(source, toRgb.row(i), toLight, false, width));
        }
        List<FloatRows> signal = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            signal.add(new LookedUp(light, primaries.row(i), fromLight, true, width));
        }
        return signal;
    }

    private static double solve(DoubleUnaryOperator rising, double value) {
        double low = 0;
        for (double step = 0.5; step > 1e-6; step /= 2) {
            low += rising.applyAsDouble(low + step) < value ? step : 0;
        }
        return low;
    }

    private static final class LookedUp implements FloatRows {
        private final List<FloatRows> inputs;
        private final Mix mix;
        private final float[] table;
        private final boolean byRoot;
        private final int width;
        private final float[] out;

        LookedUp(List<FloatRows> inputs, Mix mix, float[] table, boolean byRoot, int width) {
            this.inputs = inputs;
            this.mix = mix;
            this.table = table;
            this.byRoot = byRoot;
            this.width = width;
            this.out = Rows.floats(width);
        }

        @Override
        public float[] row(int y) {
            float[] a = inputs.get(0).row(y);
            float[] b = inputs.get(1).row(y);
            float[] c = inputs.get(2).row(y);
            for (int i = 0; i < width; i++) {
                float value = Math.clamp(mix.apply(a[i], b[i], c[i]), 0f, 1f);
                float position = STEPS * (byRoot ? (float) Math.sqrt(Math.sqrt(value)) : value);
                int below = (int) position;
                out[i] = table[below] + (table[below + 1] - table[below]) * (position - below);
            }
            return out;
        }
    }
}
