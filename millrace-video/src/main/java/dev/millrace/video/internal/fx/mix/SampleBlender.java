package dev.millrace.video.internal.fx.mix;

import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Region;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Lays an ARGB or AYUV picture over a frame that has no alpha, one component at a time. A chroma sample takes each
 * pixel as far as it shows. The weighing is in loops over ints that the JIT vectorises. For one thread.
 */
final class SampleBlender {
    /** A sample weighs four pixels, and an opaque one has a share of 2^16. One of full size weighs its own four times. */
    private static final int WHOLE_BITS = 18;

    private static final int HALF = 1 << (WHOLE_BITS - 1);

    private final VideoFormat format;
    private final byte[] bytes;
    private int[] row;
    private int[] rowBefore;

    /** For each sample, how far the picture covers it, and the picture's value times that. */
    private final int[] covers;

    private final int[] sums;

    SampleBlender(VideoInfo output) {
        format = output.format();
        row = new int[output.width() + 1];
        rowBefore = new int[row.length];
        covers = new int[row.length];
        sums = new int[row.length];
        bytes = new byte[4 * row.length];
    }

    /** {@code weight} is the picture's opacity out of 256; a {@code leastAlpha} of 255 makes every pixel opaque. */
    void blend(VideoFrame picture, Region place, Region visible, int weight, int leastAlpha, VideoFrame frame) {
        int width = visible.width();
        for (int y = visible.y(); y < visible.bottom(); y++) {
            int[] spare = rowBefore;
            rowBefore = row;
            row = spare;
            Blender.readRow(picture, place, visible, y, row);
            row[width] = row[width - 1];
            boolean second = (y - visible.y()) % 2 != 0;
            for (int component = 0; component < format.components(); component++) {
                boolean halved = format.shiftY(component) > 0;
                if (!halved || second || y == visible.bottom() - 1) {
                    int count = weigh(component, halved && second, width, weight, leastAlpha);
                    mixRow(component, count, y, visible, frame);
                }
            }
        }
    }

    /** Fills {@link #covers} and {@link #sums}, and gives the number of samples. */
    private int weigh(int component, boolean twoRows, int width, int weight, int leastAlpha) {
        int valueShift = 8 * (component + 1);
        int across = format.shiftX(component);
        weighRow(row, covers, sums, width + 1, weight, leastAlpha, valueShift, 2 - across - (twoRows ? 1 : 0));
        if (twoRows) {
            addRow(rowBefore, covers, sums, width + 1, weight, leastAlpha, valueShift);
        }
        int count = format.componentWidth(component, width);
        if (across > 0) {
            addPairs(covers, count);
            addPairs(sums, count);
        }
        return count;
    }

    private static void weighRow(
            int[] pixels,
            int[] covers,
            int[] sums,
            int count,
            int weight,
            int leastAlpha,
            int valueShift,
            int doublings) {
        for (int x = 0; x < count; x++) {
            int share = share(pixels[x], weight, leastAlpha) << doublings;
            covers[x] = share;
            sums[x] = share * ((pixels[x] >>> valueShift) & 255);
        }
    }

    private static void addRow(
            int[] pixels, int[] covers, int[] sums, int count, int weight, int leastAlpha, int valueShift) {
        for (int x = 0; x < count; x++) {
            int share = share(pixels[x], weight, leastAlpha);
            covers[x] += share;
            sums[x] += share * ((pixels[x] >>> valueShift) & 255);
        }
    }

    /** Stretches 0 to 255 * 256 into 0 to 2^16, with no division. */
    private static int share(int pixel, int weight, int leastAlpha) {
        int opacity = ((pixel & 255) | leastAlpha) * weight;
        return opacity + (opacity >> 8) + (opacity >> 15);
    }

    private static void addPairs(int[] values, int count) {
        for (int x = 0; x < count; x++) {
            values[x] = values[2 * x] + values[2 * x + 1];
        }
    }

    private void mixRow(int component, int count, int y, Region visible, VideoFrame frame) {
        int plane = format.planeOf(component);
        int length = format.rowBytes(plane, visible.width());
        long start = (long) (y >> format.shiftY(component)) * frame.stride(plane) + format.rowBytes(plane, visible.x());
        MemorySegment.copy(frame.plane(plane), ValueLayout.JAVA_BYTE, start, bytes, 0, length);
        int step = format.pixelStride(component);
        if (format.depth() > 8) {
            mixDeep(count, format.offsetOf(component), step);
        } else if (step == 1) {
            mixNeighbours(bytes, covers, sums, count);
        } else {
            mixSpaced(bytes, covers, sums, count, format.offsetOf(component), step);
        }
        MemorySegment.copy(bytes, 0, frame.plane(plane), ValueLayout.JAVA_BYTE, start, length);
    }

    /** Apart from {@link #mixSpaced}, since with one index the JIT drops the range checks. */
    private static void mixNeighbours(byte[] bytes, int[] covers, int[] sums, int count) {
        for (int x = 0; x < count; x++) {
            bytes[x] = mix(bytes[x] & 255, covers[x], sums[x]);
        }
    }

    private static void mixSpaced(byte[] bytes, int[] covers, int[] sums, int count, int first, int step) {
        for (int x = 0, at = first; x < count; x++, at += step) {
            bytes[at] = mix(bytes[at] & 255, covers[x], sums[x]);
        }
    }

    private static byte mix(int old, int cover, int sum) {
        return (byte) (old + ((sum - old * cover + HALF) >> WHOLE_BITS));
    }

    private void mixDeep(int count, int first, int step) {
        int extraBits = format.depth() - 8 + format.bitShift();
        int usedBits = -1 << format.bitShift();
        for (int x = 0, at = first; x < count; x++, at += step) {
            long old = (bytes[at] & 255) | (bytes[at + 1] & 255) << 8;
            long mixed = (old + ((((long) sums[x] << extraBits) - old * covers[x] + HALF) >> WHOLE_BITS)) & usedBits;
            bytes[at] = (byte) mixed;
            bytes[at + 1] = (byte) (mixed >> 8);
        }
    }
}
