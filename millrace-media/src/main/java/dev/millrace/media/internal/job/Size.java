package dev.millrace.media.internal.job;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoInfo;

/**
 * The size of pictures; a side of 0 follows from the other and the picture's shape.
 *
 * @param width in pixels, or 0
 * @param height in pixels, or 0
 */
public record Size(int width, int height) {
    public static final Size ORIGINAL = new Size(0, 0);

    public Size {
        if (Math.min(width, height) < 0 || Math.max(width, height) > VideoInfo.MAX_DIMENSION) {
            throw new IllegalArgumentException("each side of a picture must be from 1 to " + VideoInfo.MAX_DIMENSION
                    + " pixels, not " + width + "x" + height);
        }
    }

    /** The upright size of a stream, with square pixels; {@link #ORIGINAL} if its caps do not say. */
    public static Size shown(Structure caps, Structure tags) {
        boolean sideways = isSideways(tags);
        Fraction aspect = caps.getFraction("pixel-aspect-ratio")
                .filter(ratio -> ratio.numerator() > 0)
                .orElse(Fraction.ONE);
        aspect = sideways ? aspect.inverse() : aspect;
        Size stored = stored(caps, tags);
        return new Size(
                (int) Math.min(
                        VideoInfo.MAX_DIMENSION,
                        ClockTime.scaleRound(stored.width, aspect.numerator(), aspect.denominator())),
                stored.height);
    }

    /** The upright size of a stream in its own pixels. */
    static Size stored(Structure caps, Structure tags) {
        int width = caps.getInt("width").orElse(0);
        int height = caps.getInt("height").orElse(0);
        return isSideways(tags) ? new Size(height, width) : new Size(width, height);
    }

    private static boolean isSideways(Structure tags) {
        return tags.getString("image-orientation")
                .filter(turn -> turn.endsWith("-90") || turn.endsWith("-270"))
                .isPresent();
    }

    /** This size with its open sides taken from a shape, as multiples of {@code step}. */
    Size completedFrom(Size shape, int step) {
        if (equals(ORIGINAL)) {
            return shape;
        }
        return new Size(
                width > 0 ? width : scaled(shape.width, height, shape.height, step),
                height > 0 ? height : scaled(shape.height, width, shape.width, step));
    }

    private static int scaled(int side, int numerator, int denominator, int step) {
        return denominator == 0
                ? 0
                : step * (int) Math.max(1, ClockTime.scaleRound(side, numerator, (long) denominator * step));
    }

    /** The fields that ask for this size in caps. */
    String fields() {
        return (width == 0 ? "" : ",width=" + width) + (height == 0 ? "" : ",height=" + height);
    }
}
