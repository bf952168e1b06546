package dev.millrace.video.internal.fx.mix;

import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Formats;
import dev.millrace.video.internal.fx.paint.Region;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Lays pictures over an output frame, row by row through arrays, in loops that the JIT can vectorise. For one thread. */
final class Blender {
    private static final ValueLayout.OfShort SAMPLE =
            ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final ValueLayout.OfInt PIXEL = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    /** Every other byte of an int: two channels are weighed in one multiplication. */
    private static final int LANES = 0x00ff00ff;

    private final VideoInfo output;
    private final VideoFormat format;
    private final int[] above;

    private final int[] below;
    private final SampleBlender samples;

    Blender(VideoInfo output) {
        this.output = output;
        format = output.format();
        above = new int[output.width() + 1];

        below = new int[above.length];
        samples = new SampleBlender(output);
    }

    /** The format that {@link #blend} needs a picture in, which has alpha unless its bytes can simply be mixed. */
    static VideoFormat layerFormat(VideoFormat input, Region place, VideoFormat format) {
        boolean splitsPair = Formats.packsPairs(format) && place.width() % 2 != 0;
        if (format.hasAlpha() || !(input.hasAlpha() || splitsPair)) {
            return format;
        }
        return format.isRgb() ? VideoFormat.ARGB : VideoFormat.AYUV;
    }

    /** {@code opaque} says that no pixel of the picture is transparent, whatever its format. */
    void blend(
            VideoFrame picture,
            boolean opaque,
            Region place,
            double opacity,
            CompositorPad.Operator operator,
            VideoFrame frame) {
        Region visible = place.within(output);
        int weight = (int) Math.round(256 * opacity);
        boolean replaces = operator == CompositorPad.Operator.SOURCE;
        if (picture.format() != format && format.isRgb() && format.pixelStride(0) == 4) {
            blendOnPadded(picture, place, visible, replaces ? 256 : weight, replaces ? 255 : 0, frame);
        } else if (picture.format() != format) {
            samples.blend(picture, place, visible, replaces ? 256 : weight, replaces ? 255 : 0, frame);
        } else if (format.hasAlpha() && (weight < 256 || !(opaque || replaces))) {
            blendPixels(picture, place, visible, weight, operator, frame);
        } else {
            for (int plane = 0; plane < format.planes(); plane++) {
                blendPlane(picture, place, visible, replaces ? 256 : weight, plane, frame);
            }
        }
    }

    private void blendPlane(VideoFrame picture, Region place, Region visible, int weight, int plane, VideoFrame frame) {
        MemorySegment from = picture.plane(plane);
        MemorySegment to = frame.plane(plane);
        int count = format.rowBytes(plane, visible.width());
        long source = (long) format.rows(plane, visible.y() - place.y()) * picture.stride(plane)
                + format.rowBytes(plane, visible.x() - place.x());
        long target =
                (long) format.rows(plane, visible.y()) * frame.stride(plane) + format.rowBytes(plane, visible.x());
        for (int row = format.rows(plane, visible.height()); row > 0; row--) {
            if (weight == 256) {
                MemorySegment.copy(from, source, to, target, count);
            } else if (format.depth() == 8) {
                mixBytes(from, source, to, target, count, weight);
            } else {
                mixSamples(from, source, to, target, count, weight);
            }
            source += picture.stride(plane);
            target += frame.stride(plane);
        }
    }

    private void mixBytes(MemorySegment from, long source, MemorySegment to, long target, int count, int weight) {
        int words = count / 4;
        MemorySegment.copy(from, PIXEL, source, above, 0, words);
        MemorySegment.copy(to, PIXEL, target, below, 0, words);
        mixWords(above, below, words, weight);
        MemorySegment.copy(below, 0, to, PIXEL, target, words);
        for (int i = 4 * words; i < count; i++) {
            to.set(ValueLayout.JAVA_BYTE, target + i, (byte) mix(
                    from.get(ValueLayout.JAVA_BYTE, source + i), to.get(ValueLayout.JAVA_BYTE, target + i), weight));
        }
    }

    private static void mixWords(int[] upper, int[] lower, int count, int weight) {
        for (int i = 0; i < count; i++) {
            lower[i] = mix(upper[i], lower[i], weight);
        }
    }

    /** Mixes four bytes at once; {@code weight} is the upper one's share of 256. */
    private static int mix(int upper, int lower, int weight) {
        int even = (upper & LANES) * weight + (lower & LANES) * (256 - weight) + 0x800080;
        int odd = ((upper >>> 8) & LANES) * weight + ((lower >>> 8) & LANES) * (256 - weight) + 0x800080;
        return ((even >>> 8) & LANES) | (odd & ~LANES);
    }

