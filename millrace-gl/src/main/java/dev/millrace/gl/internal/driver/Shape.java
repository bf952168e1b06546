package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

import dev.millrace.memory.Memory;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.util.Objects;

/**
 * The size of a texture, and the layout of its bytes in system memory.
 *
 * @param channels bytes in a texel, 1 to 4
 * @param width texels across
 * @param height texels down
 * @param stride bytes from one row to the next
 */
public record Shape(int channels, int width, int height, int stride) {
    public Shape {
        if (width < 1 || height < 1 || stride < (long) width * channels || (long) stride * height > Memory.MAX_SIZE) {
            throw new IllegalArgumentException("a texture cannot have " + width + "x" + height + " texels of "
                    + channels + " bytes with a stride of " + stride
                    + ": sizes start at 1, a row must fit the stride, and the limit is 2 GiB");
        }
    }

    /** A plane of a frame in its default layout. */
    public static Shape of(VideoInfo info, int plane) {
        VideoFormat format = info.format();
        int channels = channels(format, plane);
        return new Shape(
                channels,
                format.rowBytes(plane, info.width()) / channels,
                format.rows(plane, info.height()),
                info.stride(plane));
    }

    /** The bytes in a texel of a plane. */
    public static int channels(VideoFormat format, int plane) {
        if (!VideoTextures.FORMATS.contains(format)) {
            throw new IllegalArgumentException(
                    format + " does not fit in textures; convert it to one of " + VideoTextures.FORMATS);
        }
        Objects.checkIndex(plane, format.planes());
        int component = 0;
        while (format.planeOf(component) != plane) {
            component++;
        }
        return format.pixelStride(component);
    }

    public Shape withStride(int stride) {
        return new Shape(channels, width, height, stride);
    }

    /** All rows with their padding. */
    public long size() {
        return (long) stride * height;
    }

    /** From the first byte to the last that is in use. */
    long extent() {
        return (long) stride * (height - 1) + rowBytes();
    }

    int rowBytes() {
        return width * channels;
    }

    int pixelFormat() {
        return switch (channels) {
            case 1 -> GL_RED;
            case 2 -> GL_RG;
            case 3 -> GL_RGB;
            default -> GL_RGBA;
        };
    }

    int internalFormat() {
        return switch (channels) {
            case 1 -> GL_R8;
            case 2 -> GL_RG8;
            case 3 -> GL_RGB8;
            default -> GL_RGBA8;
        };
    }
}
