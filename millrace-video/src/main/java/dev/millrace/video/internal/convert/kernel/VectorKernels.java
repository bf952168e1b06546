package dev.millrace.video.internal.convert.kernel;

import static jdk.incubator.vector.VectorOperators.I2B;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.I2S;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2I;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_S2I;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Only {@link WarmUp} may name this class, as the module can be missing. No loop has a
 * branch that the warm-up does not take: one would send the kernel back to the interpreter in mid-stream.
 */
final class VectorKernels implements RowKernels {
    private static final int BITS = Integer.getInteger(
            "dev.millrace.video.vectorBits",
            Math.clamp(VectorShape.preferredShape().vectorBitSize(), 128, 512));
    private static final int LANES = BITS / Float.SIZE;
    private static final VectorSpecies<Float> FLOATS =
            VectorShape.forBitSize(BITS).withLanes(float.class);
    private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    private static final VectorSpecies<Byte> BYTES = FLOATS.withLanes(byte.class);
    // As many lanes as FLOATS, where so short a vector exists.
    private static final VectorSpecies<Byte> FEW_BYTES =
            VectorShape.forBitSize(Math.max(64, BITS / 4)).withLanes(byte.class);
    private static final VectorSpecies<Short> FEW_WORDS =
            VectorShape.forBitSize(BITS / 2).withLanes(short.class);
    private static final VectorSpecies<Byte> FEW_WORDS_AS_BYTES = FEW_WORDS.withLanes(byte.class);

    private static final int[] OWN_CHROMA = {1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8};
    private static final int[] OTHER_CHROMA = {0, 2, 1, 3, 2, 4, 3, 5, 4, 6, 5, 7, 6, 8, 7, 9};
    private static final float[] EVEN_LANES = {1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};

    private VectorKernels() {}

    static RowKernels create() {
        return new VectorKernels();
    }

    @Override
    public void widen(byte[] a, float[] out, int at, int count) {
        for (int i = 0; i < count; i += LANES) {
            bytes(a, i).intoArray(out, at + i);
        }
    }

    @Override
    public void blend2(byte[] a, float wa, byte[] b, float wb, float[] out, int at, int count) {
        for (int i = 0; i < count; i += LANES) {
            bytes(a, i).mul(wa).add(bytes(b, i).mul(wb)).intoArray(out, at + i);
        }
    }

    @Override
    public void blend3(byte[] a, float wa, byte[] b, float wb, byte[] c, float wc, float[] out, int at, int count) {
        for (int i = 0; i < count; i += LANES) {
            bytes(a, i)
                    .mul(wa)
                    .add(bytes(b, i).mul(wb))
                    .add(bytes(c, i).mul(wc))
                    .intoArray(out, at + i);
        }
    }

    @Override
    public void add2(byte[] a, float wa, byte[] b, float wb, float[] out, int at, int count) {
        for (int i = 0; i < count; i += LANES) {
            bytes(a, i)
                    .mul(wa)
                    .add(bytes(b, i).mul(wb))
                    .add(floats(out, at + i))
                    .intoArray(out, at + i);
        }
    }

    @Override
    public void blendWords(byte[] a, float wa, byte[] b, float wb, float keep, float[] out, int at, int count) {
        for (int i = 0; i < count; i += LANES) {
            words(a, i)
                    .mul(wa)
                    .add(words(b, i).mul(wb))
                    .add(floats(out, at + i).mul(keep))
                    .intoArray(out, at + i);
        }
    }

    @Override
    public void filter2(float[] in, Taps taps, float[] out) {
        LaneTaps arranged = taps.forLanes(LANES);
        int[] blocks = arranged.blocks;
        int[] tables = arranged.tables;
        for (int block = 0; block < blocks.length; block += 3) {
            int first = blocks[block];
            int table = blocks[block + 2];
            IntVector lanes = IntVector.fromArray(INTS, tables, table);
            tap(in, first, lanes, tables, table + LANES)
                    .add(tap(in, first + 1, lanes, tables, table + 2 * LANES))
                    .intoArray(out, blocks[block + 1]);
        }
    }

