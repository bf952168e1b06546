package dev.millrace.audio.internal.resample;

import dev.millrace.audio.AudioInfo;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Filters in single precision with a weight table for every phase. One tile's weights serve all channels and periods in
 * a row, so they stay in the cache. Tiles at the edges compute a few frames too many, into margins.
 */
final class TiledEngine implements Engine {
    private final Ratio ratio;
    private final int channels;
    private final Supplier<FirKernel> kernels;
    private final FloatPlanes planes;
    private final float[][] phases;

    /** Frames kept before the one that an output lies at: the filter's first half and an edge tile's reach. */
    private final int history;

    private final int margin;
    private final int inputStride;
    private final int outputStride;
    private final float[] input;
    private final float[] output;
    private final Batch batch;
    private @Nullable Tiles tiles;

    /** The number of the frame at the start of each input plane. */
    private long origin;

    private int filled;

    /** No call appends or emits more than {@code mostIn} or {@code mostOut} frames. */
    TiledEngine(AudioInfo info, Ratio ratio, FilterShape shape, int mostIn, int mostOut, Supplier<FirKernel> kernels) {
        this.ratio = ratio;
        this.kernels = kernels;
        channels = info.channels();
        planes = new FloatPlanes(info);
        int taps = shape.taps();
        phases = new float[ratio.up()][taps];
        double[] exact = new double[taps];
        for (int phase = 0; phase < phases.length; phase++) {
            shape.weights((double) phase / phases.length, exact, 0);
            for (int tap = 0; tap < taps; tap++) {
                phases[phase][tap] = (float) exact[tap];
            }
        }
        margin = (int) ratio.inputAt(Tiles.WIDEST) + 1;
        history = taps / 2 - 1 + margin;
        inputStride = history + taps + mostIn + 2 * margin;
        outputStride = mostOut + 2 * Tiles.WIDEST;
        input = new float[channels * inputStride];
        output = new float[channels * outputStride];
        batch = new Batch(input, output, (mostOut / Math.max(ratio.up(), Tiles.NARROWEST) + 3) * channels + Batch.STEP);
        reset();
    }

    @Override
    public void reset() {
        origin = -history;
        filled = 0;
        appendSilence(history);
    }

    @Override
    public void append(MemorySegment source, int first, int frames) {
        planes.read(source, first, frames, input, filled, inputStride);
        filled += frames;
    }

    @Override
    public void appendSilence(int frames) {
        clearAhead(frames);
        filled += frames;
    }

    private void clearAhead(int frames) {
        for (int plane = filled; plane < input.length; plane += inputStride) {
            Arrays.fill(input, plane, plane + frames, 0);
        }
    }

    @Override
    public void emit(long next, int frames, MemorySegment target, int first) {
        // What edge tiles read there is weighted by zero, which would not cancel a stale infinity.
        clearAhead(margin);
        FirKernel kernel = kernels.get();
        Tiles cut = tiles != null && tiles.width == kernel.width() ? tiles : new Tiles(phases, ratio, kernel.width());
        tiles = cut;
        int skipped = (int) (next % cut.outputPeriod);
        int periodStart = (int) (next / cut.outputPeriod * cut.inputPeriod - origin) - (history - margin);

        for (int tile = 0; tile < cut.weights.length; tile++) {
            batch.jobs = listJobs(cut, periodStart + cut.firstInput[tile], cut.firstOutput[tile] - skipped, frames);
            kernel.filter(cut.weights[tile], batch);
        }
        planes.write(output, Tiles.WIDEST, outputStride, target, first, frames);
        forget((int) Math.min(filled, ratio.inputAt(next + frames) - history - origin));
    }

    /** Lists a tile's places in every period that touches the wanted frames, and fills the last batch with repeats. */
    private int listJobs(Tiles cut, int firstInput, int firstOutput, int frames) {
        int[] from = batch.from;
        int[] to = batch.to;
        int jobs = 0;
        for (int in = firstInput, out = firstOutput; out < frames; in += cut.inputPeriod, out += cut.outputPeriod) {
            for (int channel = 0; out > -cut.width && channel < channels; channel++, jobs++) {
                from[jobs] = channel * inputStride + in;
                to[jobs] = channel * outputStride + Tiles.WIDEST + out;
            }
        }
        for (; jobs % Batch.STEP != 0; jobs++) {
            from[jobs] = from[0];
            to[jobs] = to[0];
        }
        return jobs;
    }

    private void forget(int frames) {
        filled -= frames;
        origin += frames;
        for (int plane = 0; plane < input.length; plane += inputStride) {
            System.arraycopy(input, plane + frames, input, plane, filled);
        }
    }

    @Override
    public long heapBytes() {
        return Float.BYTES * (input.length + output.length + 3L * phases.length * phases[0].length);
    }
}
