package dev.millrace.video.internal.convert.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** Compares the twins on noise at every row length; a program, since a JVM has one vector width for its whole life. */
final class TwinComparison {
    private static final int LONGEST = 130;

    private final Random random = new Random(7);
    private final RowKernels vector = VectorKernels.create();

    private TwinComparison() {}

    public static void main(String[] arguments) {
        compareAll();
        System.out.println("identical at " + Species.BITS + " bits");
    }

    static void compareAll() {
        TwinComparison comparison = new TwinComparison();
        for (Kernel kernel : Kernel.values()) {
            for (int count = 1; count <= LONGEST; count += count < 66 ? 1 : 16) {
                comparison.compare(kernel, count);
            }
        }
    }

    private void compare(Kernel kernel, int count) {
        long seed = random.nextLong();
        if (!Objects.deepEquals(
                new Call(seed, count).on(vector, kernel), new Call(seed, count).on(kernel.plain(), kernel))) {
            throw new AssertionError(kernel + " differs on " + count + " samples");
        }
    }

    /** Random arguments, the same for the same seed. */
    private static final class Call {
        private final Random random;
        private final int count;
        private final byte[] bytes;
        private final float[] floats;

        Call(long seed, int count) {
            this.random = new Random(seed);
            this.count = count;
            bytes = bytes();
            floats = floats();
        }

        Object on(RowKernels twin, Kernel kernel) {
            int at = random.nextInt(3);
            int step = 2 << random.nextInt(2);
            switch (kernel) {
                case WIDEN -> twin.widen(bytes(), floats, count);
                case BLEND2 -> twin.blend2(bytes(), weight(), bytes(), weight(), floats, count);
                case BLEND3 -> twin.blend3(bytes(), weight(), bytes(), weight(), bytes(), weight(), floats, count);
                case ADD2 -> twin.add2(bytes(), weight(), bytes(), weight(), floats, count);
                case BLEND_WORDS -> twin.blendWords(bytes(), weight(), bytes(), weight(), at % 2, floats, count);
                case FILTER2 -> twin.filter2(floats(), taps(twin, 2), floats);
                case FILTER3 -> twin.filter3(floats(), taps(twin, 3), floats);
                case FILTER4 -> twin.filter4(floats(), taps(twin, 4), floats);
                case FILTER6 -> twin.filter6(floats(), taps(twin, 5 + at % 2), floats);
                case FILTER -> twin.filter(floats(), taps(twin, 7 + 2 * at), floats);
                case NARROW -> twin.narrow(floats(), weight(), weight(), bytes, count);
                case MIX_TO_BYTES -> twin.mixToBytes(floats(), floats(), floats(), mix(), bytes, count);
                case MIX_TO_WORDS -> twin.mixToWords(floats(), floats(), floats(), mix(), 511, 3 * at, bytes, count);
                case PACK ->
                    twin.pack(
                            floats(),
                            floats(),
                            floats(),
                            new Packing(List.of(mix(), mix(), mix()), new int[] {at, (at + 3) % 4, at + 1}),
                            bytes,
                            count);
                case CHROMA_TERMS, YUV_TO_RGB -> System.arraycopy(yuvToRgb(twin).toArray(), 0, bytes, 0, 4 * count);
                case SHUFFLE_PIXELS -> twin.shufflePixels(yuvToRgb(twin), ByteMap.respace(3, 4, 3), bytes, count);
                case SHUFFLE ->
                    twin.shuffle(
                            bytes(),
                            at,
                            new ByteMap(3 + at % 2, Arrays.copyOf(new int[] {2, ByteMap.NONE, 0, 1}, 1 + count % 4)),
                            bytes,
                            count);
                case WEAVE -> twin.weave(bytes(), ByteMap.respace(1 + at % 2, 1 + at % 2, step), bytes, at, count);
            }
            return switch (kernel) {
                case WIDEN, BLEND2, BLEND3, ADD2, BLEND_WORDS -> Arrays.copyOf(floats, count);
                case FILTER2, FILTER3, FILTER4, FILTER6, FILTER -> Arrays.copyOf(floats, count);
                case NARROW, MIX_TO_BYTES -> Arrays.copyOf(bytes, count);
                case MIX_TO_WORDS -> Arrays.copyOf(bytes, 2 * count);
                case PACK, CHROMA_TERMS, YUV_TO_RGB -> Arrays.copyOf(bytes, 4 * count);
                case SHUFFLE -> Arrays.copyOf(bytes, (1 + count % 4) * count);
                case SHUFFLE_PIXELS -> Arrays.copyOf(bytes, 3 * count);
                case WEAVE -> Arrays.copyOf(bytes, step * count);
            };
        }

        private PixelRow yuvToRgb(RowKernels twin) {
            List<Mix> bt709 = List.of(
                    new Mix(1.16438f, 2.1124f, 0, -289.02f),
                    new Mix(1.16438f, -0.2132f, -0.5329f, 76.88f),
                    new Mix(1.16438f, 0, 1.7927f, -248.1f));
            YuvToRgb plan = new YuvToRgb(bt709, random.nextInt(2), random.nextBoolean(), random.nextBoolean());
            int half = YuvToRgb.half(count);
            int[][] terms = {YuvToRgb.newTerms(half), YuvToRgb.newTerms(half)};
            for (int[] row : terms) {
                twin.chromaTerms(bytes(), bytes(), plan, row, half);
                YuvToRgb.joinHalves(row, half);
            }
            PixelRow pixels = new PixelRow(half);
            twin.yuvToRgb(bytes(), terms[0], random.nextInt(plan.rowWeights() + 1), terms[1], plan, pixels, half);
            return pixels;
        }

        /** Half of them repeat, as at the usual ratios. */
        private Taps taps(RowKernels twin, int width) {
            boolean repeats = random.nextBoolean();
            double ratio = repeats ? 0.5 * (1 + random.nextInt(6)) : random.nextDouble(0.1, 3);
            int[] firsts = new int[count];
            float[][] runs = new float[count][width];
            for (int i = 0; i < count; i++) {
                firsts[i] = (int) (i * ratio);
                for (int tap = 0; tap < width; tap++) {
                    runs[i][tap] = repeats && i > 1 ? runs[i - 2][tap] : weight();
                }
            }
            Taps taps = new Taps(firsts, runs);
            twin.prepare(taps);
            return taps;
        }

        private float weight() {
            return random.nextFloat(-0.5f, 1.5f);
        }

        private Mix mix() {
            return new Mix(weight(), weight(), weight(), weight());
        }

        private byte[] bytes() {
            byte[] row = Rows.bytes(4 * count + 4);
            random.nextBytes(row);
            return row;
        }

        private float[] floats() {
            float[] row = Rows.floats(3 * count + 12);
            for (int i = 0; i < row.length; i++) {
                row[i] = random.nextFloat(-50, 300);
            }
            return row;
        }
    }
}
