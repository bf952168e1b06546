package dev.millrace.video.internal.convert.pass;

import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** Stores rows in the rectangle of one plane of the target. */
final class PlaneWriter {
    private final ByteRows rows;
    private final Tiling tiling;
    private final int index;
    private final int shift;
    private final int top;
    private final int start;
    private final int length;
    /** In a format like YUY2, the places in the span of luma that shares its chroma with the rectangle's edge. */
    private final int[] foreign;

    PlaneWriter(Picture target, int index, ByteRows rows) {
        this.rows = rows;
        this.index = index;
        tiling = target.tiling();
        shift = target.shiftY(index);
        top = target.rows().start();
        start = target.spanStart(index);
        length = target.spanLength(index);
        Channel luma = target.channels().getFirst();
        int first = target.offsetInSpan(luma);
        int past = first + target.width(luma) * luma.step();
        int[] places = new int[2];
        int count = 0;
        if (index == 0 && first > luma.offset()) {
            places[count++] = luma.offset();
        }
        if (index == 0 && past < length) {
            places[count++] = past;
        }
        foreign = Arrays.copyOf(places, count);
    }

    /** Stores the plane's row that starts at row {@code y} of the frame, if there is one. */
    void write(Plane plane, int y) {
        if (y != top && (y & (1 << shift) - 1) != 0) {
            return;
        }
        int row = y >> shift;
        int own = row - (top >> shift);
        if (tiling == Tiling.NONE && rows.tryStore(own, plane.bytes(), (long) row * plane.stride() + start)) {
            return;
        }
        byte[] bytes = rows.row(own);
        for (int place : foreign) {
            bytes[place] = plane.bytes().get(ValueLayout.JAVA_BYTE, (long) row * plane.stride() + start + place);
        }
        tiling.write(bytes, length, plane, index, row, start);
    }
}
