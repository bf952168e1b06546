package dev.millrace.audio.internal.pcm;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Moves runs of samples between their stored form and arrays, where full scale is ±1. Doubles hold every format
 * exactly. Writing an integer format rounds to the nearest, halves upwards, and saturates. Positions count samples.
 * Keeps scratch arrays, so one thread uses it at a time.
 */
public final class SampleCodec {
    /** Samples converted at a time, so that the scratch arrays stay in the cache. */
    private static final int RUN = 2048;

    private final int width;
    private final int depth;
    private final boolean floating;
    private final boolean signed;
    private final ByteOrder order;
    private byte[] bytes = {};
    private short[] shorts = {};
    private int[] ints = {};
    private float[] floats = {};
    private double[] doubles = {};

    public SampleCodec(int bytesPerSample, int depth, boolean floating, boolean signed, ByteOrder order) {
        this.width = bytesPerSample;
        this.depth = depth;
        this.floating = floating;
        this.signed = signed;
        this.order = order;
    }

    /** Fills the first {@code count} values of {@code target}. */
    public void read(MemorySegment source, long position, double[] target, int count) {
        if (width == 8) {
            MemorySegment.copy(
                    source, ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(order), position * 8, target, 0, count);
            return;
        }
        for (int done = 0; done < count; done += RUN) {
            int run = Math.min(RUN, count - done);
            if (floating) {
                floats = floats.length < run ? new float[run] : floats;
                read(source, position + done, floats, run);
                widen(floats, 0, target, done, run);
            } else {
                readInts(source, (position + done) * width, run);
                scale(ints, target, done, run);
            }
        }
    }

    /** Fills the first {@code count} values of {@code target}. */
    public void read(MemorySegment source, long position, float[] target, int count) {
        if (floating && width == 4) {
            MemorySegment.copy(
                    source, ValueLayout.JAVA_FLOAT_UNALIGNED.withOrder(order), position * 4, target, 0, count);
            return;
        }
        for (int done = 0; done < count; done += RUN) {
            int run = Math.min(RUN, count - done);
            if (floating) {
                doubles = doubles.length < run ? new double[run] : doubles;
                read(source, position + done, doubles, run);
                narrow(doubles, 0, target, done, run);
            } else {
                readInts(source, (position + done) * width, run);
                scale(ints, target, done, run);
            }
        }
    }

    /** Stores the first {@code count} values of {@code source}. */
    public void write(double[] source, int count, MemorySegment target, long position) {
        if (width == 8) {
            MemorySegment.copy(
                    source, 0, target, ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(order), position * 8, count);
            return;
        }
        for (int done = 0; done < count; done += RUN) {
            int run = Math.min(RUN, count - done);
            if (floating) {
                floats = floats.length < run ? new float[run] : floats;
                narrow(source, done, floats, 0, run);
                write(floats, run, target, position + done);
            } else {
                ints = ints.length < run ? new int[run] : ints;
                quantize(source, done, ints, run);
                writeInts(target, (position + done) * width, run);
            }
        }
    }

    /** Stores the first {@code count} values of {@code source}. */
    public void write(float[] source, int count, MemorySegment target, long position) {
        if (floating && width == 4) {
            MemorySegment.copy(
                    source, 0, target, ValueLayout.JAVA_FLOAT_UNALIGNED.withOrder(order), position * 4, count);
            return;
        }
        for (int done = 0; done < count; done += RUN) {
            int run = Math.min(RUN, count - done);
            if (floating) {
                doubles = doubles.length < run ? new double[run] : doubles;
                widen(source, done, doubles, 0, run);
                write(doubles, run, target, position + done);
            } else {
                ints = ints.length < run ? new int[run] : ints;
                quantize(source, done, ints, run);
                writeInts(target, (position + done) * width, run);
            }
        }
    }

    public void fillSilence(MemorySegment target) {
        if (signed) {
            target.fill((byte) 0);
            return;
        }
        long count = target.byteSize() / width;
        ints = ints.length < RUN ? new int[RUN] : ints;
        for (long done = 0; done < count; done += RUN) {
            Arrays.fill(ints, 1 << (depth - 1));
            writeInts(target, done * width, (int) Math.min(RUN, count - done));
        }
    }

