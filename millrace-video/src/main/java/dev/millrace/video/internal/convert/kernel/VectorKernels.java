package dev.millrace.video.internal.convert.kernel;

import static dev.millrace.video.internal.convert.kernel.Species.BYTES;
import static dev.millrace.video.internal.convert.kernel.Species.FEW_BYTES;
import static dev.millrace.video.internal.convert.kernel.Species.FEW_WORDS;
import static dev.millrace.video.internal.convert.kernel.Species.FEW_WORDS_AS_BYTES;
import static dev.millrace.video.internal.convert.kernel.Species.FLOATS;
import static dev.millrace.video.internal.convert.kernel.Species.INTS;
import static dev.millrace.video.internal.convert.kernel.Species.LANES;
import static jdk.incubator.vector.VectorOperators.I2B;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.I2S;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.SADD;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_B2I;
import static jdk.incubator.vector.VectorOperators.ZERO_EXTEND_S2I;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/**
 * The kernels on the Vector API. Only {@link WarmUp} may name this class, as the module can be missing. Two rules keep
 * them fast after a short warm-up. They call no helper that takes or returns a vector, since the compiler would see too
 * few calls to inline it and would box every vector. And they have no branch that the warm-up does not take, since that
 * would send them back to the interpreter in mid-stream. Values are clamped as bits, because the minimum and maximum of
 * floats take several instructions each.
 */
final class VectorKernels extends VectorFilterKernels {
    private static final int HIGH_WORD = 0xFFFF_0000;
    private static final short HIGH_BYTE = (short) 0xFF00;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    private VectorKernels() {}

    static RowKernels create() {
        return new VectorKernels();
    }

