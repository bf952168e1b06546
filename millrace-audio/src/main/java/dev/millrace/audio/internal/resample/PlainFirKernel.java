package dev.millrace.audio.internal.resample;

/** The kernel in plain Java: several independent sums keep the processor's adders busy. */
public final class PlainFirKernel implements FirKernel {
    public PlainFirKernel() {}

    @Override
    public int width() {
        return 1;
    }

    @Override
    public void filter(float[] weights, int rows, float[] input, int[] from, float[] output, int[] to, int jobs) {
        for (int job = 0; job < jobs; job += 4) {
            filterFour(weights, rows, input, from, output, to, job);
        }
    }

    private static void filterFour(
            float[] weights, int rows, float[] input, int[] from, float[] output, int[] to, int job) {
        int a = from[job];
        int b = from[job + 1];
        int c = from[job + 2];
        int d = from[job + 3];
        float sumA = 0;
        float sumB = 0;
        float sumC = 0;
        float sumD = 0;
        for (int row = 0; row < rows; row++) {
            float weight = weights[row];
            sumA += weight * input[a + row];
            sumB += weight * input[b + row];
            sumC += weight * input[c + row];
            sumD += weight * input[d + row];
        }
        output[to[job]] = sumA;
        output[to[job + 1]] = sumB;
        output[to[job + 2]] = sumC;
        output[to[job + 3]] = sumD;
    }
}