    private static void widen(float[] source, int from, double[] target, int at, int count) {
        for (int i = 0; i < count; i++) {
            target[at + i] = source[from + i];
        }
    }

    private static void narrow(double[] source, int from, float[] target, int at, int count) {
        for (int i = 0; i < count; i++) {
            target[at + i] = (float) source[from + i];
        }
    }

    private void scale(int[] source, double[] target, int at, int count) {
        int shift = 32 - depth;
        int flip = signed ? 0 : Integer.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            target[at + i] = ((source[i] << shift) ^ flip) * 0x1p-31;
        }
    }

    private void scale(int[] source, float[] target, int at, int count) {
        int shift = 32 - depth;
        int flip = signed ? 0 : Integer.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            target[at + i] = ((source[i] << shift) ^ flip) * 0x1p-31f;
        }
    }

    private void quantize(float[] source, int from, int[] target, int count) {
        float fullScale = Math.scalb(1f, depth - 1);
        int highest = (1 << (depth - 1)) - 1;
        int bias = signed ? 0 : 1 << (depth - 1);
        for (int i = 0; i < count; i++) {
            target[i] = Math.max(~highest, Math.min(highest, Math.round(source[from + i] * fullScale))) + bias;
        }
    }

    private void quantize(double[] source, int from, int[] target, int count) {
        double fullScale = 1L << (depth - 1);
        int highest = (int) (fullScale - 1);
        int bias = signed ? 0 : 1 << (depth - 1);
        for (int i = 0; i < count; i++) {
            int value = (int) Math.floor(source[from + i] * fullScale + 0.5);
            target[i] = Math.max(~highest, Math.min(highest, value)) + bias;
        }
    }

    private void readInts(MemorySegment source, long offset, int count) {
        int[] target = ints.length < count ? new int[count] : ints;
        ints = target;
        if (width == 4) {
            MemorySegment.copy(source, ValueLayout.JAVA_INT_UNALIGNED.withOrder(order), offset, target, 0, count);
        } else if (width == 2) {
            shorts = shorts.length < count ? new short[count] : shorts;
            MemorySegment.copy(source, ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(order), offset, shorts, 0, count);
            for (int i = 0; i < count; i++) {
                target[i] = shorts[i];
            }
        } else {
            bytes = bytes.length < count * width ? new byte[count * width] : bytes;
            MemorySegment.copy(source, ValueLayout.JAVA_BYTE, offset, bytes, 0, count * width);
            int low = lowByte();
            for (int i = 0; i < count; i++) {
                target[i] = width == 1
                        ? bytes[i]
                        : (bytes[3 * i + low] & 0xff) | (bytes[3 * i + 1] & 0xff) << 8 | bytes[3 * i + 2 - low] << 16;
            }
        }
    }

    private void writeInts(MemorySegment target, long offset, int count) {
        int[] source = ints;
        if (width == 4) {
            MemorySegment.copy(source, 0, target, ValueLayout.JAVA_INT_UNALIGNED.withOrder(order), offset, count);
        } else if (width == 2) {
            shorts = shorts.length < count ? new short[count] : shorts;
            for (int i = 0; i < count; i++) {
                shorts[i] = (short) source[i];
            }
            MemorySegment.copy(shorts, 0, target, ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(order), offset, count);
        } else {
            bytes = bytes.length < count * width ? new byte[count * width] : bytes;
            int low = lowByte();
            for (int i = 0; i < count; i++) {
                if (width == 1) {
                    bytes[i] = (byte) source[i];
                } else {
                    bytes[3 * i + low] = (byte) source[i];
                    bytes[3 * i + 1] = (byte) (source[i] >> 8);
                    bytes[3 * i + 2 - low] = (byte) (source[i] >> 16);
                }
            }
            MemorySegment.copy(bytes, 0, target, ValueLayout.JAVA_BYTE, offset, count * width);
        }
    }

    /** Where the least significant of three bytes lies. */
    private int lowByte() {
        return order.equals(ByteOrder.LITTLE_ENDIAN) ? 0 : 2;
    }
}
