package dev.millrace.video.internal.convert;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.video.VideoInfo;

/**
 * Chooses the output's size and pixel shape so that the picture keeps its proportions. As in GStreamer, it would rather
 * change the shape of the pixels than a size that downstream leaves open.
 */
final class SizeChoice {
    static final String ASPECT = "pixel-aspect-ratio";

    private final VideoInfo input;
    private final Structure allowed;
    /** The picture's width over its height, as it is shown. */
    private final Fraction shape;

    private SizeChoice(VideoInfo input, Structure allowed) {
        this.input = input;
        this.allowed = allowed;
        shape = new Fraction(input.width(), input.height()).times(input.pixelAspectRatio());
    }

    static Structure fixate(VideoInfo input, Structure allowed) {
        return new SizeChoice(input, allowed).choose();
    }

    /** The width and height of the largest part of the output that has the input's proportions. */
    static int[] fit(VideoInfo input, VideoInfo output) {
        SizeChoice choice = new SizeChoice(input, Structure.of("any"));
        long height = choice.heightFor(output.width(), output.pixelAspectRatio());
        long width = choice.widthFor(output.height(), output.pixelAspectRatio());
        // A size that was rounded from the other one is no reason for a border.
        if (height == output.height() || width == output.width()) {
            return new int[] {output.width(), output.height()};
        }
        return height < output.height()
                ? new int[] {output.width(), (int) height}
                : new int[] {(int) Math.min(width, output.width()), output.height()};
    }

    private Structure choose() {
        int width = nearest("width", input.width());
        int height = nearest("height", input.height());
        Fraction ideal = shape.times(new Fraction(height, width));
        Fraction aspect =
                allowed.fixateNearest(ASPECT, ideal).getFraction(ASPECT).orElse(ideal);
        if (aspect.numerator() <= 0) {
            aspect = Fraction.ONE;
        }
        if (aspect.compareTo(ideal) != 0) {
            long wantedWidth = widthFor(height, aspect);
            long wantedHeight = heightFor(width, aspect);
            int otherWidth = nearest("width", wantedWidth);
            int otherHeight = nearest("height", wantedHeight);
            boolean heightFixed = allowed.getInt("height").isPresent();
            if (allowed.getInt("width").isPresent()) {
                height = otherHeight;
            } else if (heightFixed
                    || otherWidth == wantedWidth
                    || (otherHeight != wantedHeight
                            && Math.abs(otherWidth - wantedWidth) <= Math.abs(otherHeight - wantedHeight))) {
                width = otherWidth;
            } else {
                height = otherHeight;
            }
        }
        Structure sized = allowed.with("width", width).with("height", height);
        return allowed.has(ASPECT) || aspect.compareTo(Fraction.ONE) != 0 ? sized.with(ASPECT, aspect) : sized;
    }

    private long widthFor(int height, Fraction aspect) {
        return Math.max(1, Math.round(height * shape.toDouble() / aspect.toDouble()));
    }

    private long heightFor(int width, Fraction aspect) {
        return Math.max(1, Math.round(width * aspect.toDouble() / shape.toDouble()));
    }

    private int nearest(String field, long wanted) {
        int size = Math.clamp(wanted, 1, VideoInfo.MAX_DIMENSION);
        return allowed.fixateNearest(field, size).getInt(field).orElse(size);
    }
}
