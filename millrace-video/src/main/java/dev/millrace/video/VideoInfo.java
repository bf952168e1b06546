package dev.millrace.video;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.FractionRange;
import dev.millrace.caps.IntRange;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueList;
import dev.millrace.memory.Memory;
import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** What the frames of a raw video stream are: the typed form of fixed {@code video/x-raw} caps. Immutable. */
public final class VideoInfo {
    /** The most pixels across or down. A frame is also limited to {@link Memory#MAX_SIZE} bytes. */
    public static final int MAX_DIMENSION = 32767;

    /** The name of raw video in caps. */
    public static final String MEDIA_TYPE = "video/x-raw";

    private static final String PROGRESSIVE = "progressive";
    private static final int MAX_SD_HEIGHT = 576;

    private final VideoFormat format;
    private final int width;
    private final int height;
    private final Fraction frameRate;
    private final Fraction pixelAspectRatio;
    private final Colorimetry colorimetry;
    private final ChromaSite chromaSite;
    private final String interlaceMode;
    private final VideoMeta layout;
    private final long size;

    private VideoInfo(
            VideoFormat format,
            int width,
            int height,
            Fraction frameRate,
            Fraction pixelAspectRatio,
            Colorimetry colorimetry,
            ChromaSite chromaSite,
            String interlaceMode) {
        if (width < 1 || height < 1 || width > MAX_DIMENSION || height > MAX_DIMENSION) {
            throw new IllegalArgumentException("a frame of " + width + "x" + height
                    + " pixels is out of range; width and height go from 1 to " + MAX_DIMENSION);
        } else if (frameRate.numerator() < 0) {
            throw new IllegalArgumentException("the frame rate " + frameRate + " is negative");
        } else if (pixelAspectRatio.numerator() <= 0) {
            throw new IllegalArgumentException("the pixel aspect ratio " + pixelAspectRatio + " is not positive");
        }
        this.format = format;
        this.width = width;
        this.height = height;
        this.frameRate = frameRate;
        this.pixelAspectRatio = pixelAspectRatio;
        this.colorimetry = complete(colorimetry, format, height);
        this.chromaSite = chromaSite;
        this.interlaceMode = interlaceMode;
        long[] offsets = new long[format.planes()];
        int[] strides = new int[offsets.length];
        int paddedHeight = format.componentHeight(1, height) << format.shiftY(1);
        long end = 0;
        for (int plane = 0; plane < offsets.length; plane++) {
            offsets[plane] = end;
            strides[plane] = (format.rowBytes(plane, width) + 3) & ~3;
            end += (long) strides[plane] * format.rows(plane, paddedHeight);
        }
        if (end > Memory.MAX_SIZE) {
            throw new IllegalArgumentException("a frame of " + width + "x" + height + " pixels in " + format + " takes "
                    + (end >> 20) + " MiB, and the limit is 2 GiB; use a smaller size");
        }
        this.layout = VideoMeta.of(offsets, strides);
        this.size = end;
    }

    /**
     * Progressive frames with square pixels, no fixed rate, and the colorimetry and chroma site usual at this size.
     *
     * @throws IllegalArgumentException if the size is beyond the limits
     */
    public static VideoInfo of(VideoFormat format, int width, int height) {
        return new VideoInfo(
                format,
                width,
                height,
                Fraction.ZERO,
                Fraction.ONE,
                Colorimetry.defaultFor(format, height),
                height > MAX_SD_HEIGHT ? ChromaSite.MPEG2 : ChromaSite.JPEG,
                PROGRESSIVE);
    }

    /**
     * Reads fixed caps, with any features. Fields other than format, width and height default as in {@link #of}.
     *
     * @throws IllegalArgumentException if they are not raw video in a known format and within the limits
     */
    public static VideoInfo fromCaps(Caps caps) {
        if (!caps.isFixed() || !caps.structure(0).name().equals(MEDIA_TYPE)) {
            throw new IllegalArgumentException("expected fixed " + MEDIA_TYPE + " caps but got " + caps);
        }
        Structure fields = caps.structure(0);
        String name = fields.getString("format").orElse(null);
        OptionalInt width = fields.getInt("width");
        OptionalInt height = fields.getInt("height");
        if (name == null || width.isEmpty() || height.isEmpty()) {
            throw new IllegalArgumentException(
                    "raw video needs a format, a width and a height, but its caps are " + caps);
        }
        VideoFormat format = VideoFormat.find(name).orElse(null);
        if (format == null) {
            throw new IllegalArgumentException(
                    "the video format '" + name + "' is unknown; use one of " + Arrays.toString(VideoFormat.values()));
        }
        VideoInfo usual = of(format, width.getAsInt(), height.getAsInt());
        Fraction aspect = fields.getFraction("pixel-aspect-ratio").orElse(Fraction.ONE);
        String colorimetry = fields.getString("colorimetry").orElse(null);
        return new VideoInfo(
                format,
                usual.width,
                usual.height,
                fields.getFraction("framerate").orElse(Fraction.ZERO),
                aspect.numerator() == 0 ? Fraction.ONE : aspect,
                colorimetry == null ? usual.colorimetry : Colorimetry.parse(colorimetry),
                ChromaSite.find(fields.getString("chroma-site").orElse("")).orElse(usual.chromaSite),
                fields.getString("interlace-mode").orElse(PROGRESSIVE));
    }

