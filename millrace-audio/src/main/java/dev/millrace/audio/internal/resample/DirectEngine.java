package dev.millrace.audio.internal.resample;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.frames.FrameCodec;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Filters frame by frame in double precision: for samples that floats cannot hold, and for rates with too many phases
 * to list, whose weights it interpolates.
 */
final class DirectEngine implements Engine {
    // Steps in a frame that keep each interpolation's error near -140 dB.
    private static final int LINEAR_STEPS = 2048;
    private static final int CUBIC_STEPS = 96;

    private final Ratio ratio;
    private final FilterShape shape;
    private final int channels;
    private final int taps;
    private final FrameCodec codec;
    private final Resampler.Interpolation interpolation;

    /** Rows of the table in a frame; it has one more before them and two after. 0 if there is no table. */
    private final int steps;

    private final double[] table;
    private final double[] weights;
    private final double[] input;
    private final double[] scratch;
    private long origin;
    private int filled;

    /** With {@code full}, the table has every phase and {@code interpolation} is not used. */
    DirectEngine(
            AudioInfo info,
            Ratio ratio,
            FilterShape shape,
            int mostIn,
            int mostOut,
            boolean full,
            Resampler.Interpolation interpolation) {
        this.ratio = ratio;
        this.shape = shape;
        this.interpolation = full || !shape.isSinc() ? Resampler.Interpolation.NONE : interpolation;
        channels = info.channels();
        taps = shape.taps();
        codec = new FrameCodec(info);
        steps = switch (this.interpolation) {
            case NONE -> full ? ratio.up() : 0;
            case LINEAR -> (int) Math.ceil(LINEAR_STEPS * shape.narrowing());
            case CUBIC -> (int) Math.ceil(CUBIC_STEPS * shape.narrowing());
        };
        table = new double[steps == 0 ? 0 : (steps + 3) * taps];
        for (int row = full ? 1 : 0; row * taps < table.length; row++) {
            shape.weights((row - 1.0) / steps, table, row * taps);
        }
        weights = new double[taps];
        input = new double[(2 * taps + mostIn) * channels];
        scratch = new double[Math.max(mostIn, mostOut) * channels];
        reset();
    }

    @Override
    public void reset() {
        origin = 1L - taps / 2;
        filled = 0;
        appendSilence(taps / 2 - 1);
    }

    @Override
    public void append(MemorySegment source, int first, int frames) {
        codec.read(source, first, scratch, frames);
        System.arraycopy(scratch, 0, input, filled * channels, frames * channels);
        filled += frames;
    }

    @Override
    public void appendSilence(int frames) {
        Arrays.fill(input, filled * channels, (filled + frames) * channels, 0);
        filled += frames;
    }

    @Override
    public void emit(long next, int frames, MemorySegment target, int first) {
        for (int frame = 0; frame < frames; frame++) {
            findWeights(ratio.phaseAt(next + frame));
            int start = firstTap(next + frame) * channels;
            for (int channel = 0; channel < channels; channel++) {
                scratch[frame * channels + channel] = sum(start + channel);
            }
        }
        codec.write(scratch, frames, target, first);
        int spent = Math.min(filled, firstTap(next + frames));
        filled -= spent;
        origin += spent;
        System.arraycopy(input, spent * channels, input, 0, filled * channels);
    }

    private int firstTap(long output) {
        return (int) (ratio.inputAt(output) + 1 - taps / 2 - origin);
    }

    private double sum(int start) {
        double even = 0;
        double odd = 0;
        for (int tap = 0, at = start; tap < taps; tap += 2, at += 2 * channels) {
            even += weights[tap] * input[at];
            odd += weights[tap + 1] * input[at + channels];
        }
        return even + odd;
    }

    private void findWeights(int phase) {
        long place = (long) phase * steps;
        int at = (int) (place / ratio.up() + 1) * taps;
        double x = (double) (place % ratio.up()) / ratio.up();
        if (steps == 0) {
            shape.weights((double) phase / ratio.up(), weights, 0);
        } else if (x == 0) {
            System.arraycopy(table, at, weights, 0, taps);
        } else if (interpolation == Resampler.Interpolation.LINEAR) {
            blend(at, 0, 1 - x, x, 0);
        } else {
            blend(
                    at,
                    -x * (x - 1) * (x - 2) / 6,
                    (x + 1) * (x - 1) * (x - 2) / 2,
                    -x * (x + 1) * (x - 2) / 2,
                    x * (x + 1) * (x - 1) / 6);
        }
    }

    private void blend(int at, double before, double own, double next, double after) {
        for (int tap = 0; tap < taps; tap++) {
            int i = at + tap;
            weights[tap] =
                    before * table[i - taps] + own * table[i] + next * table[i + taps] + after * table[i + 2 * taps];
        }
    }

    @Override
    public long heapBytes() {
        return Double.BYTES * ((long) table.length + input.length + scratch.length);
    }
}
