package dev.millrace.video;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Sample;
import java.awt.image.BufferedImage;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/**
 * The pixels of a buffer, with no copy. It honours the buffer's {@link VideoMeta} and borrows the buffer. Use and close
 * it on the thread that made it; other threads map the buffer for themselves. Planes must not be kept past
 * {@link #close()}.
 */
public final class VideoFrame implements AutoCloseable {
    private final Buffer buffer;
    private final VideoInfo info;
    private final MapMode mode;
    private final VideoMeta layout;
    private final MemorySegment[] planes;
    private final List<Mapping> mappings = new ArrayList<>(4);
    private boolean closed;

    private VideoFrame(Buffer buffer, VideoInfo info, MapMode mode) {
        this.mode = mode;
        this.buffer = buffer;
        this.info = info;
        this.layout = buffer.meta(VideoMeta.class).orElse(info.layout());
        this.planes = new MemorySegment[info.format().planes()];
    }

    /** Maps a sample of raw video for reading. */
    public static VideoFrame read(Sample sample) {
        return read(sample.buffer(), VideoInfo.fromCaps(sample.caps()));
    }

    /** Maps a buffer for reading. */
    public static VideoFrame read(Buffer buffer, VideoInfo info) {
        return map(buffer, info, MapMode.READ);
    }

    /** Maps a writable buffer for reading and writing. Bytes that it shares with another are copied first. */
    public static VideoFrame write(Buffer buffer, VideoInfo info) {
        return map(buffer, info, MapMode.READ_WRITE);
    }

    /**
     * Maps a buffer in any mode; {@link MapMode#WRITE} spares a download where every pixel will be replaced.
     *
     * @throws IllegalArgumentException if the buffer is too small for such a frame
     */
    public static VideoFrame map(Buffer buffer, VideoInfo info, MapMode mode) {
        VideoFrame frame = new VideoFrame(buffer, info, mode);
        frame.checkFit();
        try {
            frame.mapPlanes();
        } catch (RuntimeException e) {
            frame.close();
            throw e;
        }
        return frame;
    }

    /** A sample with a copy of an image, in BGRx or BGRA and with no timestamp. The caller owns it. */
    public static Sample sampleOf(BufferedImage image) {
        return Images.toSample(image);
    }

    /** What the frame is. Its strides are the default ones; this buffer's are in {@link #stride}. */
    public VideoInfo info() {
        return info;
    }

    /** How the pixels lie in the planes. */
    public VideoFormat format() {
        return info.format();
    }

    /** Pixels across, without padding. */
    public int width() {
        return info.width();
    }

    /** Pixels down, without padding. */
    public int height() {
        return info.height();
    }

    /** The buffer, borrowed, for its timestamps and metas. */
    public Buffer buffer() {
        return buffer;
    }

    /** The bytes of a plane from its first row. The last row may lack its padding. */
    public MemorySegment plane(int index) {
        if (closed) {
            throw new IllegalStateException("this frame is closed; use its planes inside the try block, or copy them");
        }
        return planes[index];
    }

    /** Bytes from one row of a plane to the next, which may be more than the pixels need. */
    public int stride(int plane) {
        return layout.stride(plane);
    }

    /** Copies the pixels to a frame of the same format and size, whatever its strides. */
    public void copyTo(VideoFrame target) {
        VideoFormat format = format();
        if (target.format() != format || target.width() != width() || target.height() != height()) {
            throw new IllegalArgumentException(
                    "cannot copy " + describe() + " to " + target.describe() + "; use a VideoConverter");
        }
        for (int plane = 0; plane < planes.length; plane++) {
            MemorySegment from = plane(plane);
            MemorySegment to = target.plane(plane);
            // A row of tiles is one run of bytes.
            long step = format.isTiled() ? format.rows(plane, 1) : 1;
            long bytes = step * format.rowBytes(plane, width());
            for (long row = 0; row < format.rows(plane, height()); row += step) {
                MemorySegment.copy(from, row * stride(plane), to, row * target.stride(plane), bytes);
            }
        }
    }

    /** A copy of the pixels as an image, with alpha if the format has it. Only images need {@code java.desktop}. */
    public BufferedImage toImage() {
        return Images.toImage(this);
    }

    /** Replaces the pixels with those of an image, which is scaled if its size differs. */
    public void copyFrom(BufferedImage image) {
        Images.copy(image, this);
    }

    /** A second mapping of the same kind, for the calling thread. */
    VideoFrame mapAgain() {
        return map(buffer, info, mode);
    }

    /** Ends the access. Closing again does nothing. */
    @Override
    public void close() {
        while (!mappings.isEmpty()) {
            mappings.getLast().close();
            mappings.removeLast();
        }
        closed = true;
    }

    private void checkFit() {
        if (layout.planes() != planes.length) {
            throw new IllegalArgumentException(
                    describe() + " has " + planes.length + " planes, but the buffer has " + layout);
        }
        for (int plane = 0; plane < planes.length; plane++) {
            if (stride(plane) < format().rowBytes(plane, width())) {
                throw new IllegalArgumentException("the rows of " + describe() + " are too long for " + layout);
            } else if (layout.offset(plane) > buffer.size() - extent(plane)) {
                throw new IllegalArgumentException("a buffer of " + buffer.size() + " bytes is too small for "
                        + describe()
                        + (layout.equals(info.layout()) ? ", which takes " + info.size() : " with " + layout)
                        + "; check the caps, or cut a byte stream into frames with rawvideoparse");
            }
        }
    }

    private long extent(int plane) {
        long step = format().isTiled() ? format().rows(plane, 1) : 1;
        return (format().rows(plane, height()) - step) * stride(plane) + step * format().rowBytes(plane, width());
    }

    private void mapPlanes() {
        for (int plane = 0; plane < planes.length; plane++) {
            if (memoryOf(plane) < 0) {
                MemorySegment whole = keep(buffer.map(mode));
                for (int each = 0; each < planes.length; each++) {
                    planes[each] = slice(each, whole, 0);
                }
                return;
            }
        }
        long start = 0;
        for (int index = 0; index < buffer.memories().size(); index++) {
            MemorySegment bytes = null;
            for (int plane = 0; plane < planes.length; plane++) {
                if (memoryOf(plane) == index) {
                    bytes = bytes == null ? keep(buffer.map(index, mode)) : bytes;
                    planes[plane] = slice(plane, bytes, start);
                }
            }
            start += buffer.memories().get(index).size();
        }
    }

    /** The index of the memory that holds all of a plane, or -1 if the plane crosses from one to another. */
    private int memoryOf(int plane) {
        long end = 0;
        for (int index = 0; ; index++) {
            end += buffer.memories().get(index).size();
            if (layout.offset(plane) < end) {
                return layout.offset(plane) + extent(plane) <= end ? index : -1;
            }
        }
    }

    private MemorySegment keep(Mapping mapping) {
        mappings.add(mapping);
        return mapping.segment();
    }

    private MemorySegment slice(int plane, MemorySegment bytes, long start) {
        long offset = layout.offset(plane) - start;
        long padded = (long) stride(plane) * format().rows(plane, height());
        return bytes.asSlice(offset, Math.min(padded, bytes.byteSize() - offset));
    }

    private String describe() {
        return "a " + width() + "x" + height() + " frame of " + format();
    }
}
