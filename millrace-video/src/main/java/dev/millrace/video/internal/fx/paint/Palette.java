package dev.millrace.video.internal.fx.paint;

import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoInfo;

/** Makes pixels for a stream: four bytes, from the top alpha and then Y, U, V or R, G, B. */
public final class Palette {
    private final boolean rgb;
    private final boolean fullRange;
    private final double kr;
    private final double kb;

    /** Gray gets the luma of limited-range video, as it does in GStreamer. */
    public Palette(VideoInfo info) {
        rgb = info.format().isRgb();
        fullRange = info.colorimetry().range() == Colorimetry.Range.FULL
                && !info.format().isGray();
        kr = info.colorimetry().matrix().kr();
        kb = info.colorimetry().matrix().kb();
    }

    /** An opaque colour from shares of 0 to 1. Shares beyond that are kept where the range has room. */
    public int color(double red, double green, double blue) {
        if (rgb) {
            return pack(level(red), level(green), level(blue));
        }
        double luma = kr * red + (1 - kr - kb) * green + kb * blue;
        double swing = fullRange ? 255 : 224;
        return pack(level(luma), 128 + swing * (blue - luma) / (2 - 2 * kb), 128 + swing * (red - luma) / (2 - 2 * kr));
    }

    public int gray(double share) {
        return color(share, share, share);
    }

    /** A colour written as 0xAARRGGBB. */
    public int argb(int argb) {
        int opaque = color((argb >> 16 & 255) / 255.0, (argb >> 8 & 255) / 255.0, (argb & 255) / 255.0);
        return (opaque & 0xffffff) | (argb & 0xff000000);
    }

    /** An opaque test signal that is given by its code values, as 0xYYUUVV and as 0xRRGGBB. */
    public int signal(int yuvCodes, int rgbCodes) {
        return 0xff000000 | (rgb ? rgbCodes : yuvCodes);
    }

    /** The 256 steps from one pixel to another. */
    public static int[] ramp(int from, int to) {
        int[] steps = new int[256];
        for (int step = 0; step < steps.length; step++) {
            for (int shift = 0; shift < 32; shift += 8) {
                steps[step] |=
                        (((from >> shift & 255) * (255 - step) + (to >> shift & 255) * step + 127) / 255) << shift;
            }
        }
        return steps;
    }

    private double level(double share) {
        return fullRange ? 255 * share : 16 + 219 * share;
    }

    private static int pack(double first, double second, double third) {
        return 0xff000000 | code(first) << 16 | code(second) << 8 | code(third);
    }

    private static int code(double value) {
        return Math.clamp(Math.round(value), 0, 255);
    }
}
