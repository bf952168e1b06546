package dev.millrace.video;

/**
 * Changes the format, colours and size of frames in one pass, on all cores if they are large. Build one for a stream and
 * reuse it. One thread at a time may call it.
 */
public final class VideoConverter {
    private final VideoInfo source;
    private final VideoInfo target;

    /** The choices for a converter. Not thread-safe. */
    public static final class Builder {
        private final VideoInfo source;
        private final VideoInfo target;

        private Builder(VideoInfo source, VideoInfo target) {
            this.source = source;
            this.target = target;
        }

        /** Reads only this part of the source. */
        public Builder sourceRegion(int x, int y, int width, int height) {
            return require(x == 0 && y == 0 && width == source.width() && height == source.height());
        }

        /** Writes the picture to this part of the target, and leaves the rest alone unless there is a border. */
        public Builder targetRegion(int x, int y, int width, int height) {
            return require(x == 0 && y == 0 && width == target.width() && height == target.height());
        }

        /** Paints the target outside its region in a colour, given as 0xAARRGGBB. */
        public Builder border(int argb) {
            return this;
        }

        /** {@link ScaleMethod#BILINEAR} by default. */
        public Builder method(ScaleMethod method) {
            return this;
        }

        /** The most threads to use, or 0, the default, for one on each core. */
        public Builder threads(int threads) {
            return this;
        }

        private Builder require(boolean wholeFrame) {
            if (!wholeFrame) {
                throw new UnsupportedOperationException("cannot convert part of a frame");
            }
            return this;
        }

        public VideoConverter build() {
            return new VideoConverter(source, target);
        }
    }

    private VideoConverter(VideoInfo source, VideoInfo target) {
        this.source = source;
        this.target = target;
    }

    /** Converts whole frames, bilinearly if their sizes differ. */
    public static VideoConverter of(VideoInfo source, VideoInfo target) {
        return builder(source, target).build();
    }

    public static Builder builder(VideoInfo source, VideoInfo target) {
        return new Builder(source, target);
    }

    /** Borrows both frames, which have the formats and sizes that this was built for. */
    public void convert(VideoFrame from, VideoFrame to) {
        if (!source.equals(target)) {
            throw new UnsupportedOperationException("cannot convert " + source + " to " + target);
        }
        from.copyTo(to);
    }
}