    @Override
    public void filter3(float[] in, Taps taps, float[] out) {
        LaneTaps arranged = taps.forLanes(LANES);
        int[] blocks = arranged.blocks;
        int[] tables = arranged.tables;
        for (int block = 0; block < blocks.length; block += 3) {
            int first = blocks[block];
            int table = blocks[block + 2];
            IntVector lanes = IntVector.fromArray(INTS, tables, table);
            tap(in, first, lanes, tables, table + LANES)
                    .add(tap(in, first + 1, lanes, tables, table + 2 * LANES))
                    .add(tap(in, first + 2, lanes, tables, table + 3 * LANES))
                    .intoArray(out, blocks[block + 1]);
        }
    }

    @Override
    public void filter(float[] in, Taps taps, float[] out) {
        LaneTaps arranged = taps.forLanes(LANES);
        int[] blocks = arranged.blocks;
        int[] tables = arranged.tables;
        int widest = taps.widest;
        for (int block = 0; block < blocks.length; block += 3) {
            int first = blocks[block];
            int table = blocks[block + 2];
            IntVector lanes = IntVector.fromArray(INTS, tables, table);
            FloatVector sum = tap(in, first, lanes, tables, table + LANES);
            for (int tap = 1; tap < widest; tap++) {
                sum = sum.add(tap(in, first + tap, lanes, tables, table + (tap + 1) * LANES));
            }
            sum.intoArray(out, blocks[block + 1]);
        }
    }

