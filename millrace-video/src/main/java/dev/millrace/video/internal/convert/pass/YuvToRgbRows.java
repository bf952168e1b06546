package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Kernel;
import dev.millrace.video.internal.convert.kernel.Packing;
import dev.millrace.video.internal.convert.kernel.Rows;

/** The commonest conversion in one loop: 8-bit YUV with chroma of half the width to pixels of RGB, at the same size. */
final class YuvToRgbRows implements ByteRows {
    private final ByteRows luma;
    private final VerticalFilter blue;
    private final VerticalFilter red;
    private final float evenPull;
    private final float oddPull;
    private final Packing packing;
    private final int width;
    private final float[] u;
    private final float[] v;
    private final byte[] out;

    /** {@code interpolates} is false to repeat each chroma sample instead. */
    YuvToRgbRows(
            ByteRows luma,
            VerticalFilter blue,
            VerticalFilter red,
            Extent columns,
            boolean interpolates,
            Packing packing) {
        this.luma = luma;
        this.blue = blue;
        this.red = red;
        this.packing = packing;
        evenPull = !interpolates || columns.cosited() ? 0 : 0.25f;
        oddPull = !interpolates ? 0 : columns.cosited() ? 0.5f : 0.25f;
        width = columns.length();
        u = Rows.floats(width / 2 + 3);
        v = Rows.floats(width / 2 + 3);
        out = Rows.bytes(4 * width);
    }

    @Override
    public byte[] row(int y) {
        fetch(blue, y, u);
        fetch(red, y, v);
        Kernel.YUV_TO_RGB.get().yuvToRgb(luma.row(y), u, v, evenPull, oddPull, packing, out, width);
        return out;
    }

    private void fetch(VerticalFilter filter, int y, float[] chroma) {
        int last = (width + 1) / 2;
        filter.apply(y, chroma, 1);
        chroma[0] = chroma[1];
        chroma[last + 1] = chroma[last];
    }
}
