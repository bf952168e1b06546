package dev.millrace.audio.internal.resample;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernel on the Vector API. Each lane is an output sample, so nothing is ever summed across lanes. */
public final class VectorFirKernel implements FirKernel {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    public VectorFirKernel() {}

    @Override
    public int width() {
        return WIDTH;
    }

    @Override
    public void filter(float[] weights, Batch batch) {
        for (int job = 0; job < batch.jobs; job += Batch.STEP) {
            filterEight(weights, weights.length / WIDTH, batch.input, batch.from, batch.output, batch.to, job);
        }
    }

    private static void filterEight(
            float[] weights, int rows, float[] input, int[] from, float[] output, int[] to, int job) {
        int at0 = from[job];
        int at1 = from[job + 1];
        int at2 = from[job + 2];
        int at3 = from[job + 3];
        int at4 = from[job + 4];
        int at5 = from[job + 5];
        int at6 = from[job + 6];
        int at7 = from[job + 7];
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        FloatVector sum4 = sum0;
        FloatVector sum5 = sum0;
        FloatVector sum6 = sum0;
        FloatVector sum7 = sum0;
        for (int row = 0; row < rows; row++) {
            FloatVector weight = FloatVector.fromArray(SPECIES, weights, row * WIDTH);
            sum0 = sum0.add(weight.mul(input[at0 + row]));
            sum1 = sum1.add(weight.mul(input[at1 + row]));
            sum2 = sum2.add(weight.mul(input[at2 + row]));
            sum3 = sum3.add(weight.mul(input[at3 + row]));
            sum4 = sum4.add(weight.mul(input[at4 + row]));
            sum5 = sum5.add(weight.mul(input[at5 + row]));
            sum6 = sum6.add(weight.mul(input[at6 + row]));
            sum7 = sum7.add(weight.mul(input[at7 + row]));
        }
        sum0.intoArray(output, to[job]);
        sum1.intoArray(output, to[job + 1]);
        sum2.intoArray(output, to[job + 2]);
        sum3.intoArray(output, to[job + 3]);
        sum4.intoArray(output, to[job + 4]);
        sum5.intoArray(output, to[job + 5]);
        sum6.intoArray(output, to[job + 6]);
        sum7.intoArray(output, to[job + 7]);
    }
}
