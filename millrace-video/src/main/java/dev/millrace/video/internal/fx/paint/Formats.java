package dev.millrace.video.internal.fx.paint;

import dev.millrace.caps.Caps;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.util.Arrays;
import java.util.function.Predicate;

/** Picks the pixel formats that an element handles. */
public final class Formats {
    private Formats() {}

    /** Template caps for the formats that pass a test. */
    public static Caps where(Predicate<VideoFormat> test) {
        return VideoInfo.templateCaps(
                Arrays.stream(VideoFormat.values()).filter(test).toArray(VideoFormat[]::new));
    }

    /** Whether luma and subsampled chroma share a plane, as in YUY2, so that a row cannot be cut at any pixel. */
    public static boolean packsPairs(VideoFormat format) {
        return format.planes() == 1 && format.shiftX(1) > 0;
    }
}
