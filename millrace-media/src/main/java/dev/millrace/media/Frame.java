package dev.millrace.media;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.awt.image.BufferedImage;
import java.time.Duration;

/**
 * One picture on the Java heap. It needs no closing and outlives its pipeline. Thread-safe as long as nobody writes to
 * its pixels.
 */
public final class Frame {
    private final Duration time;
    private final VideoInfo info;
    private final byte[] pixels;

    private Frame(Sample sample, VideoInfo info, byte[] pixels) {
        this.time = sample.time().orElse(Duration.ZERO);
        this.info = info;
        this.pixels = pixels;
    }

    static Frame withoutPixels(Sample sample, int width, int height) {
        return new Frame(sample, VideoInfo.fromCaps(sample.caps()).withSize(width, height), new byte[0]);
    }

    static Frame copyOf(Sample sample) {
        try (VideoFrame source = VideoFrame.read(sample)) {
            VideoInfo info = source.info();
            int last = info.format().planes() - 1;
            VideoMeta layout = packed(info);
            byte[] pixels = new byte
                    [Math.toIntExact(layout.offset(last)
                            + (long) layout.stride(last) * info.format().rows(last, info.height()))];
            try (Buffer buffer = wrap(pixels, info);
                    VideoFrame target = VideoFrame.write(buffer, info)) {
                source.copyTo(target);
            }
            return new Frame(sample, info, pixels);
        }
    }

    private static VideoMeta packed(VideoInfo info) {
        VideoFormat format = info.format();
        long[] offsets = new long[format.planes()];
        int[] strides = new int[format.planes()];
        for (int plane = 0; plane < strides.length; plane++) {
            strides[plane] = format.rowBytes(plane, info.width());
            offsets[plane] = plane == 0
                    ? 0
                    : offsets[plane - 1] + (long) strides[plane - 1] * format.rows(plane - 1, info.height());
        }
        return VideoMeta.of(offsets, strides);
    }

    private static Buffer wrap(byte[] pixels, VideoInfo info) {
        return Buffer.of(Memory.wrap(pixels, () -> {})).addMeta(packed(info));
    }

    /** Where it lies in the media. */
    public Duration time() {
        return time;
    }

    /** Pixels across, once it is upright and scaled. */
    public int width() {
        return info.width();
    }

    /** Pixels down, once it is upright and scaled. */
    public int height() {
        return info.height();
    }

    /** The layout of {@link #pixels()}; for a frame without pixels, the format that it was decoded in. */
    public VideoFormat format() {
        return info.format();
    }

    /** The planes one after another, with no padding in or between rows: the frame's own array, not a copy. */
    public byte[] pixels() {
        return pixels;
    }

    /** A copy as an image, which needs the module {@code java.desktop}. */
    public BufferedImage toImage() {
        if (pixels.length == 0) {
            throw new IllegalStateException("this frame was read without pixels");
        }
        try (Buffer buffer = wrap(pixels, info);
                VideoFrame frame = VideoFrame.read(buffer, info)) {
            return frame.toImage();
        }
    }

    @Override
    public String toString() {
        return width() + "x" + height() + " " + format() + " at " + ClockTime.format(time.toNanos());
    }
}
