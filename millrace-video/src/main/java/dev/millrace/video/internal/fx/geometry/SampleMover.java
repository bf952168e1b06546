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
 * crosses rows goes in tiles that fit the cache, and samples move in {@link Words} where they can.
 */
final class SampleMover {
    private static final ValueLayout.OfChar TWO_BYTES =
            ValueLayout.JAVA_CHAR_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final int TILE = 64;

    private final View view;
    private final int plane;
    private final int offset;
    private final int step;
    private final int size;
    /** For each output column and row, the input column or row; which of them depends on transposition. */
    private final int[] columns;

    private final int[] rows;
    /** In transposed 4:2:2 chroma, the second input row that each output column covers; otherwise empty. */
    private final int[] partners;
    /** Whether neighbouring bytes stay neighbours. */
    private final boolean dense;

    private SampleMover(View view, VideoInfo output, int component, boolean wholePixels) {
        VideoFormat format = output.format();
        this.view = view;
        plane = format.planeOf(component);
        step = format.pixelStride(component);
        offset = wholePixels ? 0 : format.offsetOf(component);
        size = wholePixels ? step : Math.ceilDiv(format.depth(), 8);
        int shiftX = format.shiftX(component);
        int shiftY = format.shiftY(component);
        IntUnaryOperator inputColumn = pixels -> (view.x() + view.stepX() * pixels) >> shiftX;
        IntUnaryOperator inputRow = pixels -> (view.y() + view.stepY() * pixels) >> shiftY;
        columns = new int[format.componentWidth(component, output.width())];
        rows = new int[format.componentHeight(component, output.height())];
        Arrays.setAll(columns, x -> (view.transposed() ? inputRow : inputColumn).applyAsInt(x << shiftX));
        Arrays.setAll(rows, y -> (view.transposed() ? inputColumn : inputRow).applyAsInt(y << shiftY));
        partners = new int[view.transposed() && shiftX != shiftY ? columns.length : 0];
        Arrays.setAll(partners, x -> inputRow.applyAsInt(Math.min(2 * x + 1, output.width() - 1)));
        dense = size == step && partners.length == 0;
    }

    /** The movers that together make a frame. */
    static List<SampleMover> forFrame(View view, VideoInfo output) {
        VideoFormat format = output.format();
        boolean wholePixels = Formats.packsPairs(format)
                ? view.isUpright() && view.x() % 2 == 0
                : !view.transposed() || format.shiftX(1) == format.shiftY(1);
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
        int perWord = 8 / size;
        int width = dense && size != 3 ? columns.length & -perWord : 0;
        int height = view.transposed() ? rows.length & -perWord : rows.length;
        if (view.transposed()) {
            for (int top = 0; top < height; top += TILE) {
                for (int x = 0; x < width; x += perWord) {
                    transposeStrip(from, fromStride, to, toStride, x, top, Math.min(height, top + TILE));
                }
            }
        } else {
            for (int y = 0; y < height; y++) {
                Words.mirror(
                        from, rows[y] * fromStride + (columns[0] + 1L) * size, to, y * toStride, width / perWord, size);
            }
        }
        gather(from, fromStride, to, toStride, width, columns.length, 0);
        gather(from, fromStride, to, toStride, 0, width, height);
    }

    /** Makes one word of each output row from {@code top} to {@code bottom}. */
    private void transposeStrip(
            MemorySegment from, long fromStride, MemorySegment to, long toStride, int x, int top, int bottom) {
        int leftmost = view.stepX() > 0 ? top : bottom - 1;
        long source = columns[x] * fromStride + (long) rows[leftmost] * size;
        long target = leftmost * toStride + (long) x * size;
        long sourceStep = view.stepY() * fromStride;
        long targetStep = view.stepX() * toStride;
        int words = (bottom - top) * size / 8;
        switch (size) {
            case 1 -> Words.transposeBytes(from, source, sourceStep, to, target, targetStep, words);
            case 2 -> Words.transposeShorts(from, source, sourceStep, to, target, targetStep, words);
            default -> Words.transposeInts(from, source, sourceStep, to, target, targetStep, words);
        }
    }

    /** Copies sample by sample the output columns from {@code left} to {@code right}, from row {@code top} down. */
    private void gather(
            MemorySegment from, long fromStride, MemorySegment to, long toStride, int left, int right, int top) {
        long perColumn = view.transposed() ? fromStride : step;
        long perRow = view.transposed() ? step : fromStride;
        int strip = view.transposed() ? TILE : columns.length;
        for (int x = left; x < right; x += strip) {
            for (int y = top; y < rows.length; y++) {
                if (partners.length == 0) {
                    gatherRun(from, rows[y] * perRow, perColumn, to, y * toStride, x, Math.min(right, x + strip));
                } else {
                    averageRun(from, rows[y] * perRow, perColumn, to, y * toStride, x, Math.min(right, x + strip));
                }
            }
        }
    }

    private void averageRun(
            MemorySegment from, long sourceRow, long perColumn, MemorySegment to, long targetRow, int left, int right) {
        for (int x = left; x < right; x++) {
            long first = sourceRow + columns[x] * perColumn;
            long second = sourceRow + partners[x] * perColumn;
            long target = targetRow + (long) x * step;
            if (size == 1) {
                to.set(ValueLayout.JAVA_BYTE, target, (byte) (((from.get(ValueLayout.JAVA_BYTE, first) & 255)
                                + (from.get(ValueLayout.JAVA_BYTE, second) & 255)
                                + 1)
                        >> 1));
            } else {
                to.set(TWO_BYTES, target, (char) ((from.get(TWO_BYTES, first) + from.get(TWO_BYTES, second) + 1) >> 1));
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