    @Override
    public void widen(byte[] a, float[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            ByteVector.fromArray(FEW_BYTES, a, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .convert(I2F, 0)
                    .reinterpretAsFloats()
                    .intoArray(out, i);
        }
    }

    @Override
    public void blend2(byte[] a, float wa, byte[] b, float wb, float[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            ByteVector.fromArray(FEW_BYTES, a, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .convert(I2F, 0)
                    .reinterpretAsFloats()
                    .mul(wa)
                    .add(ByteVector.fromArray(FEW_BYTES, b, i)
                            .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                            .convert(I2F, 0)
                            .reinterpretAsFloats()
                            .mul(wb))
                    .intoArray(out, i);
        }
    }

    @Override
    public void blend3(byte[] a, float wa, byte[] b, float wb, byte[] c, float wc, float[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            ByteVector.fromArray(FEW_BYTES, a, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .convert(I2F, 0)
                    .reinterpretAsFloats()
                    .mul(wa)
                    .add(ByteVector.fromArray(FEW_BYTES, b, i)
                            .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                            .convert(I2F, 0)
                            .reinterpretAsFloats()
                            .mul(wb))
                    .add(ByteVector.fromArray(FEW_BYTES, c, i)
                            .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                            .convert(I2F, 0)
                            .reinterpretAsFloats()
                            .mul(wc))
                    .intoArray(out, i);
        }
    }

    @Override
    public void add2(byte[] a, float wa, byte[] b, float wb, float[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            ByteVector.fromArray(FEW_BYTES, a, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .convert(I2F, 0)
                    .reinterpretAsFloats()
                    .mul(wa)
                    .add(ByteVector.fromArray(FEW_BYTES, b, i)
                            .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                            .convert(I2F, 0)
                            .reinterpretAsFloats()
                            .mul(wb))
                    .add(FloatVector.fromArray(FLOATS, out, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void blendWords(byte[] a, float wa, byte[] b, float wb, float keep, float[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            ByteVector.fromArray(FEW_WORDS_AS_BYTES, a, 2 * i)
                    .reinterpretAsShorts()
                    .convertShape(ZERO_EXTEND_S2I, INTS, 0)
                    .convert(I2F, 0)
                    .reinterpretAsFloats()
                    .mul(wa)
                    .add(ByteVector.fromArray(FEW_WORDS_AS_BYTES, b, 2 * i)
                            .reinterpretAsShorts()
                            .convertShape(ZERO_EXTEND_S2I, INTS, 0)
                            .convert(I2F, 0)
                            .reinterpretAsFloats()
                            .mul(wb))
                    .add(FloatVector.fromArray(FLOATS, out, i).mul(keep))
                    .intoArray(out, i);
        }
    }

    @Override
    public void narrow(float[] a, float gain, float offset, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector.fromArray(FLOATS, a, i)
                    .mul(gain)
                    .add(offset)
                    .add(Rows.ROUNDER)
                    .reinterpretAsInts()
                    .max(Rows.ZERO_BITS)
                    .min(Rows.ZERO_BITS + 0xFF)
                    .convertShape(I2B, FEW_BYTES, 0)
                    .reinterpretAsBytes()
                    .intoArray(out, i);
        }
    }

    @Override
    public void mixToBytes(float[] a, float[] b, float[] c, Mix mix, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector.fromArray(FLOATS, a, i)
                    .mul(mix.a())
                    .add(FloatVector.fromArray(FLOATS, b, i).mul(mix.b()))
                    .add(FloatVector.fromArray(FLOATS, c, i).mul(mix.c()))
                    .add(mix.offset())
                    .add(Rows.ROUNDER)
                    .reinterpretAsInts()
                    .max(Rows.ZERO_BITS)
                    .min(Rows.ZERO_BITS + 0xFF)
                    .convertShape(I2B, FEW_BYTES, 0)
                    .reinterpretAsBytes()
                    .intoArray(out, i);
        }
    }

    @Override
    public void mixToWords(float[] a, float[] b, float[] c, Mix mix, int max, int shift, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector.fromArray(FLOATS, a, i)
                    .mul(mix.a())
                    .add(FloatVector.fromArray(FLOATS, b, i).mul(mix.b()))
                    .add(FloatVector.fromArray(FLOATS, c, i).mul(mix.c()))
                    .add(mix.offset())
                    .add(Rows.ROUNDER)
                    .reinterpretAsInts()
                    .max(Rows.ZERO_BITS)
                    .min(Rows.ZERO_BITS + max)
                    .lanewise(LSHL, shift)
                    .convertShape(I2S, FEW_WORDS, 0)
                    .reinterpretAsBytes()
                    .intoArray(out, 2 * i);
        }
    }

    @Override
    public void pack(float[] a, float[] b, float[] c, Packing packing, byte[] out, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector first = FloatVector.fromArray(FLOATS, a, i);
            FloatVector second = FloatVector.fromArray(FLOATS, b, i);
            FloatVector third = FloatVector.fromArray(FLOATS, c, i);
            first.mul(packing.first.a())
                    .add(second.mul(packing.first.b()))
                    .add(third.mul(packing.first.c()))
                    .add(packing.first.offset())
                    .add(Rows.ROUNDER)
                    .reinterpretAsInts()
                    .max(Rows.ZERO_BITS)
                    .min(Rows.ZERO_BITS + 0xFF)
                    .lanewise(LSHL, packing.firstShift)
                    .add(first.mul(packing.second.a())
                            .add(second.mul(packing.second.b()))
                            .add(third.mul(packing.second.c()))
                            .add(packing.second.offset())
                            .add(Rows.ROUNDER)
                            .reinterpretAsInts()
                            .max(Rows.ZERO_BITS)
                            .min(Rows.ZERO_BITS + 0xFF)
                            .lanewise(LSHL, packing.secondShift))
                    .add(first.mul(packing.third.a())
                            .add(second.mul(packing.third.b()))
                            .add(third.mul(packing.third.c()))
                            .add(packing.third.offset())
                            .add(Rows.ROUNDER)
                            .reinterpretAsInts()
                            .max(Rows.ZERO_BITS)
                            .min(Rows.ZERO_BITS + 0xFF)
                            .lanewise(LSHL, packing.thirdShift))
                    .add(packing.correction)
                    .reinterpretAsBytes()
                    .intoArray(out, 4 * i);
        }
    }

    @Override
    public void chromaTerms(byte[] p, byte[] q, YuvToRgb plan, int[] terms, int half) {
        int section = YuvToRgb.section(half);
        int count = half == 0 ? 0 : half / 2 + 1;
        for (int i = 0; i < count; i += LANES) {
            IntVector leftP = ByteVector.fromArray(FEW_BYTES, p, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .reinterpretAsInts();
            IntVector leftQ = ByteVector.fromArray(FEW_BYTES, q, i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .reinterpretAsInts();
            IntVector rightP = ByteVector.fromArray(FEW_BYTES, p, half / 2 + i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .reinterpretAsInts();
            IntVector rightQ = ByteVector.fromArray(FEW_BYTES, q, half / 2 + i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .reinterpretAsInts();
            leftP.mul(plan.firstWeight)
                    .add(plan.firstOffset)
                    .lanewise(LSHR, 16)
                    .or(rightP.mul(plan.firstWeight).add(plan.firstOffset).and(HIGH_WORD))
                    .intoArray(terms, i + 1);
            leftP.mul(plan.middleWeightP)
                    .add(leftQ.mul(plan.middleWeightQ))
                    .add(plan.middleOffset)
                    .lanewise(LSHR, 16)
                    .or(rightP.mul(plan.middleWeightP)
                            .add(rightQ.mul(plan.middleWeightQ))
                            .add(plan.middleOffset)
                            .and(HIGH_WORD))
                    .intoArray(terms, section + i + 1);
            leftQ.mul(plan.lastWeight)
                    .add(plan.lastOffset)
                    .lanewise(LSHR, 16)
                    .or(rightQ.mul(plan.lastWeight).add(plan.lastOffset).and(HIGH_WORD))
                    .intoArray(terms, 2 * section + i + 1);
        }
    }

    @Override
    public void yuvToRgb(byte[] y, int[] above, int weight, int[] below, YuvToRgb plan, PixelRow out, int half) {
        // Slicing also tells the compiler the segments' class, which it would otherwise look up at every store.
        MemorySegment left = out.bytes.asSlice(out.start + plan.lead, 4L * half);
        MemorySegment right = out.bytes.asSlice(out.start + plan.lead + 4L * half, 4L * half);
        if (half == 0) {
            return;
        }
        IntVector own = IntVector.fromArray(INTS, YuvToRgb.OWN, 0);
        IntVector other = IntVector.fromArray(INTS, plan.other, 0);
        short upper = (short) weight;
        short lower = (short) (plan.rowWeights - weight);
        int section = YuvToRgb.section(half);
        int pairs = half / 2;
        for (int i = 0; i < pairs; i += LANES / 2) {
            ShortVector luma = ByteVector.fromArray(FEW_BYTES, y, 2 * i)
                    .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                    .reinterpretAsInts()
                    .or(ByteVector.fromArray(FEW_BYTES, y, half + 2 * i)
                            .convertShape(ZERO_EXTEND_B2I, INTS, 0)
                            .reinterpretAsInts()
                            .lanewise(LSHL, 16))
                    .reinterpretAsShorts()
                    .mul(plan.lumaWeight)
                    .lanewise(LSHR, 1);
            IntVector firstTerms = IntVector.fromArray(INTS, above, i)
                    .reinterpretAsShorts()
                    .mul(upper)
                    .add(IntVector.fromArray(INTS, below, i)
                            .reinterpretAsShorts()
                            .mul(lower))
                    .reinterpretAsInts();
            ShortVector first = own.selectFrom(firstTerms)
                    .reinterpretAsShorts()
                    .mul(plan.ownWeight)
                    .add(other.selectFrom(firstTerms).reinterpretAsShorts())
                    .lanewise(SADD, luma)
                    .max((short) 0)
                    .min(YuvToRgb.MAX);
            IntVector middleTerms = IntVector.fromArray(INTS, above, section + i)
                    .reinterpretAsShorts()
                    .mul(upper)
                    .add(IntVector.fromArray(INTS, below, section + i)
                            .reinterpretAsShorts()
                            .mul(lower))
                    .reinterpretAsInts();
            ShortVector middle = own.selectFrom(middleTerms)
                    .reinterpretAsShorts()
                    .mul(plan.ownWeight)
                    .add(other.selectFrom(middleTerms).reinterpretAsShorts())
                    .lanewise(SADD, luma)
                    .max((short) 0)
                    .min(YuvToRgb.MAX);
            IntVector lastTerms = IntVector.fromArray(INTS, above, 2 * section + i)
                    .reinterpretAsShorts()
                    .mul(upper)
                    .add(IntVector.fromArray(INTS, below, 2 * section + i)
                            .reinterpretAsShorts()
                            .mul(lower))
                    .reinterpretAsInts();
            ShortVector last = own.selectFrom(lastTerms)
                    .reinterpretAsShorts()
                    .mul(plan.ownWeight)
                    .add(other.selectFrom(lastTerms).reinterpretAsShorts())
                    .lanewise(SADD, luma)
                    .max((short) 0)
                    .min(YuvToRgb.MAX);
            IntVector low = first.lanewise(LSHR, 6)
                    .or(middle.lanewise(LSHL, 2).and(HIGH_BYTE))
                    .reinterpretAsInts();
            IntVector high = last.lanewise(LSHR, 6).or(HIGH_BYTE).reinterpretAsInts();
            low.and(~HIGH_WORD).or(high.lanewise(LSHL, 16)).reinterpretAsBytes().intoMemorySegment(left, 8L * i, ORDER);
            low.lanewise(LSHR, 16).or(high.and(HIGH_WORD)).reinterpretAsBytes().intoMemorySegment(right, 8L * i, ORDER);
        }
    }

    @Override
    public void shufflePixels(PixelRow in, ByteMap map, byte[] out, int groups) {
        MemorySegment pixels = in.bytes.asSlice(in.start);
        if (groups == 0) {
            return;
        }
        ByteVector lanes = ByteVector.fromArray(BYTES, map.lanes, 0);
        ByteVector gaps = ByteVector.fromArray(BYTES, map.gaps, 0);
        for (int i = 0; i < groups; i += LANES) {
            lanes.selectFrom(ByteVector.fromMemorySegment(BYTES, pixels, 4L * i, ORDER))
                    .or(gaps)
                    .intoArray(out, i * map.outputStep);
        }
    }

    @Override
    public void shuffle(byte[] in, int from, ByteMap map, byte[] out, int groups) {
        if (groups == 0) {
            return;
        }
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
        if (groups == 0) {
            return;
        }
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
}
