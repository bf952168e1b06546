package dev.millrace.audio.internal.resample;

/**
 * The inner loop of resampling. A tile is {@link #width()} neighbouring output samples; its weights are a matrix with a
 * row for each input sample that any of them needs. Each sum is taken in the order of the input, with no fused steps,
 * so all kernels give the same bits.
 */
public interface FirKernel {
    /** Jobs come in multiples of this. */
    int BATCH = 8;

    int width();

    /** For each job, multiplies {@code rows} samples from {@code from[job]} by the weights into a tile at {@code to[job]}. */
    void filter(float[] weights, int rows, float[] input, int[] from, float[] output, int[] to, int jobs);
}
