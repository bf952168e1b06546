package dev.millrace.video.internal.convert.kernel;

import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.List;

/**
 * Gets a vector kernel compiled. Until then each of its steps takes microseconds, and running many would also have the
 * compiler work through the Vector API's slow fallbacks. So nearly all calls are on empty rows, which count towards
 * compilation all the same; a few on short rows show the compiler the loop, and their speed shows when it is done.
 */
final class WarmUp {
    private static final int COUNT = 64;
    private static final int EMPTY_CALLS = 3000;
    private static final int EAGER_ROUNDS = 4;
    private static final int MAX_ROUNDS = 120;
    private static final long PAUSE_NANOS = 5_000_000;
    /** A compiled kernel is quicker than this even with nothing in the caches. */
    private static final long COLD_NANOS = 200_000;
    /** Compiled, a kernel takes about 50 ns for the short row on a fast machine; before that, 2,000 or more. */
    private static final long COMPILED_NANOS = 700;

    private final byte[] bytes = Rows.bytes(4 * COUNT);
    private final byte[] moreBytes = Rows.bytes(4 * COUNT);
    private final float[] floats = Rows.floats(2 * COUNT);
    private final float[] moreFloats = Rows.floats(COUNT);
    private final Mix mix = new Mix(1, 0, 0, 0);
    private final Packing packing = new Packing(List.of(mix, mix, mix), new int[] {0, 1, 2});
    private final YuvToRgb toRgb = new YuvToRgb(List.of(mix, mix, mix), 0, true, true);
    private final int[] terms = YuvToRgb.newTerms(COUNT);
    private final PixelRow pixels = new PixelRow(COUNT / 2);
    private final ByteMap spread = ByteMap.respace(1, 1, 4);
    private final ByteMap squeeze = ByteMap.respace(3, 4, 3);
    private final Kernel kernel;

    private WarmUp(Kernel kernel) {
        this.kernel = kernel;
    }

    /** The vector twin once it is compiled, or the plain one if this JVM does not compile it. */
    static RowKernels fasterTwin(Kernel kernel) {
        RowKernels vector = VectorKernels.create();
        WarmUp warmUp = new WarmUp(kernel);
        Taps some = warmUp.taps(COUNT);
        Taps none = warmUp.taps(0);
        vector.prepare(some);
        vector.prepare(none);
        WaitReason compiler = new WaitReason(WaitReason.Kind.EXTERNAL, kernel, "the compiler");
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (warmUp.isCompiled(vector, some)) {
                return vector;
            }
            // The compiler drops a request for a method that is no longer called, so keep calling while waiting.
            int bursts = Math.max(1, round - EAGER_ROUNDS);
            for (int burst = 0; burst < bursts; burst++) {
                for (int call = 0; call < EMPTY_CALLS / bursts; call++) {
                    warmUp.run(vector, none, 0);
                }
                Wait.park(compiler, round < EAGER_ROUNDS ? PAUSE_NANOS / 5 : PAUSE_NANOS);
            }
        }
        return PlainKernels.INSTANCE;
    }

    private boolean isCompiled(RowKernels vector, Taps taps) {

        return time(vector, taps) < COLD_NANOS && time(vector, taps) < COMPILED_NANOS;
    }

    private long time(RowKernels vector, Taps taps) {
        long start = System.nanoTime();
        run(vector, taps, COUNT);
        return System.nanoTime() - start;
    }

    private void run(RowKernels twin, Taps taps, int count) {
        switch (kernel) {
            case WIDEN -> twin.widen(bytes, floats, count);
            case BLEND2 -> twin.blend2(bytes, 1, bytes, 1, floats, count);
            case BLEND3 -> twin.blend3(bytes, 1, bytes, 1, bytes, 1, floats, count);
            case ADD2 -> twin.add2(bytes, 1, bytes, 1, floats, count);
            case BLEND_WORDS -> twin.blendWords(bytes, 1, bytes, 1, 1, floats, count);
            case FILTER2 -> twin.filter2(floats, taps, moreFloats);
            case FILTER3 -> twin.filter3(floats, taps, moreFloats);
            case FILTER4 -> twin.filter4(floats, taps, moreFloats);
            case FILTER6 -> twin.filter6(floats, taps, moreFloats);
            case FILTER -> twin.filter(floats, taps, moreFloats);
            case NARROW -> twin.narrow(floats, 1, 0, bytes, count);
            case MIX_TO_BYTES -> twin.mixToBytes(floats, floats, floats, mix, bytes, count);
            case MIX_TO_WORDS -> twin.mixToWords(floats, floats, floats, mix, 1023, 6, bytes, count);
            case PACK -> twin.pack(floats, floats, floats, packing, bytes, count);
            case CHROMA_TERMS -> twin.chromaTerms(bytes, bytes, toRgb, terms, count);
            case YUV_TO_RGB -> twin.yuvToRgb(moreBytes, terms, 1, terms, toRgb, pixels, count / 2);
            case SHUFFLE_PIXELS -> twin.shufflePixels(pixels, squeeze, moreBytes, count);
            case SHUFFLE -> twin.shuffle(bytes, 0, spread, moreBytes, count);
            case WEAVE -> twin.weave(bytes, spread, moreBytes, 0, count);
        }
    }

    private Taps taps(int count) {
        int width = switch (kernel) {
            case FILTER2 -> 2;
            case FILTER3 -> 3;
            case FILTER4 -> 4;
            case FILTER6 -> 6;
            default -> 8;
        };
        int[] firsts = new int[count];
        float[][] runs = new float[count][width];
        for (int i = 0; i < count; i++) {
            firsts[i] = i;
        }
        return new Taps(firsts, runs);
    }
}
