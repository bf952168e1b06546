package dev.millrace.video;

import dev.millrace.video.internal.convert.pass.Border;
import dev.millrace.video.internal.convert.pass.Channel;
import dev.millrace.video.internal.convert.pass.ColorModel;
import dev.millrace.video.internal.convert.pass.Curve;
import dev.millrace.video.internal.convert.pass.Extent;
import dev.millrace.video.internal.convert.pass.Options;
import dev.millrace.video.internal.convert.pass.Pass;
import dev.millrace.video.internal.convert.pass.Picture;
import dev.millrace.video.internal.convert.pass.Recipe;
import dev.millrace.video.internal.convert.pass.Tiling;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Changes the format, colours and size of frames in one pass, on all cores if they are large. Build one for a stream and
 * reuse it. One thread at a time may call it.
 */
public final class VideoConverter {
    private final VideoInfo source;
    private final VideoInfo target;
    private final Pass pass;
    private final @Nullable Border border;

    /** The choices for a converter. A wrong one throws {@link IllegalArgumentException}. Not thread-safe. */
    public static final class Builder {
        private final VideoInfo source;
        private final VideoInfo target;
        private Picture from;
        private Picture to;
        private OptionalInt border = OptionalInt.empty();
        private ScaleMethod method = ScaleMethod.BILINEAR;
        private Options options = Options.DEFAULT;
        private int threads;

        private Builder(VideoInfo source, VideoInfo target) {
            this.source = source;
            this.target = target;
            from = picture(source, 0, 0, source.width(), source.height());
            to = picture(target, 0, 0, target.width(), target.height());
        }

        /** Reads only this part of the source. */
        public Builder sourceRegion(int x, int y, int width, int height) {
            from = picture(source, x, y, width, height);
            return this;
        }

        /**
         * Writes the picture to this part of the target, and leaves the rest alone unless there is a border. Chroma that
         * lies across the edge is the picture's.
         */
        public Builder targetRegion(int x, int y, int width, int height) {
            to = picture(target, x, y, width, height);
            return this;
        }

        /** Paints the target outside its region in a colour, given as 0xAARRGGBB. */
        public Builder border(int argb) {
            border = OptionalInt.of(argb);
            return this;
        }

        /** {@link ScaleMethod#BILINEAR} by default. */
        public Builder method(ScaleMethod method) {
            this.method = method;
            return this;
        }

        /** The most threads to use, or 0, the default, for one on each core. */
        public Builder threads(int threads) {
            if (threads < 0) {
                throw new IllegalArgumentException("a converter cannot have " + threads + " threads");
            }
            this.threads = threads;
            return this;
        }

        /**
         * Sets one of the finer properties of {@code videoconvertscale} to a value or its text: {@code alpha-mode},
         * {@code alpha-value}, {@code chroma-mode}, {@code chroma-resampler}, {@code dither},
         * {@code dither-quantization}, {@code gamma-mode}, {@code matrix-mode}, {@code primaries-mode},
         * {@code envelope}, {@code sharpen} or {@code sharpness}.
         */
        public Builder option(String name, Object value) {
            options = options.with(name, value);
            return this;
        }

        /** A converter with these choices. */
        public VideoConverter build() {
            return new VideoConverter(this);
        }
    }

    private VideoConverter(Builder choices) {
        source = choices.source;
        target = choices.target;
        Recipe recipe = new Recipe(
                choices.from,
                choices.to,
                Curve.valueOf(choices.method.name()),
                choices.options,
                ColorScience.between(source.colorimetry(), target.colorimetry(), choices.options),
                source.isInterlaced() && target.isInterlaced());
        pass = new Pass(recipe, choices.threads);
        border = choices.border.isPresent()
                ? new Border(choices.to, target.width(), target.height(), choices.border.getAsInt())
                : null;
    }

    /** Converts whole frames, bilinearly if their sizes differ. */
    public static VideoConverter of(VideoInfo source, VideoInfo target) {
        return builder(source, target).build();
    }

    /** For a converter that crops, pads, or scales by another method. */
    public static Builder builder(VideoInfo source, VideoInfo target) {
        return new Builder(source, target);
    }

    /** Borrows two different frames, which have the formats and sizes that this was built for. */
    public void convert(VideoFrame from, VideoFrame to) {
        check(from, source);
        check(to, target);
        try (MappedFrames frames = new MappedFrames(from, to)) {
            if (border != null) {
                border.paint(frames.target());
            }
            pass.run(frames);
        }
    }

    private static void check(VideoFrame frame, VideoInfo expected) {
        if (frame.format() != expected.format()
                || frame.width() != expected.width()
                || frame.height() != expected.height()) {
            throw new IllegalArgumentException(
                    "this converter is for " + expected + ", not " + frame.info() + "; build another");
        }
    }

    private static Picture picture(VideoInfo info, int x, int y, int width, int height) {
        if (x < 0 || y < 0 || width < 1 || height < 1 || width > info.width() - x || height > info.height() - y) {
            throw new IllegalArgumentException("a region of " + width + "x" + height + " at " + x + "," + y
                    + " does not lie within a frame of " + info.width() + "x" + info.height());
        }
        VideoFormat format = info.format();
        Tiling tiling = switch (format) {
            case NV12_16L32S -> Tiling.BYTES;
            case MT2110T -> Tiling.TEN_BIT_COLUMNS;
            case MT2110R -> Tiling.TEN_BIT_RASTER;
            default -> Tiling.NONE;
        };
        int unit = format.isTiled() && format.depth() > 8 ? 2 : 1;
        List<Channel> channels = new ArrayList<>();
        for (int i = 0; i < format.components(); i++) {
            channels.add(new Channel(
                    format.planeOf(i),
                    unit * format.offsetOf(i),
                    unit * format.pixelStride(i),
                    format.shiftX(i),
                    format.shiftY(i)));
        }
        Colorimetry colorimetry = info.colorimetry();
        ColorModel colors = new ColorModel(
                format.isYuv() ? ColorModel.Kind.YUV : format.isRgb() ? ColorModel.Kind.RGB : ColorModel.Kind.GRAY,
                colorimetry.matrix().kr(),
                colorimetry.matrix().kb(),
                colorimetry.range() == Colorimetry.Range.FULL);
        return new Picture(
                channels,
                format.depth(),
                format.bitShift(),
                tiling,
                colors,
                new Extent(x, width, info.chromaSite().isLeft()),
                new Extent(y, height, info.chromaSite().isTop()));
    }
}
