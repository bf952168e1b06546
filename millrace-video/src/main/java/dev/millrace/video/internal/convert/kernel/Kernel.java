package dev.millrace.video.internal.convert.kernel;

import dev.millrace.base.Twins;

/**
 * One of the {@link RowKernels}. Each has twins of its own, so a process compiles only the vector code that its streams
 * use. Call only the method of the same name on what {@link #get()} gives. Thread-safe.
 */
@SuppressWarnings("ImmutableEnumChecker") // The twins change only in which of two equal kernels they serve.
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
    SHUFFLE,
    WEAVE;

    // The supplier does the warming too, so that it can fall back where the vector twin never gets compiled.
    private final Twins<RowKernels> twins = new Twins<>(PlainKernels.INSTANCE, () -> WarmUp.fasterTwin(this), _ -> {});

    /** The faster twin at this moment. */
    public RowKernels get() {
        return twins.get();
    }

    public RowKernels plain() {
        return twins.plain();
    }

    /** Waits for the warm-up, and gives the twin that is used from then on. */
    public RowKernels awaitWarm() throws InterruptedException {
        return twins.awaitWarm();
    }
}
