package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Mix;
import dev.millrace.video.internal.convert.kernel.Rows;
import java.util.Arrays;
import java.util.List;

/** Rounds a mix of rows to multiples of a step, and spreads the errors. Diffusion needs the rows in order from 0. */
final class DitheredRows implements FloatRows {
    private static final int BAYER_SIZE = 8;

    private final List<FloatRows> inputs;
    private final Mix mix;
    private final Options.Dither method;
    private final float step;
    private final float max;
    private final int width;
    private final float[] out;
    private final float[][] thresholds;
    // Errors owed to this row and the next, with a spare entry at each end.
    private float[] owed;
    private float[] owedBelow;

    DitheredRows(List<FloatRows> inputs, Mix mix, Options.Dither method, int step, int max, int width) {
        this.inputs = inputs;
        this.mix = mix;
        this.method = method;
        this.step = step;
        this.max = max;
        this.width = width;
        out = Rows.floats(width);
        owed = new float[width + 2];
        owedBelow = new float[width + 2];
        thresholds = new float[method == Options.Dither.BAYER ? BAYER_SIZE : 1][width];
        for (int y = 0; method == Options.Dither.BAYER && y < BAYER_SIZE; y++) {
            for (int x = 0; x < width; x++) {
                thresholds[y][x] = step * ((bayer(x, y) + 0.5f) / (BAYER_SIZE * BAYER_SIZE) - 0.5f);
            }
        }
    }

    static boolean diffuses(Options.Dither method) {
        return method != Options.Dither.NONE && method != Options.Dither.BAYER;
    }

    @Override
    public float[] row(int y) {
        float[] a = inputs.get(0).row(y);
        float[] b = inputs.get(1).row(y);
        float[] c = inputs.get(2).row(y);
        float[] threshold = thresholds[y % thresholds.length];
        mix(a, b, c, mix, threshold, out, width);
        if (diffuses(method)) {
            diffuse(y);
        } else if (step > 1) {
            for (int i = 0; i < width; i++) {
                out[i] = rounded(out[i]);
            }
        }
        return out;
    }

    /** On its own, with everything in locals, so that the compiler vectorises it. */
    private static void mix(float[] a, float[] b, float[] c, Mix mix, float[] threshold, float[] out, int width) {
        float wa = mix.a();
        float wb = mix.b();
        float wc = mix.c();
        float offset = mix.offset();
        for (int i = 0; i < width; i++) {
            out[i] = a[i] * wa + b[i] * wb + c[i] * wc + offset + threshold[i];
        }
    }

    private void diffuse(int y) {
        float[] spent = owed;
        owed = owedBelow;
        owedBelow = spent;
        Arrays.fill(owedBelow, 0);
        if (y == 0) {
            Arrays.fill(owed, 0);
        }
        for (int i = 0; i < width; i++) {
            float wanted = Math.clamp(out[i] + owed[i + 1], 0, max);
            out[i] = rounded(wanted);
            float error = wanted - out[i];
            switch (method) {
                case FLOYD_STEINBERG -> spread(i, error * 7 / 16, error * 3 / 16, error * 5 / 16, error / 16);
                case SIERRA_LITE -> spread(i, error / 2, error / 4, error / 4, 0);
                default -> spread(i, 0, 0, error, 0);
            }
        }
    }

    private void spread(int x, float right, float belowLeft, float below, float belowRight) {
        owed[x + 2] += right;
        owedBelow[x] += belowLeft;
        owedBelow[x + 1] += below;
        owedBelow[x + 2] += belowRight;
    }

    private float rounded(float value) {
        return Math.min((float) Math.rint(value / step) * step, max);
    }

    private static int bayer(int x, int y) {
        int rank = 0;
        for (int bit = 0; 1 << bit < BAYER_SIZE; bit++) {
            rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
        }
        return rank;
    }
}