    /** Caps for a pad template: these formats, or all if none is named, at any size within the limits and any rate. */
    public static Caps templateCaps(VideoFormat... formats) {
        List<Object> names = new ArrayList<>();
        for (VideoFormat format : formats.length == 0 ? VideoFormat.values() : formats) {
            names.add(format.name());
        }
        IntRange sizes = new IntRange(1, MAX_DIMENSION);
        return Caps.of(Structure.of(MEDIA_TYPE)
                .with("format", names.size() == 1 ? names.getFirst() : new ValueList(names))
                .with("width", sizes)
                .with("height", sizes)
                .with("framerate", new FractionRange(Fraction.ZERO, new Fraction(Integer.MAX_VALUE, 1))));
    }

    /** Fixed caps in system memory that state everything. */
    public Caps toCaps() {
        Structure fields = Structure.of(MEDIA_TYPE)
                .with("format", format.name())
                .with("width", width)
                .with("height", height)
                .with("interlace-mode", interlaceMode)
                .with("pixel-aspect-ratio", pixelAspectRatio);
        if (format.shiftX(1) > 0) {
            fields = fields.with("chroma-site", chromaSite.capsName());
        }
        return Caps.of(fields.with("colorimetry", colorimetry.toString()).with("framerate", frameRate));
    }

    /** How the pixels lie in memory. */
    public VideoFormat format() {
        return format;
    }

    /** Pixels across, without padding. */
    public int width() {
        return width;
    }

    /** Pixels down, without padding. */
    public int height() {
        return height;
    }

    /** Frames a second; zero for a still picture or a rate that varies. */
    public Fraction frameRate() {
        return frameRate;
    }

    /** Nanoseconds from one frame to the next, rounded down, or {@link ClockTime#NONE} with no fixed rate. */
    public long frameDuration() {
        return frameRate.numerator() == 0
                ? ClockTime.NONE
                : ClockTime.scale(ClockTime.SECOND, frameRate.denominator(), frameRate.numerator());
    }

    /** A pixel's width over its height. */
    public Fraction pixelAspectRatio() {
        return pixelAspectRatio;
    }

    /** Its range and matrix are always known, and suit the format. */
    public Colorimetry colorimetry() {
        return colorimetry;
    }

    /** Where chroma samples lie; it matters only if the format subsamples them. */
    public ChromaSite chromaSite() {
        return chromaSite;
    }

    /** Whether the caps say that frames are, or may be, two interleaved fields. */
    public boolean isInterlaced() {
        return interlaceMode.equals("interleaved") || interlaceMode.equals("mixed");
    }

    /** Where the planes lie in a buffer with no {@link VideoMeta}: as in GStreamer, rows padded to four bytes. */
    public VideoMeta layout() {
        return layout;
    }

    /** The stride of a plane in the default {@link #layout()}. */
    public int stride(int plane) {
        return layout.stride(plane);
    }

    /** The offset of a plane in the default {@link #layout()}. */
    public long offset(int plane) {
        return layout.offset(plane);
    }

    /** The bytes of a frame in the default {@link #layout()}. */
    public long size() {
        return size;
    }

    /** Keeps everything else, also the colorimetry and chroma site. */
    public VideoInfo withSize(int width, int height) {
        return new VideoInfo(
                format, width, height, frameRate, pixelAspectRatio, colorimetry, chromaSite, interlaceMode);
    }

    /** Between YUV, RGB and gray the colorimetry becomes the new format's default. */
    public VideoInfo withFormat(VideoFormat format) {
        boolean sameModel = format.isYuv() == this.format.isYuv() && format.isRgb() == this.format.isRgb();
        return new VideoInfo(
                format,
                width,
                height,
                frameRate,
                pixelAspectRatio,
                sameModel ? colorimetry : Colorimetry.defaultFor(format, height),
                chromaSite,
                interlaceMode);
    }

    /** The same at another rate, which is zero if it varies and is never negative. */
    public VideoInfo withFrameRate(Fraction frameRate) {
        return new VideoInfo(
                format, width, height, frameRate, pixelAspectRatio, colorimetry, chromaSite, interlaceMode);
    }

    /** The same with pixels of another shape: their width over their height, above zero. */
    public VideoInfo withPixelAspectRatio(Fraction pixelAspectRatio) {
        return new VideoInfo(
                format, width, height, frameRate, pixelAspectRatio, colorimetry, chromaSite, interlaceMode);
    }

    /** The same with another colorimetry. A range or a matrix that is unknown or does not suit becomes the default. */
    public VideoInfo withColorimetry(Colorimetry colorimetry) {
        return new VideoInfo(
                format, width, height, frameRate, pixelAspectRatio, colorimetry, chromaSite, interlaceMode);
    }

    /** The same with the chroma samples elsewhere. */
    public VideoInfo withChromaSite(ChromaSite chromaSite) {
        return new VideoInfo(
                format, width, height, frameRate, pixelAspectRatio, colorimetry, chromaSite, interlaceMode);
    }

    /** The same with frames that are two interleaved fields, or else progressive. */
    public VideoInfo withInterlaced(boolean interlaced) {
        return new VideoInfo(
                format,
                width,
                height,
                frameRate,
                pixelAspectRatio,
                colorimetry,
                chromaSite,
                interlaced ? "interleaved" : PROGRESSIVE);
    }

    private static Colorimetry complete(Colorimetry given, VideoFormat format, int height) {
        Colorimetry usual = Colorimetry.defaultFor(format, height);
        Colorimetry ranged = given.range() == Colorimetry.Range.UNKNOWN ? given.withRange(usual.range()) : given;
        boolean hasWeights = given.matrix().kr() > 0;
        return format.isRgb() || !hasWeights ? ranged.withMatrix(usual.matrix()) : ranged;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VideoInfo info && toCaps().equals(info.toCaps());
    }

    @Override
    public int hashCode() {
        return toCaps().hashCode();
    }

    @Override
    public String toString() {
        return toCaps().toString();
    }
}
