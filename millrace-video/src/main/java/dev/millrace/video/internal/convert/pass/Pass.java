package dev.millrace.video.internal.convert.pass;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Recipe} over frames. A large frame is cut into bands of rows, shared between the caller and the workers.
 * Each starts on the same part of every frame, which its core still has in cache, and then helps the others; the caller never waits for a worker that has not begun. One thread at a time may use it.
 */
public final class Pass {
    /** A multiple of the rows that share chroma or the bytes of a tile. */
    private static final int BAND_STEP = 8;

    private static final int BANDS_PER_THREAD = 40;
    /** Ints in a cache line. */
    private static final int APART = 16;
    /** Less work than this, in pixels read and written, is not worth waking a thread for. */
    private static final long PIXELS_PER_THREAD = 250_000;

    private static final int MOST_FRAMES_ALONE = 32;

    private int backOff;
    private int framesAlone;
    private final Recipe recipe;
    private final @Nullable Stages[] stages;
    private final int bandRows;
    /** For each thread's share of the frame, its next band. */
    private final AtomicIntegerArray nextBands;

    /** {@code maxThreads} is 0 for one on each core. */
    public Pass(Recipe recipe, int maxThreads) {
        this.recipe = recipe;
        long worthwhile =
                recipe.isSequential() ? 1 : (pixels(recipe.source) + pixels(recipe.target)) / PIXELS_PER_THREAD;
        int threads = Math.clamp(worthwhile, 1, maxThreads == 0 ? Workers.CORES : Math.min(maxThreads, Workers.CORES));
        stages = new Stages[threads];
        nextBands = new AtomicIntegerArray(threads * APART);
        bandRows = BAND_STEP * Math.ceilDiv(recipe.target.rows().length(), BAND_STEP * BANDS_PER_THREAD * threads);
    }

    /** Borrows the frames. When it returns or throws, no other thread uses them. */
    public void run(Frames frames) {
        for (int share = 0; share < stages.length; share++) {
            nextBands.set(share * APART, firstBand(share));
        }
        if (stages.length == 1 || framesAlone > 0) {
            framesAlone = Math.max(0, framesAlone - 1);
            convertBands(0, frames);
            return;
        }
        boolean prompt = Workers.share(stages.length - 1, () -> convertBands(0, frames), helper -> {
            try (Frames own = frames.forThisThread()) {
                convertBands(1 + helper, own);
            }
        });
        // On busy cores, as beside a decoder's threads, sharing only adds work, so it is tried less and less often.
        backOff = prompt ? backOff / 2 : Math.min(MOST_FRAMES_ALONE, 2 * backOff + 1);
        framesAlone = prompt ? 0 : backOff - 1;
    }

    private void convertBands(int slot, Frames frames) {
        Stages own = stages[slot];
        if (own == null) {
            own = new Stages(recipe);
            stages[slot] = own;
        }
        Extent rows = recipe.target.rows();
        own.attach(frames.source());
        try {
            for (int turn = 0; turn < stages.length; turn++) {
                int share = (slot + turn) % stages.length;
                int end = firstBand(share + 1);
                for (int band; (band = nextBands.getAndIncrement(share * APART)) < end; ) {
                    own.write(
                            frames.target(),
                            Math.max(band * bandRows, rows.start()),
                            Math.min((band + 1) * bandRows, rows.end()));
                }
            }
        } finally {
            own.attach(List.of());
        }
    }

    private int firstBand(int share) {
        int first = recipe.target.rows().start() / bandRows;
        return first + (Math.ceilDiv(recipe.target.rows().end(), bandRows) - first) * share / stages.length;
    }

    private static long pixels(Picture picture) {
        return (long) picture.columns().length() * picture.rows().length();
    }
}
