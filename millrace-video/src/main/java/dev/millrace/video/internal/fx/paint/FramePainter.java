package dev.millrace.video.internal.fx.paint;

import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** Writes a {@link Picture} into frames of any format that is not tiled. For one thread. */
public final class FramePainter {
    private final VideoInfo info;
    private final VideoFormat format;
    private final int bandHeight;
    private final boolean fullRange;
    // A band is the rows that share their chroma. One that equals the band above is not packed again.
    private int[][] band;
    private int[][] bandAbove;
    private final byte[][][] packed;
    private final int[] chroma;

    public FramePainter(VideoInfo info) {
        this.info = info;
        format = info.format();
        bandHeight = 1 << format.shiftY(1);
        fullRange = info.colorimetry().range() == Colorimetry.Range.FULL;
        band = new int[bandHeight][info.width()];
        bandAbove = new int[bandHeight][info.width()];
        chroma = new int[format.componentWidth(1, info.width())];
        packed = new byte[format.planes()][bandHeight][];
        for (int plane = 0; plane < packed.length; plane++) {
            for (int row = 0; row < bandHeight; row++) {
                packed[plane][row] = new byte[format.rowBytes(plane, info.width())];
                // What no component covers is the x of RGBx.
                Arrays.fill(packed[plane][row], (byte) (format.isRgb() ? 255 : 0));
            }
        }
    }

    /** Paints at least the region: its edges move out to whole chroma samples. */
    public void paint(Picture picture, Region region, VideoFrame frame) {
        int left = region.x() & ~1;
        int right = Math.min(info.width(), (region.right() + 1) & ~1);
        int top = region.y() & -bandHeight;
        for (int y = top; y < region.bottom(); y += bandHeight) {
            int[][] spare = bandAbove;
            bandAbove = band;
            band = spare;
            boolean repeats = y > top;
            for (int row = 0; row < bandHeight; row++) {
                picture.paintRow(Math.min(y + row, info.height() - 1), band[row]);
                repeats = repeats && Arrays.equals(band[row], left, right, bandAbove[row], left, right);
            }
            if (!repeats) {
                pack(left, right);
            }
            store(frame, y, left, right);
        }
    }

    private void pack(int left, int right) {
        if (format.shiftX(1) > 0) {
            averageChroma(band[0], band[bandHeight - 1], left, right);
        }
        for (int component = 0; component < format.components(); component++) {
            byte[][] rows = packed[format.planeOf(component)];
            if (format.shiftX(component) > 0) {
                packComponent(component, chroma, left / 2, (right + 1) / 2, rows[0]);
            } else {
                for (int row = 0; row < bandHeight; row++) {
                    packComponent(component, band[row], left, right, rows[row]);
                }
            }
        }
    }

    private void averageChroma(int[] upper, int[] lower, int left, int right) {
        for (int x = left; x < right; x += 2) {
            int next = Math.min(x + 1, right - 1);
            int u = (upper[x] & 0xff00) + (upper[next] & 0xff00) + (lower[x] & 0xff00) + (lower[next] & 0xff00);
            int v = (upper[x] & 255) + (upper[next] & 255) + (lower[x] & 255) + (lower[next] & 255);
            chroma[x >> 1] = ((u + 0x200) >> 2 & 0xff00) | (v + 2) >> 2;
        }
    }

    private void packComponent(int component, int[] pixels, int from, int to, byte[] row) {
        int shift = component == 3 ? 24 : 16 - 8 * component;
        int step = format.pixelStride(component);
        int offset = format.offsetOf(component);
        if (format.depth() == 8) {
            for (int x = from; x < to; x++) {
                row[offset + x * step] = (byte) (pixels[x] >> shift);
            }
            return;
        }
        int stretch = fullRange && component == 0 ? 257 : 256;
        int unused = 16 - format.depth();
        int lowBits = format.bitShift();
        for (int x = from; x < to; x++) {
            int sample = ((pixels[x] >> shift & 255) * stretch) >> unused << lowBits;
            row[offset + x * step] = (byte) sample;
            row[offset + x * step + 1] = (byte) (sample >> 8);
        }
    }

    private void store(VideoFrame frame, int y, int left, int right) {
        for (int plane = 0; plane < packed.length; plane++) {
            int from = format.rowBytes(plane, left);
            int count = format.rowBytes(plane, right) - from;
            int first = format.rows(plane, y);
            int end = format.rows(plane, Math.min(y + bandHeight, info.height()));
            for (int row = first; row < end; row++) {
                MemorySegment.copy(
                        packed[plane][row - first],
                        from,
                        frame.plane(plane),
                        ValueLayout.JAVA_BYTE,
                        (long) row * frame.stride(plane) + from,
                        count);
            }
        }
    }
}