    private void mixSamples(MemorySegment from, long source, MemorySegment to, long target, int count, int weight) {
        int shift = format.bitShift();
        for (int i = 0; i < count; i += 2) {
            int upper = Short.toUnsignedInt(from.get(SAMPLE, source + i)) >> shift;
            int lower = Short.toUnsignedInt(to.get(SAMPLE, target + i)) >> shift;
            to.set(SAMPLE, target + i, (short) ((upper * weight + lower * (256 - weight) + 128) >> 8 << shift));
        }
    }

    /** Both frames have four bytes a pixel, one of them alpha. */
    private void blendPixels(
            VideoFrame picture,
            Region place,
            Region visible,
            int weight,
            CompositorPad.Operator operator,
            VideoFrame frame) {
        for (int y = visible.y(); y < visible.bottom(); y++) {
            long target = (long) y * frame.stride(0) + 4L * visible.x();
            readRow(picture, place, visible, y, above);
            MemorySegment.copy(frame.plane(0), PIXEL, target, below, 0, visible.width());
            if (operator != CompositorPad.Operator.SOURCE && isOpaque(below, visible.width())) {
                coverOpaque(above, below, visible.width(), weight, 8 * format.offsetOf(3));
            } else {
                combine(visible.width(), weight, operator);
            }
            MemorySegment.copy(below, 0, frame.plane(0), PIXEL, target, visible.width());
        }
    }

    private boolean isOpaque(int[] pixels, int count) {
        int all = -1;
        for (int x = 0; x < count; x++) {
            all &= pixels[x];
        }
        return ((all >>> (8 * format.offsetOf(3))) & 255) == 255;
    }

    /** The usual case, which needs no branch and no division. */
    private static void coverOpaque(int[] upper, int[] lower, int count, int weight, int alphaShift) {
        int opaque = 255 << alphaShift;
        for (int x = 0; x < count; x++) {
            int alpha = (((upper[x] >>> alphaShift) & 255) * weight) >> 8;
            lower[x] = mix(upper[x], lower[x], alpha + (alpha >> 7)) | opaque;
        }
    }

    private void combine(int count, int weight, CompositorPad.Operator operator) {
        int shift = 8 * format.offsetOf(3);
        int colors = ~(255 << shift);
        for (int x = 0; x < count; x++) {
            int upper = (((above[x] >>> shift) & 255) * weight) >> 8;
            int lower = operator == CompositorPad.Operator.SOURCE ? 0 : (below[x] >>> shift) & 255;
            if (upper + lower > 0) {
                int covered = 255 * upper + lower * (255 - upper);
                int alpha =
                        operator == CompositorPad.Operator.ADD ? Math.min(255, upper + lower) : (covered + 127) / 255;
                below[x] = (mix(above[x], below[x], (256 * 255 * upper + covered / 2) / covered) & colors)
                        | (alpha << shift);
            } else if (operator == CompositorPad.Operator.SOURCE) {
                below[x] = above[x] & colors;
            }
        }
    }

    /** The visible part of the output's row {@code y}, from a picture with four bytes a pixel. */
    static void readRow(VideoFrame picture, Region place, Region visible, int y, int[] pixels) {
        long source = (long) (y - place.y()) * picture.stride(0) + 4L * (visible.x() - place.x());
        MemorySegment.copy(picture.plane(0), PIXEL, source, pixels, 0, visible.width());
    }

    /** The picture is ARGB, and the frame has four bytes a pixel, one of them unused. */
    private void blendOnPadded(
            VideoFrame picture, Region place, Region visible, int weight, int leastAlpha, VideoFrame frame) {
        int red = 8 * format.offsetOf(0);
        int green = 8 * format.offsetOf(1);
        int blue = 8 * format.offsetOf(2);
        int unused = 8 + 16 + 24 - red - green - blue;
        for (int y = visible.y(); y < visible.bottom(); y++) {
            long target = (long) y * frame.stride(0) + 4L * visible.x();
            readRow(picture, place, visible, y, above);
            reorder(above, visible.width(), leastAlpha, unused, red, green, blue);
            MemorySegment.copy(frame.plane(0), PIXEL, target, below, 0, visible.width());
            coverOpaque(above, below, visible.width(), weight, unused);
            MemorySegment.copy(below, 0, frame.plane(0), PIXEL, target, visible.width());
        }
    }

    /** Moves each byte of ARGB pixels to the given shift. */
    private static void reorder(int[] pixels, int count, int leastAlpha, int alpha, int red, int green, int blue) {
        for (int x = 0; x < count; x++) {
            int pixel = pixels[x];
            pixels[x] = ((pixel & 255) | leastAlpha) << alpha
                    | ((pixel >>> 8) & 255) << red
                    | ((pixel >>> 16) & 255) << green
                    | (pixel >>> 24) << blue;
        }
    }
}
