package dev.millrace.audio.internal.resample;

/**
 * The inner loop of resampling. A tile is {@link #width()} neighbouring output samples; its weights are a matrix with a
 * row for each input sample that any of them needs. Each sum is taken in the order of the input, with no fused steps,
 * so all kernels give the same bits.
 */
public interface FirKernel {
    int width();

    /** For each job, multiplies its input samples by the weights into a tile of output. */
    void filter(float[] weights, Batch batch);
}
