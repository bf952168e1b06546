package dev.millrace.video.internal.fx.geometry;

import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Formats;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Copies the samples of one plane, or of one component where a plane mixes sizes, as a {@link View} says. Work that
 * crosses rows goes in tiles that fit the cache, and bytes are mirrored and transposed eight at a time.
 */
final class SampleMover {
    private static final ValueLayout.OfLong EIGHT_BYTES =
            ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final int TILE = 64;

    private final View view;
    private final int plane;
    private final int offset;
    private final int step;
    private final int size;
    /** For each output column and row, the input column or row; which of them depends on transposition. */
    private final int[] columns;

    private final int[] rows;
    /** Whether neighbours stay neighbours, which they do not in transposed 4:2:2 chroma. */
    private final boolean dense;

    private SampleMover(View view, VideoInfo output, int component, boolean wholePixels) {
        VideoFormat format = output.format();
        this.view = view;
        plane = format.planeOf(component);
        step = format.pixelStride(component);
        offset = wholePixels ? 0 : format.offsetOf(component);
        size = wholePixels ? step : 1;
        int shiftX = format.shiftX(component);
        int shiftY = format.shiftY(component);
        IntUnaryOperator inputColumn = pixels -> (view.x() + view.stepX() * pixels) >> shiftX;
        IntUnaryOperator inputRow = pixels -> (view.y() + view.stepY() * pixels) >> shiftY;
        columns = new int[format.componentWidth(component, output.width())];
        rows = new int[format.componentHeight(component, output.height())];
        Arrays.setAll(columns, x -> (view.transposed() ? inputRow : inputColumn).applyAsInt(x << shiftX));
        Arrays.setAll(rows, y -> (view.transposed() ? inputColumn : inputRow).applyAsInt(y << shiftY));
        dense = size == step && (!view.transposed() || shiftX == shiftY);
    }

    /** The movers that together make a frame. */
    static List<SampleMover> forFrame(View view, VideoInfo output) {
        VideoFormat format = output.format();
        boolean wholePixels = !Formats.packsPairs(format) || (view.isUpright() && view.x() % 2 == 0);
        if (wholePixels && Formats.packsPairs(format)) {
            return List.of(new SampleMover(view, output, 1, true));
        }
        return IntStream.range(0, wholePixels ? format.planes() : format.components())
                .mapToObj(component -> new SampleMover(view, output, component, wholePixels))
                .toList();
    }

    void move(VideoFrame input, VideoFrame output) {
        MemorySegment from = input.plane(plane).asSlice(offset);
        MemorySegment to = output.plane(plane).asSlice(offset);
        long fromStride = input.stride(plane);
        long toStride = output.stride(plane);
        if (dense && !view.transposed() && view.stepX() > 0) {
            for (int y = 0; y < rows.length; y++) {
                MemorySegment.copy(
                        from,
                        rows[y] * fromStride + (long) columns[0] * size,
                        to,
                        y * toStride,
                        (long) columns.length * size);
            }
            return;
        }
        boolean byEights = dense && size == 1;
        int width = byEights ? columns.length & ~7 : 0;
        int height = view.transposed() ? rows.length & ~7 : rows.length;
        if (view.transposed()) {
            transposeBytes(from, fromStride, to, toStride, width, height);
        } else {
            for (int y = 0; y < height; y++) {
                mirrorBytes(from, rows[y] * fromStride + columns[0], to, y * toStride, width);
            }
        }
        gather(from, fromStride, to, toStride, width, columns.length, 0);
        gather(from, fromStride, to, toStride, 0, width, height);
    }

    private static void mirrorBytes(MemorySegment from, long last, MemorySegment to, long first, int count) {
        for (int x = 0; x < count; x += 8) {
            to.set(EIGHT_BYTES, first + x, Long.reverseBytes(from.get(EIGHT_BYTES, last - x - 7)));
        }
    }

    private void transposeBytes(
            MemorySegment from, long fromStride, MemorySegment to, long toStride, int width, int height) {
        boolean forwards = view.stepX() > 0;
        for (int top = 0; top < height; top += TILE) {
            for (int x = 0; x < width; x += 8) {
                for (int y = top; y < Math.min(height, top + TILE); y += 8) {
                    int leftmost = forwards ? y : y + 7;
                    transposeBlock(
                            from,
                            columns[x] * fromStride + rows[leftmost],
                            view.stepY() * fromStride,
                            to,
                            leftmost * toStride + x,
                            forwards ? toStride : -toStride);
                }
            }
        }
    }

    /** Transposes 8 by 8 bytes by swapping the off-diagonal quarters of squares of 2, 4 and then 8. */
    private static void transposeBlock(
            MemorySegment from, long source, long sourceStep, MemorySegment to, long target, long targetStep) {
        long[] block = new long[8];
        for (int i = 0; i < 8; i++) {
            block[i] = from.get(EIGHT_BYTES, source + i * sourceStep);
        }
        for (int i = 0; i < 4; i++) {
            swap(block, 2 * i, 1, 0x00ff00ff00ff00ffL);
        }
        for (int i = 0; i < 4; i++) {
            swap(block, i + (i & 2), 2, 0x0000ffff0000ffffL);
        }
        for (int i = 0; i < 4; i++) {
            swap(block, i, 4, 0x00000000ffffffffL);
        }
        for (int i = 0; i < 8; i++) {
            to.set(EIGHT_BYTES, target + i * targetStep, block[i]);
        }
    }

    private static void swap(long[] block, int upper, int distance, long mask) {
        long difference = ((block[upper] >>> (8 * distance)) ^ block[upper + distance]) & mask;
        block[upper] ^= difference << (8 * distance);
        block[upper + distance] ^= difference;
    }

    /** Copies sample by sample the output columns from {@code left} to {@code right}, from row {@code top} down. */
    private void gather(
            MemorySegment from, long fromStride, MemorySegment to, long toStride, int left, int right, int top) {
        long perColumn = view.transposed() ? fromStride : step;
        long perRow = view.transposed() ? step : fromStride;
        int strip = view.transposed() ? TILE : columns.length;
        for (int x = left; x < right; x += strip) {
            for (int y = top; y < rows.length; y++) {
                gatherRun(from, rows[y] * perRow, perColumn, to, y * toStride, x, Math.min(right, x + strip));
            }
        }
    }

    private void gatherRun(
            MemorySegment from, long sourceRow, long perColumn, MemorySegment to, long targetRow, int left, int right) {
        for (int x = left; x < right; x++) {
            long source = sourceRow + columns[x] * perColumn;
            long target = targetRow + (long) x * step;
            if (size == 4) {
                to.set(ValueLayout.JAVA_INT_UNALIGNED, target, from.get(ValueLayout.JAVA_INT_UNALIGNED, source));
                continue;
            }
            if (size >= 2) {
                to.set(ValueLayout.JAVA_SHORT_UNALIGNED, target, from.get(ValueLayout.JAVA_SHORT_UNALIGNED, source));
            }
            if (size != 2) {
                to.set(ValueLayout.JAVA_BYTE, target + size - 1, from.get(ValueLayout.JAVA_BYTE, source + size - 1));
            }
        }
    }
}
