package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.caps.CapsFeatures;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.gl.internal.driver.VideoTextures;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;

/** Raw video caps in and out of GL memory. */
final class GlCaps {
    private static final String TARGET = "texture-target";

    static final Caps SYSTEM = VideoInfo.templateCaps(VideoTextures.FORMATS.toArray(VideoFormat[]::new));
    static final Caps ALL = onTextures(SYSTEM);
    static final Caps RGBA = onTextures(VideoInfo.templateCaps(VideoFormat.RGBA));

    private GlCaps() {}

    static Caps onTextures(Caps caps) {
        return caps.map(fields -> fields.withFeatures(VideoTextures.FEATURES).with(TARGET, "2D"));
    }

    static Caps inSystemMemory(Caps caps) {
        return caps.map(
                fields -> fields.withFeatures(CapsFeatures.SYSTEM_MEMORY).without(TARGET));
    }

    static boolean isOnTextures(Caps fixed) {
        return fixed.structure(0).features().equals(VideoTextures.FEATURES);
    }

    /** The same caps first, and then with any size. */
    static Caps anySize(Caps caps) {
        return caps.merge(caps.map(fields -> fields.without("width", "height", "pixel-aspect-ratio")));
    }

    /** Chooses a size, and if need be a pixel shape, that keeps the shape of the picture. */
    static Caps keepShape(Caps input, Caps possible) {
        VideoInfo in = VideoInfo.from(input);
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
