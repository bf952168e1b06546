package dev.millrace.gl.internal;

import dev.millrace.caps.Caps;
import dev.millrace.caps.CapsFeatures;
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
}
