package dev.millrace.audio.internal.resample;

import dev.millrace.audio.AudioInfo;
import dev.millrace.graph.PipelineException;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Changes the rate of a stream of frames, with no delay: output frame 0 lies at input frame 0. The output does not
 * depend on how the input is cut into buffers. One thread uses it at a time.
 */
public final class Resampler {
    /** The most that one rate may be times the other. */
    private static final int MOST_RATIO = 1024;

    /** The default size up to which a table has every phase. */
    public static final long USUAL_TABLE_BYTES = 1 << 20;

    private static final long LARGEST_TABLE_BYTES = 16 << 20;
    /** The most samples, of all channels together, that go into one output frame, and so must be kept. */
    private static final int MOST_HISTORY = 1 << 22;

    private static final int SAMPLES_AT_A_TIME = 40_960;

    /** Shorter sounds are done before the vector kernel could be ready. */
    private static final int SAMPLES_BEFORE_WARM_UP = 1 << 17;

    /** How weights between the rows of a table are found, in the order of their numbers in launch lines. */
    public enum Interpolation {
        /** They are computed exactly. */
        NONE,
        LINEAR,
        CUBIC
    }

    private final Ratio ratio;
    private final int lookAhead;
    private final int channels;
    private final int mostIn;
    private final Engine engine;
    private long consumed;
    private long produced;
    private long work;

    /** At the default quality. */
    public Resampler(AudioInfo input, int outputRate) {
        this(
                input,
                outputRate,
                new FilterShape(FilterShape.Method.KAISER, FilterShape.DEFAULT_QUALITY, input.rate(), outputRate),
                USUAL_TABLE_BYTES,
                Interpolation.CUBIC,
                null);
    }

    /**
     * Makes one with every choice.
     *
     * @param tableBytes the size up to which the table has every phase; beyond it weights are interpolated
     * @param kernel the one to use, or null for the quickest at each moment
     */
    public Resampler(
            AudioInfo input,
            int outputRate,
            FilterShape shape,
            long tableBytes,
            Interpolation interpolation,
            @Nullable FirKernel kernel) {
        if (Math.max(input.rate(), outputRate) > (long) MOST_RATIO * Math.min(input.rate(), outputRate)) {
            throw new PipelineException("it cannot go from " + input.rate() + " to " + outputRate
                    + " Hz, as one is over " + MOST_RATIO + " times the other; resample in two steps");
        } else if ((long) shape.taps() * input.channels() > MOST_HISTORY) {
            throw new PipelineException("it cannot take " + input.channels() + " channels from " + input.rate() + " to "
                    + outputRate + " Hz, as the filter would span over " + MOST_HISTORY
                    + " samples; resample in two steps, or lower quality");
        }
        ratio = Ratio.of(input.rate(), outputRate);
        lookAhead = shape.taps() / 2;
        channels = input.channels();
        int frames = Math.max(256, SAMPLES_AT_A_TIME / channels);
        mostIn = Math.clamp(ratio.inputAt(frames), 1, frames);
        int mostOut = (int) ClockTime.scaleCeil(mostIn, ratio.up(), ratio.down()) + 1;
        boolean precise = input.format().depth() > 24
                && !(input.format().isFloat() && input.format().depth() == 32);
        boolean full = (long) ratio.up() * shape.taps() * Float.BYTES <= Math.min(tableBytes, LARGEST_TABLE_BYTES);
        engine = full && !precise
                ? new TiledEngine(
                        input, ratio, shape, mostIn, mostOut, () -> kernel != null ? kernel : quickestKernel())
                : new DirectEngine(input, ratio, shape, mostIn, mostOut, full, interpolation);
    }

    private FirKernel quickestKernel() {
        return work < SAMPLES_BEFORE_WARM_UP ? FirKernels.TWINS.plain() : FirKernels.quickest();
    }

    /** How many input frames must follow a frame before its output can be made. */
    public int lookAhead() {
        return lookAhead;
    }

    /** Input frames since the last reset. */
    public long consumed() {
        return consumed;
    }

    /** Output frames since the last reset. */
    public long produced() {
        return produced;
    }

    /** How many frames {@link #process} will make of so many. */
    public int outputFor(int frames) {
        return Math.toIntExact(
                ClockTime.scaleCeil(Math.max(0, consumed + frames - lookAhead), ratio.up(), ratio.down()) - produced);
    }

    /** How many frames {@link #finish} will make. */
    public int tail() {
        return (int) Math.max(0, ClockTime.scaleRound(consumed, ratio.up(), ratio.down()) - produced);
    }

    /** The most frames that {@link #process} makes of so many, or {@link #finish} of any. Any thread. */
    public long mostOutput(long frames) {
        return ClockTime.scaleCeil(Math.max(frames, lookAhead), ratio.up(), ratio.down()) + 1;
    }

    /** About how much of the heap it takes. Any thread. */
    public long heapBytes() {
        return engine.heapBytes();
    }

    /** Takes all {@code frames} of {@code source} and fills {@code target}, which has room for just {@link #outputFor} them. */
    public void process(MemorySegment source, int frames, MemorySegment target) {
        work += (long) frames * channels;
        for (int done = 0, written = 0; done < frames; done += mostIn) {
            int count = Math.min(mostIn, frames - done);
            engine.append(source, done, count);
            written += emit(count, Integer.MAX_VALUE, target, written);
        }
    }

    /** Fills {@code target}, which has room for just the {@link #tail}, as if silence followed; then resets. */
    public void finish(MemorySegment target) {
        for (int written = 0, tail = tail(); written < tail; ) {
            int count = Math.min(mostIn, lookAhead);
            engine.appendSilence(count);
            written += emit(count, tail - written, target, written);
        }
        reset();
    }

    private int emit(int appended, int most, MemorySegment target, int first) {
        int frames = Math.min(most, outputFor(appended));
        if (frames > 0) {
            engine.emit(produced, frames, target, first);
        }
        consumed += appended;
        produced += frames;
        return frames;
    }

    /** Forgets all input. */
    public void reset() {
        consumed = 0;
        produced = 0;
        engine.reset();
    }
}
