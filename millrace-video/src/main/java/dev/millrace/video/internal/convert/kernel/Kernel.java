package dev.millrace.video.internal.convert.kernel;

import dev.millrace.base.Twins;

/**
 * One of the {@link RowKernels}. Each has twins of its own, so a process compiles only the vector code that its streams
 * use. The command's launcher tells the compiler by name not to inline the plain and vector twins, which saves compiling
 * each several times. Call only the method of the same name on what {@link #get()} gives. Thread-safe.
 */
@SuppressWarnings("ImmutableEnumChecker") // All that changes is which of two equal kernels is served.
public enum Kernel {
    WIDEN,
    BLEND2,
    BLEND3,
    ADD2,
    BLEND_WORDS,
    FILTER2,
    FILTER3,
    FILTER4,
    FILTER6,
    FILTER,
    NARROW,
    MIX_TO_BYTES,
    MIX_TO_WORDS,
    PACK,
    CHROMA_TERMS,
    YUV_TO_RGB,
    SHUFFLE_PIXELS,
    SHUFFLE,
    WEAVE;

    /** A picture or two is done before a vector twin could be ready, so warming one would only take time from it. */
    private static final int ROWS_BEFORE_WARM_UP = 2500;

    // The supplier does the warming too, so that it can fall back where the vector twin never gets compiled.
    private final Twins<RowKernels> twins = new Twins<>(PlainKernels.INSTANCE, () -> WarmUp.fasterTwin(this), _ -> {});

    // Updates may get lost, which only delays the warm-up a little.
    private int rows;

    /** The faster twin at this moment, for one row. */
    public RowKernels get() {
        if (rows < ROWS_BEFORE_WARM_UP) {
            rows++;
            return twins.plain();
        }
        return twins.get();
    }

    public RowKernels plain() {
        return twins.plain();
    }

    /** Waits for the warm-up, and gives the twin that is used from then on. */
    public RowKernels awaitWarm() throws InterruptedException {
        rows = ROWS_BEFORE_WARM_UP;
        return twins.awaitWarm();
    }
}
