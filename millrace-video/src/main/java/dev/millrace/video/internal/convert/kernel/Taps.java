package dev.millrace.video.internal.convert.kernel;

import org.jspecify.annotations.Nullable;

/** A filter along one axis: each output is a weighted sum of a run of inputs. Thread-safe. */
public final class Taps {
    final int[] firsts;
    /** {@link #widest} for each output, padded with zeros. */
    final float[] weights;

    final int widest;
    private final int[] counts;
    private volatile @Nullable BlockRun arranged;

    /** Output {@code i} weighs the inputs from {@code firsts[i]} with {@code runs[i]}. */
    public Taps(int[] firsts, float[][] runs) {
        this.firsts = firsts.clone();
        counts = new int[runs.length];
        int most = 2;
        for (int i = 0; i < runs.length; i++) {
            counts[i] = runs[i].length;
            most = Math.max(most, counts[i]);
        }
        widest = most <= 4 ? most : most <= 6 ? 6 : Math.ceilDiv(most, 4) * 4;
        weights = new float[runs.length * widest];
        for (int i = 0; i < runs.length; i++) {
            System.arraycopy(runs[i], 0, weights, i * widest, counts[i]);
        }
    }

    public int outputs() {
        return firsts.length;
    }

    public int first(int output) {
        return firsts[output];
    }

    public int count(int output) {
        return counts[output];
    }

    /** The most inputs of any output, rounded up to what a kernel takes. A row needs this much room past its end. */
    public int widest() {
        return widest;
    }

    public float weight(int output, int tap) {
        return tap < counts[output] ? weights[output * widest + tap] : 0;
    }

    /** Whether each output is one input. */
    public boolean onlyPicks() {
        for (int count : counts) {
            if (count != 1) {
                return false;
            }
        }
        return true;
    }

    /** Whether each output is the input with the same index. */
    public boolean isIdentity() {
        for (int i = 0; i < firsts.length; i++) {
            if (firsts[i] != i) {
                return false;
            }
        }
        return onlyPicks();
    }

    /** How many taps a vector kernel takes from one pair of vectors. */
    int tapsPerLoad() {
        return widest == 6 ? 3 : Math.min(widest, 4);
    }

    void arrange(int lanes) {
        if (arranged == null && outputs() > 0) {
            arranged = BlockRun.arrange(this, lanes);
        }
    }

    @Nullable
    BlockRun arranged() {
        return arranged;
    }
}
