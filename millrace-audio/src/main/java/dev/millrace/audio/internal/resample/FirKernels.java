package dev.millrace.audio.internal.resample;

import dev.millrace.base.Twins;
import dev.millrace.time.ClockTime;
import java.util.concurrent.locks.LockSupport;

/** The kernel's twins, and how the vector one is warmed up. */
public final class FirKernels {
    public static final Twins<FirKernel> TWINS =
            new Twins<>(new PlainFirKernel(), () -> new VectorFirKernel(), FirKernels::warmUp);

    private static final int ROWS = 32;
    private static final int EAGER_CALLS = 1000;
    private static final int CALLS_IN_ROUND = 20;
    private static final long LONGEST_WARM_UP = 60 * ClockTime.SECOND;

    /** Compiled code takes a few nanoseconds for a row of a batch, and any other some hundreds. */
    private static final long COMPILED_NANOS_PER_ROW = 25;

    private static volatile boolean compiled;

    private FirKernels() {}

    /** A virtual machine with no optimising compiler never gets beyond the plain twin. */
    static FirKernel quickest() {
        FirKernel current = TWINS.get();
        return compiled ? current : TWINS.plain();
    }

    private static void warmUp(FirKernel kernel) {
        float[] weights = new float[ROWS * kernel.width()];
        Batch batch = new Batch(new float[ROWS], new float[kernel.width()], Batch.STEP);
        batch.jobs = Batch.STEP;
        long begin = System.nanoTime();
        for (int calls = 0; System.nanoTime() - begin < LONGEST_WARM_UP; calls += CALLS_IN_ROUND) {
            long start = System.nanoTime();
            for (int call = 0; call < CALLS_IN_ROUND; call++) {
                kernel.filter(weights, batch);
            }
            if (System.nanoTime() - start < COMPILED_NANOS_PER_ROW * ROWS * CALLS_IN_ROUND) {
                compiled = true;
                return;
            } else if (calls > EAGER_CALLS) {
                // The compiler has been asked by now, and needs the processor more.
                LockSupport.parkNanos(2 * ClockTime.MILLISECOND);
            }
        }
    }
}
