package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.graph.Pad;
import dev.millrace.video.VideoInfo;
import java.util.Optional;

/** A filter of RGBA textures whose output may have any size. A side that is left open keeps the picture's shape. */
abstract class GlResizingFilter extends GlFilter {
    GlResizingFilter() {
        super(GlCaps.RGBA);
    }

    @Override
    protected final Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(anySize(caps));
    }

    @Override
    protected final Caps fixate(Caps input, Caps possible) {
        return possible.canIntersect(input) ? super.fixate(input, possible) : keepShape(input, possible);
    }

    /** The same caps first, and then with any size. */
    private static Caps anySize(Caps caps) {
        return caps.merge(caps.map(fields -> fields.without("width", "height", "pixel-aspect-ratio")));
    }

    /** Chooses a size, and if need be a pixel shape, that keeps the shape of the picture. */
    private static Caps keepShape(Caps input, Caps possible) {
        VideoInfo in = VideoInfo.fromCaps(input);
        Structure out = possible.structure(0);
        Fraction pixel = in.pixelAspectRatio();
        if (out.has("pixel-aspect-ratio")) {
            pixel = out.fixateNearest("pixel-aspect-ratio", pixel)
                    .getFraction("pixel-aspect-ratio")
                    .orElse(pixel);
        }
        double shape = in.width() * in.pixelAspectRatio().toDouble() / in.height() / pixel.toDouble();
        if (out.getInt("width").isEmpty()) {
            out = out.fixateNearest("height", in.height());
            out = out.fixateNearest(
                    "width", (int) Math.round(out.getInt("height").orElse(in.height()) * shape));
        }
        int width = out.getInt("width").orElse(in.width());
        out = possible.structure(0).with("width", width).fixateNearest("height", (int) Math.round(width / shape));
        int height = out.getInt("height").orElse(in.height());
        Fraction exact = Fraction.of((long) in.width() * height, (long) in.height() * width)
                .times(in.pixelAspectRatio());
        return Caps.of(
                out.has("pixel-aspect-ratio")
                        ? out.fixateNearest("pixel-aspect-ratio", exact)
                        : out.with("pixel-aspect-ratio", exact));
    }
}
