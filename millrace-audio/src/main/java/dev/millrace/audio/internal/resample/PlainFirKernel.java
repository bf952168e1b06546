package dev.millrace.audio.internal.resample;

import java.util.Arrays;

/**
 * The kernel in plain Java. The compiler cannot vectorise one sum of floats, but it can many side by side, so a large
 * batch is first turned round: each row then holds one input sample of every job.
 */
public final class PlainFirKernel implements FirKernel {
    private static final int WIDTH = 32;
    private static final int FEWEST_JOBS_TO_TURN = 32;

    public PlainFirKernel() {}

    @Override
    public int width() {
        return WIDTH;
    }

    @Override
    public void filter(float[] weights, Batch batch) {
        int rows = weights.length / WIDTH;
        boolean turn = batch.jobs >= FEWEST_JOBS_TO_TURN;
        float[][] turned = batch.scratch(turn ? rows + 1 : 1);
        for (int row = 0; turn && row < rows; row++) {
            gather(batch, row, turned[row]);
        }
        for (int lane = 0; lane < WIDTH; lane++) {
            int first = nonZeroRow(weights, lane, 0, 1);
            int end = nonZeroRow(weights, lane, rows - 1, -1) + 1;
            if (turn) {
                sumAll(weights, lane, first, end, turned, turned[rows], batch);
            } else {
                for (int job = 0; job < batch.jobs; job += 4) {
                    sumFour(weights, lane, first, end, batch, job);
                }
            }
        }
    }

    /** A lane's weights add up to 1, so there is one. */
    private static int nonZeroRow(float[] weights, int lane, int start, int step) {
        int row = start;
        while (weights[row * WIDTH + lane] == 0) {
            row += step;
        }
        return row;
    }

    private static void gather(Batch batch, int row, float[] target) {
        for (int job = 0; job < batch.jobs; job++) {
            target[job] = batch.input[batch.from[job] + row];
        }
    }

    private static void sumAll(
            float[] weights, int lane, int first, int end, float[][] turned, float[] sums, Batch batch) {
        int row = first;
        Arrays.fill(sums, 0, batch.jobs, 0);
        for (; row + 4 <= end; row += 4) {
            addFourRows(weights, row * WIDTH + lane, turned, row, sums, batch.jobs);
        }
        for (; row < end; row++) {
            addRow(weights[row * WIDTH + lane], turned[row], sums, batch.jobs);
        }
        scatter(sums, batch, lane);
    }

    private static void addFourRows(float[] weights, int at, float[][] turned, int row, float[] sums, int jobs) {
        float weightA = weights[at];
        float weightB = weights[at + WIDTH];
        float weightC = weights[at + 2 * WIDTH];
        float weightD = weights[at + 3 * WIDTH];
        float[] a = turned[row];
        float[] b = turned[row + 1];
        float[] c = turned[row + 2];
        float[] d = turned[row + 3];
        for (int job = 0; job < jobs; job++) {
            sums[job] = sums[job] + weightA * a[job] + weightB * b[job] + weightC * c[job] + weightD * d[job];
        }
    }

    private static void addRow(float weight, float[] samples, float[] sums, int jobs) {
        for (int job = 0; job < jobs; job++) {
            sums[job] += weight * samples[job];
        }
    }

    private static void scatter(float[] sums, Batch batch, int lane) {
        for (int job = 0; job < batch.jobs; job++) {
            batch.output[batch.to[job] + lane] = sums[job];
        }
    }

    /** Independent sums keep the processor's adders busy. */
    private static void sumFour(float[] weights, int lane, int first, int end, Batch batch, int job) {
        float[] input = batch.input;
        int a = batch.from[job];
        int b = batch.from[job + 1];
        int c = batch.from[job + 2];
        int d = batch.from[job + 3];
        float sumA = 0;
        float sumB = 0;
        float sumC = 0;
        float sumD = 0;
        for (int row = first; row < end; row++) {
            float weight = weights[row * WIDTH + lane];
            sumA += weight * input[a + row];
            sumB += weight * input[b + row];
            sumC += weight * input[c + row];
            sumD += weight * input[d + row];
        }
        batch.output[batch.to[job] + lane] = sumA;
        batch.output[batch.to[job + 1] + lane] = sumB;
        batch.output[batch.to[job + 2] + lane] = sumC;
        batch.output[batch.to[job + 3] + lane] = sumD;
    }
}