    @Override
    public void narrow(float[] a, float gain, float offset, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            putBytes(rounded(floats(a, i).mul(gain).add(offset), 0xFF), out, i);
        }
    }

    @Override
    public void mixToBytes(float[] a, float[] b, float[] c, Mix mix, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            putBytes(rounded(mixed(floats(a, i), floats(b, i), floats(c, i), mix), 0xFF), out, i);
        }
    }

    @Override
    public void mixToWords(float[] a, float[] b, float[] c, Mix mix, int max, int shift, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            rounded(mixed(floats(a, i), floats(b, i), floats(c, i), mix), max)
                    .lanewise(LSHL, shift)
                    .convertShape(I2S, FEW_WORDS, 0)
                    .reinterpretAsBytes()
                    .intoArray(out, 2 * i);
        }
    }

    @Override
    public void pack(float[] a, float[] b, float[] c, Packing packing, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector first = floats(a, i);
            FloatVector second = floats(b, i);
            FloatVector third = floats(c, i);
            rounded(mixed(first, second, third, packing.first), 0xFF)
                    .lanewise(LSHL, packing.firstShift)
                    .add(rounded(mixed(first, second, third, packing.second), 0xFF)
                            .lanewise(LSHL, packing.secondShift))
                    .add(rounded(mixed(first, second, third, packing.third), 0xFF)
                            .lanewise(LSHL, packing.thirdShift))
                    .add(packing.correction)
                    .reinterpretAsBytes()
                    .intoArray(out, 4 * i);
        }
    }

    @Override
    public void yuvToRgb(
            byte[] y, float[] u, float[] v, float evenPull, float oddPull, Packing packing, byte[] out, int count) {
        Mix red = packing.first;
        Mix green = packing.second;
        Mix blue = packing.third;
        IntVector own = IntVector.fromArray(INTS, OWN_CHROMA, 0);
        IntVector other = IntVector.fromArray(INTS, OTHER_CHROMA, 0);
        FloatVector pull =
                floats(EVEN_LANES, 0).mul(evenPull).add(floats(EVEN_LANES, 1).mul(oddPull));
        for (int i = 0; 2 * i < count; i += LANES / 2) {
            FloatVector cb = doubled(floats(u, i), own, other, pull);
            FloatVector cr = doubled(floats(v, i), own, other, pull);
            FloatVector luma = bytes(y, 2 * i).mul(red.a());
            rounded(luma.add(cr.mul(red.c())).add(red.offset()), 0xFF)
                    .lanewise(LSHL, packing.firstShift)
                    .add(rounded(
                                    luma.add(cb.mul(green.b()))
                                            .add(cr.mul(green.c()))
                                            .add(green.offset()),
                                    0xFF)
                            .lanewise(LSHL, packing.secondShift))
                    .add(rounded(luma.add(cb.mul(blue.b())).add(blue.offset()), 0xFF)
                            .lanewise(LSHL, packing.thirdShift))
                    .add(packing.correction)
                    .reinterpretAsBytes()
                    .intoArray(out, 8 * i);
        }
    }

    @Override
    public void shuffle(byte[] in, int from, ByteMap map, byte[] out, int groups) {
        ByteVector lanes = ByteVector.fromArray(BYTES, map.lanes, 0);
        ByteVector gaps = ByteVector.fromArray(BYTES, map.gaps, 0);
        int each = BYTES.length() / Math.max(map.inputStep, map.outputStep);
        for (int i = 0; i < groups; i += each) {
            lanes.selectFrom(ByteVector.fromArray(BYTES, in, from + i * map.inputStep))
                    .or(gaps)
                    .intoArray(out, i * map.outputStep);
        }
    }

    @Override
    public void weave(byte[] in, ByteMap map, byte[] out, int at, int groups) {
        ByteVector lanes = ByteVector.fromArray(BYTES, map.lanes, 0);
        ByteVector gaps = ByteVector.fromArray(BYTES, map.gaps, 0);
        int each = BYTES.length() / map.outputStep;
        for (int i = 0; i < groups; i += each) {
            int position = at + i * map.outputStep;
            lanes.selectFrom(ByteVector.fromArray(BYTES, in, i * map.inputStep))
                    .bitwiseBlend(ByteVector.fromArray(BYTES, out, position), gaps)
                    .intoArray(out, position);
        }
    }

    private static FloatVector floats(float[] row, int index) {
        return FloatVector.fromArray(FLOATS, row, index);
    }

    private static FloatVector bytes(byte[] row, int index) {
        return (FloatVector) ByteVector.fromArray(FEW_BYTES, row, index)
                .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                .convertShape(I2F, FLOATS, 0);
    }

    private static FloatVector words(byte[] row, int index) {
        return (FloatVector) ByteVector.fromArray(FEW_WORDS_AS_BYTES, row, 2 * index)
                .reinterpretAsShorts()
                .convertShape(ZERO_EXTEND_S2I, INTS, 0)
                .convertShape(I2F, FLOATS, 0);
    }

    private static void putBytes(IntVector values, byte[] row, int index) {
        ((ByteVector) values.convertShape(I2B, FEW_BYTES, 0)).intoArray(row, index);
    }

    private static FloatVector picked(FloatVector values, IntVector lanes) {
        return lanes.selectFrom(values.reinterpretAsInts()).reinterpretAsFloats();
    }

    private static FloatVector tap(float[] in, int index, IntVector lanes, int[] tables, int weights) {
        return picked(floats(in, index), lanes)
                .mul(IntVector.fromArray(INTS, tables, weights).reinterpretAsFloats());
    }

    private static FloatVector doubled(FloatVector chroma, IntVector own, IntVector other, FloatVector pull) {
        FloatVector near = picked(chroma, own);
        return near.add(picked(chroma, other).sub(near).mul(pull));
    }

    private static FloatVector mixed(FloatVector a, FloatVector b, FloatVector c, Mix mix) {
        return a.mul(mix.a()).add(b.mul(mix.b())).add(c.mul(mix.c())).add(mix.offset());
    }

    /** Clamps the bits, as the minimum and maximum of floats take several instructions each. */
    private static IntVector rounded(FloatVector values, int max) {
        return values.add(Rows.ROUNDER).reinterpretAsInts().max(Rows.ZERO_BITS).min(Rows.ZERO_BITS + max);
    }
}
