package dev.millrace.video.internal.convert.kernel;

/** The kernels in plain Java. */
final class PlainKernels implements RowKernels {
    static final RowKernels INSTANCE = new PlainKernels();

    private PlainKernels() {}

    @Override
    public void widen(byte[] a, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = a[i] & 0xFF;
        }
    }

    @Override
    public void blend2(byte[] a, float wa, byte[] b, float wb, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb;
        }
    }

    @Override
    public void blend3(byte[] a, float wa, byte[] b, float wb, byte[] c, float wc, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb + (c[i] & 0xFF) * wc;
        }
    }

    @Override
    public void add2(byte[] a, float wa, byte[] b, float wb, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] += (a[i] & 0xFF) * wa + (b[i] & 0xFF) * wb;
        }
    }

    @Override
    public void blendWords(byte[] a, float wa, byte[] b, float wb, float keep, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = word(a, i) * wa + word(b, i) * wb + out[at + i] * keep;
        }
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
    public void filter(float[] in, Taps taps, float[] out) {
        int[] firsts = taps.firsts;
        float[] weights = taps.weights;
        int widest = taps.widest;
        for (int i = 0; i < firsts.length; i++) {
            out[i] = in[firsts[i]] * weights[i * widest];
        }
        // Tap by tap, since a short inner loop costs more to enter than to run.
        for (int tap = 1; tap < widest; tap++) {
            for (int i = 0; i < firsts.length; i++) {
                out[i] += in[firsts[i] + tap] * weights[i * widest + tap];
            }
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
    public void yuvToRgb(
            byte[] y, float[] u, float[] v, float evenPull, float oddPull, Packing packing, byte[] out, int count) {
        Mix red = packing.first;
        Mix green = packing.second;
        Mix blue = packing.third;
        for (int i = 0; i < count; i++) {
            int own = (i >> 1) + 1;
            int other = own + 2 * (i & 1) - 1;
            float pull = (i & 1) == 0 ? evenPull : oddPull;
            float cb = u[own] + (u[other] - u[own]) * pull;
            float cr = v[own] + (v[other] - v[own]) * pull;
            float luma = (y[i] & 0xFF) * red.a();
            putPixel(
                    luma + cr * red.c() + red.offset(),
                    luma + cb * green.b() + cr * green.c() + green.offset(),
                    luma + cb * blue.b() + blue.offset(),
                    packing,
                    out,
                    i);
        }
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

    private static int word(byte[] row, int index) {
        return (row[2 * index] & 0xFF) | (row[2 * index + 1] & 0xFF) << 8;
    }

    private static int rounded(float value, int max) {
        int bits = Float.floatToRawIntBits(value + Rows.ROUNDER);
        return Math.min(Math.max(bits, Rows.ZERO_BITS), Rows.ZERO_BITS + max);
    }

    private static void putPixel(float first, float second, float third, Packing packing, byte[] out, int index) {
        int pixel = (rounded(first, 0xFF) << packing.firstShift)
                + (rounded(second, 0xFF) << packing.secondShift)
                + (rounded(third, 0xFF) << packing.thirdShift)
                + packing.correction;
        out[4 * index] = (byte) pixel;
        out[4 * index + 1] = (byte) (pixel >> 8);
        out[4 * index + 2] = (byte) (pixel >> 16);
        out[4 * index + 3] = (byte) (pixel >> 24);
    }
}
