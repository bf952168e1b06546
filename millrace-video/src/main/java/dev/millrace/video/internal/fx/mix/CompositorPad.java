package dev.millrace.video.internal.fx.mix;

import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.PadTemplate;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Region;
import java.util.function.Supplier;

/** An input of the compositor, with the properties that place its picture. */
final class CompositorPad extends AggregatorPad {
    private static final int FARTHEST = 1 << 30;

    /** How a picture combines with what lies below it. */
    enum Operator {
        SOURCE,
        OVER,
        ADD
    }

    private enum Sizing {
        NONE,
        KEEP_ASPECT_RATIO
    }

    private final Supplier<Integer> xpos =
            declare(Property.ofInt("xpos", 0, "The output column of the picture's left edge")
                    .asControllable());
    private final Supplier<Integer> ypos = declare(Property.ofInt("ypos", 0, "The output row of the picture's top edge")
            .asControllable());
    private final Supplier<Integer> width = declare(size("width"));
    private final Supplier<Integer> height = declare(size("height"));
    private final Supplier<Sizing> sizing = declare(Property.ofEnum(
            "sizing-policy",
            Sizing.NONE,
            "Whether the picture is stretched to width and height, or centred within them"));
    final Supplier<Double> alpha = declare(Property.ofDouble("alpha", 1, "Opacity, from 0 for invisible to 1")
            .withRange(0.0, 1.0)
            .asControllable());
    final Supplier<Operator> operator = declare(Property.ofEnum(
            "operator",
            Operator.OVER,
            "source replaces what is below, over covers it, and add also sums the opacities"));
    final Supplier<Boolean> repeatAfterEos = declare(
            Property.ofBoolean("repeat-after-eos", false, "Keep showing the last frame until all inputs have ended"));
    final Supplier<Long> longestRepeat = declare(Property.ofLong(
                    "max-last-buffer-repeat",
                    ClockTime.NONE,
                    "Nanoseconds to keep showing a frame past its end while no other comes; -1 for no limit")
            .withRange(ClockTime.NONE, Long.MAX_VALUE));
    final Supplier<Long> zorder;

    CompositorPad(String name, PadTemplate template, long defaultZorder) {
        super(name, template);
        zorder = declare(
                Property.ofLong("zorder", defaultZorder, "Higher numbers lie on top; by default later inputs do")
                        .withRange(0L, 0xffffffffL)
                        .asControllable());
    }

    private static Property<Integer> size(String name) {
        return Property.ofInt(name, -1, "The " + name + " to scale the picture to; -1 for its own")
                .withRange(Integer.MIN_VALUE, VideoInfo.MAX_DIMENSION)
                .asControllable();
    }

    /** The room that a picture is given in an output whose pixels have the given shape. */
    Region box(VideoInfo picture, Fraction outputAspect, boolean zeroIsUnscaled) {
        long across = orOwn(width.get(), picture.width(), zeroIsUnscaled);
        long down = orOwn(height.get(), picture.height(), zeroIsUnscaled);
        if (sizing.get() == Sizing.NONE || (width.get() <= 0 && height.get() <= 0)) {
            Fraction stretch = picture.pixelAspectRatio().times(outputAspect.inverse());
            // The height stays, unless only keeping the width is exact.
            if (across * stretch.numerator() % stretch.denominator() != 0
                    && down * stretch.denominator() % stretch.numerator() == 0) {
                down = down * stretch.denominator() / stretch.numerator();
            } else {
                across = across * stretch.numerator() / stretch.denominator();
            }
        }
        return new Region(
                Math.clamp(xpos.get(), -FARTHEST, FARTHEST),
                Math.clamp(ypos.get(), -FARTHEST, FARTHEST),
                Math.clamp(across, 0, VideoInfo.MAX_DIMENSION),
                Math.clamp(down, 0, VideoInfo.MAX_DIMENSION));
    }

    private static int orOwn(int wanted, int own, boolean zeroIsUnscaled) {
        return wanted < 0 || (wanted == 0 && zeroIsUnscaled) ? own : wanted;
    }

    /** Where a picture goes. Its corner moves right and down to the next whole chroma sample. */
    Region place(VideoInfo picture, VideoInfo output, boolean zeroIsUnscaled) {
        Region box = box(picture, output.pixelAspectRatio(), zeroIsUnscaled);
        long across = box.width();
        long down = box.height();
        if (sizing.get() == Sizing.KEEP_ASPECT_RATIO) {
            double shape = picture.width()
                    * picture.pixelAspectRatio().toDouble()
                    / picture.height()
                    / output.pixelAspectRatio().toDouble();
            across = Math.min(across, Math.round(box.height() * shape));
            down = Math.min(down, Math.round(box.width() / shape));
        }
        return new Region(
                roundUp(
                        box.x() + (box.width() - (int) across) / 2,
                        output.format().shiftX(1)),
                roundUp(
                        box.y() + (box.height() - (int) down) / 2,
                        output.format().shiftY(1)),
                (int) across,
                (int) down);
    }

    private static int roundUp(int position, int shift) {
        return Math.ceilDiv(position, 1 << shift) << shift;
    }
}
