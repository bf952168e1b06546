package dev.millrace.video.internal.convert.kernel;

import static dev.millrace.video.internal.convert.kernel.Samples.biased;
import static dev.millrace.video.internal.convert.kernel.Samples.highWords;
import static dev.millrace.video.internal.convert.kernel.Samples.level;
import static dev.millrace.video.internal.convert.kernel.Samples.putPixel;
import static dev.millrace.video.internal.convert.kernel.Samples.rounded;
import static dev.millrace.video.internal.convert.kernel.Samples.word;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The kernels in plain Java. */
final class PlainKernels implements RowKernels {
    static final RowKernels INSTANCE = new PlainKernels();

    private PlainKernels() {}

    @Override
    public void widen(byte[] a, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a[i] & 0xFF;
        }
    }

    @Override
    public void blend2(byte[] a, float wa, byte[] b, float wb, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb;
        }
    }

    @Override
    public void blend3(byte[] a, float wa, byte[] b, float wb, byte[] c, float wc, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb + (c[i] & 0xFF) * wc;
        }
    }

    @Override
    public void add2(byte[] a, float wa, byte[] b, float wb, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] += (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb;
        }
    }

    @Override
    public void blendWords(byte[] a, float wa, byte[] b, float wb, float keep, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = word(a, i) * wa + word(b, i) * wb + out[i] * keep;
        }
    }

    @Override
    public void prepare(Taps taps) {
        // The plain filters read the taps as they are.
    }

    @Override
    public void filter2(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        for (int i = 0; i < firsts.length; i++) {
            int first = firsts[i];
            out[i] = in[first] * weights[2 * i] + in[first + 1] * weights[2 * i + 1];
        }
    }

    @Override
    public void filter3(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        for (int i = 0; i < firsts.length; i++) {
            int first = firsts[i];
            out[i] = in[first] * weights[3 * i]
                    + in[first + 1] * weights[3 * i + 1]
                    + in[first + 2] * weights[3 * i + 2];
        }
    }

    @Override
    public void filter4(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        for (int i = 0; i < firsts.length; i++) {
            int first = firsts[i];
            out[i] = in[first] * weights[4 * i]
                    + in[first + 1] * weights[4 * i + 1]
                    + in[first + 2] * weights[4 * i + 2]
                    + in[first + 3] * weights[4 * i + 3];
        }
    }

    @Override
    public void filter6(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        for (int i = 0; i < firsts.length; i++) {
            int first = firsts[i];
            out[i] = in[first] * weights[6 * i]
                    + in[first + 1] * weights[6 * i + 1]
                    + in[first + 2] * weights[6 * i + 2]
                    + in[first + 3] * weights[6 * i + 3]
                    + in[first + 4] * weights[6 * i + 4]
                    + in[first + 5] * weights[6 * i + 5];
        }
    }

    @Override
    public void filter(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        for (int i = 0; i < firsts.length; i++) {
            float sum = 0;
            for (int tap = 0; tap < taps.widest; tap++) {
                sum += in[firsts[i] + tap] * weights[i * taps.widest + tap];
            }
            out[i] = sum;
        }
    }

    @Override
    public void narrow(float[] a, float gain, float offset, byte[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = (byte) rounded(a[i] * gain + offset, 0xFF);
        }
    }

    @Override
    public void mixToBytes(float[] a, float[] b, float[] c, Mix mix, byte[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = (byte) rounded(mix.apply(a[i], b[i], c[i]), 0xFF);
        }
    }

    @Override
    public void mixToWords(float[] a, float[] b, float[] c, Mix mix, int max, int shift, byte[] out, int count) {
        for (int i = 0; i < count; i++) {
            int word = rounded(mix.apply(a[i], b[i], c[i]), max) << shift;
            out[2 * i] = (byte) word;
            out[2 * i + 1] = (byte) (word >> 8);
        }
    }

    @Override
    public void pack(float[] a, float[] b, float[] c, Packing packing, byte[] out, int count) {
        for (int i = 0; i < count; i++) {
            putPixel(
                    packing.first.apply(a[i], b[i], c[i]),
                    packing.second.apply(a[i], b[i], c[i]),
                    packing.third.apply(a[i], b[i], c[i]),
                    packing,
                    out,
                    i);
        }
    }

    @Override
    public void chromaTerms(byte[] p, byte[] q, YuvToRgb plan, int[] terms, int half) {
        int section = YuvToRgb.section(half);
        for (int i = 0; i <= half / 2; i++) {
            int leftP = p[i] & 0xFF;
            int leftQ = q[i] & 0xFF;
            int rightP = p[half / 2 + i] & 0xFF;
            int rightQ = q[half / 2 + i] & 0xFF;
            terms[i + 1] = highWords(
                    leftP * plan.firstWeight + plan.firstOffset, rightP * plan.firstWeight + plan.firstOffset);
            terms[section + i + 1] = highWords(
                    leftP * plan.middleWeightP + leftQ * plan.middleWeightQ + plan.middleOffset,
                    rightP * plan.middleWeightP + rightQ * plan.middleWeightQ + plan.middleOffset);
            terms[2 * section + i + 1] =
                    highWords(leftQ * plan.lastWeight + plan.lastOffset, rightQ * plan.lastWeight + plan.lastOffset);
        }
    }

    @Override
    public void yuvToRgb(byte[] y, int[] above, int weight, int[] below, YuvToRgb plan, PixelRow row, int half) {
        byte[] out = row.array;
        for (int color = 0; color < 3; color++) {
            colorOfHalves(y, above, weight, below, plan, out, half, color);
        }
        for (int i = 0; i < 2 * half; i++) {
            out[plan.lead + 4 * i + 3] = (byte) 0xFF;
        }
        MemorySegment.copy(out, plan.lead, row.bytes, ValueLayout.JAVA_BYTE, row.start + plan.lead, 8 * half);
    }

    /** Works on both halves at once, with a bias that keeps the left one's word from borrowing from the right one's. */
    private static void colorOfHalves(
            byte[] y, int[] above, int weight, int[] below, YuvToRgb plan, byte[] out, int half, int color) {
        int at = color * YuvToRgb.section(half);
        int lower = plan.rowWeights - weight;
        int gain = plan.lumaWeight;
        int ownWeight = plan.ownWeight;
        boolean interpolatesEven = plan.other[0] != YuvToRgb.OWN[0];
        boolean interpolatesOdd = plan.other[1] != YuvToRgb.OWN[1];
        int left = plan.lead + color;
        int right = left + 4 * half;
        int before = biased(above[at]) * weight + biased(below[at]) * lower;
        int own = biased(above[at + 1]) * weight + biased(below[at + 1]) * lower;
        for (int i = 0; i < half / 2; i++) {
            int after = biased(above[at + i + 2]) * weight + biased(below[at + i + 2]) * lower;
            int even = own * ownWeight + (interpolatesEven ? before : own);
            int odd = own * ownWeight + (interpolatesOdd ? after : own);
            out[left + 8 * i] = level(y[2 * i], gain, even & 0xFFFF);
            out[left + 8 * i + 4] = level(y[2 * i + 1], gain, odd & 0xFFFF);
            out[right + 8 * i] = level(y[half + 2 * i], gain, even >>> 16);
            out[right + 8 * i + 4] = level(y[half + 2 * i + 1], gain, odd >>> 16);
            before = own;
            own = after;
        }
    }

    @Override
    public void shufflePixels(PixelRow in, ByteMap map, byte[] out, int groups) {
        shuffle(in.toArray(), 0, map, out, groups);
    }

    @Override
    public void shuffle(byte[] in, int from, ByteMap map, byte[] out, int groups) {
        for (int position = 0; position < map.outputStep; position++) {
            if (map.sources[position] == ByteMap.NONE) {
                for (int i = 0; i < groups; i++) {
                    out[position + i * map.outputStep] = (byte) 0xFF;
                }
            } else {
                move(in, from + map.sources[position], map, out, position, groups);
            }
        }
    }

    @Override
    public void weave(byte[] in, ByteMap map, byte[] out, int at, int groups) {
        for (int position = 0; position < map.outputStep; position++) {
            if (map.sources[position] != ByteMap.NONE) {
                move(in, map.sources[position], map, out, at + position, groups);
            }
        }
    }

    private static void move(byte[] in, int from, ByteMap map, byte[] out, int at, int groups) {
        int inputStep = map.inputStep;
        int outputStep = map.outputStep;
        for (int i = 0; i < groups; i++) {
            out[at + i * outputStep] = in[from + i * inputStep];
        }
    }
}
