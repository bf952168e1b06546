package dev.millrace.video.internal.convert.kernel;

import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.List;

/** Runs a vector kernel on a short row until its speed shows that it has been compiled. */
final class WarmUp {
    private static final int COUNT = 192;
    private static final int CALLS_IN_ROUND = 32;
    /** Enough to make the compiler take the kernel; later rounds mostly wait for it. */
    private static final int BUSY_ROUNDS = 40;

    private static final int MAX_ROUNDS = 2000;
    private static final long PAUSE_NANOS = 4_000_000;
    /** Compiled, a kernel takes under 0.5 ns a sample on a fast machine; before that, 10 ns or more. */
    private static final long COMPILED_NANOS = 4L * COUNT;

    private final byte[] bytes = Rows.bytes(4 * COUNT);
    private final byte[] moreBytes = Rows.bytes(4 * COUNT);
    private final float[] floats = Rows.floats(2 * COUNT);
    private final float[] moreFloats = Rows.floats(COUNT);
    private final Mix mix = new Mix(1, 0, 0, 0);
    private final Packing packing = new Packing(List.of(mix, mix, mix), new int[] {0, 1, 2});
    private final ByteMap spread = ByteMap.respace(1, 1, 4);
    private final Kernel kernel;

    private WarmUp(Kernel kernel) {
        this.kernel = kernel;
    }

    /** The vector twin once it is compiled, or the plain one if this JVM does not compile it. */
    static RowKernels fasterTwin(Kernel kernel) {
        RowKernels vector = VectorKernels.create();
        WarmUp warmUp = new WarmUp(kernel);
        int width = kernel == Kernel.FILTER2 ? 2 : kernel == Kernel.FILTER3 ? 3 : 5;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (warmUp.bestTime(vector, taps(width), round < BUSY_ROUNDS ? CALLS_IN_ROUND : 4) < COMPILED_NANOS) {
                return vector;
            } else if (round >= BUSY_ROUNDS) {
                Wait.park(
                        new WaitReason(WaitReason.Kind.EXTERNAL, kernel, "the compiler"),
                        PAUSE_NANOS + round * 10_000L);
            }
        }
        return PlainKernels.INSTANCE;
    }

    private long bestTime(RowKernels twin, Taps taps, int calls) {
        long best = Long.MAX_VALUE;
        for (int call = 0; call < calls; call++) {
            long start = System.nanoTime();
            run(twin, taps);
            best = Math.min(best, System.nanoTime() - start);
        }
        return best;
    }

    private void run(RowKernels twin, Taps taps) {
        switch (kernel) {
            case WIDEN -> twin.widen(bytes, floats, 0, COUNT);
            case BLEND2 -> twin.blend2(bytes, 1, bytes, 1, floats, 0, COUNT);
            case BLEND3 -> twin.blend3(bytes, 1, bytes, 1, bytes, 1, floats, 0, COUNT);
            case ADD2 -> twin.add2(bytes, 1, bytes, 1, floats, 0, COUNT);
            case BLEND_WORDS -> twin.blendWords(bytes, 1, bytes, 1, 1, floats, 0, COUNT);
            case FILTER2 -> twin.filter2(floats, taps, moreFloats);
            case FILTER3 -> twin.filter3(floats, taps, moreFloats);
            case FILTER -> twin.filter(floats, taps, moreFloats);
            case NARROW -> twin.narrow(floats, 1, 0, bytes, COUNT);
            case MIX_TO_BYTES -> twin.mixToBytes(floats, floats, floats, mix, bytes, COUNT);
            case MIX_TO_WORDS -> twin.mixToWords(floats, floats, floats, mix, 1023, 6, bytes, COUNT);
            case PACK -> twin.pack(floats, floats, floats, packing, bytes, COUNT);
            case YUV_TO_RGB -> twin.yuvToRgb(moreBytes, floats, floats, 0, 0, packing, bytes, COUNT);
            case SHUFFLE -> twin.shuffle(bytes, 0, spread, moreBytes, COUNT);
            case WEAVE -> twin.weave(bytes, spread, moreBytes, 0, COUNT);
        }
    }

    private static Taps taps(int width) {
        int[] firsts = new int[COUNT];
        float[][] runs = new float[COUNT][width];
        for (int i = 0; i < COUNT; i++) {
            firsts[i] = i;
        }
        return new Taps(firsts, runs);
    }
}
