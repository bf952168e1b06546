package dev.millrace.gl.internal.driver;

import static org.lwjgl.opengl.GL33C.*;

/** The GL calls that make textures and move their texels. All run on the GL thread. */
final class Pixels {
    private Pixels() {}

    /** Moves {@code rows} rows from row {@code y} on, at an address or an offset into a pixel buffer. */
    private interface Move {
        void rows(int y, int rows, long address);
    }

    /** A new texture full of zeros. */
    static int create(Device device, Shape shape) {
        int limit = glGetInteger(GL_MAX_TEXTURE_SIZE);
        if (shape.width() > limit || shape.height() > limit) {
            throw new IllegalArgumentException("a texture of " + shape.width() + "x" + shape.height()
                    + " is beyond this driver's limit of " + limit + " each way; scale the picture down first");
        }
        int id = glGenTextures();
        glBindTexture(GL_TEXTURE_2D, id);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
        glTexImage2D(
                GL_TEXTURE_2D,
                0,
                shape.internalFormat(),
                shape.width(),
                shape.height(),
                0,
                shape.pixelFormat(),
                GL_UNSIGNED_BYTE,
                0L);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
        try {
            device.withTarget(id, () -> glClearBufferfv(GL_COLOR, 0, new float[4]));
        } catch (RuntimeException e) {
            glDeleteTextures(id);
            throw e;
        }
        return id;
    }

    /** Refuses a name that is not a 2D texture of that size. */
    static void check(int id, Shape shape) {
        boolean fits = glIsTexture(id);
        if (fits) {
            glBindTexture(GL_TEXTURE_2D, id);
            fits = glGetInteger(GL_TEXTURE_BINDING_2D) == id
                    && glGetTexLevelParameteri(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH) == shape.width()
                    && glGetTexLevelParameteri(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT) == shape.height();
        }
        if (!fits) {
            throw new IllegalArgumentException(id + " is not a 2D texture of " + shape.width() + "x" + shape.height()
                    + " in this GL context; make it here, or in a context that shares with this one");
        }
    }

    /** From {@code address} in system memory, or in the pixel buffer {@code buffer} if that is not 0. */
    static void write(int id, Shape shape, int buffer, long address) {
        glBindTexture(GL_TEXTURE_2D, id);
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
        glPixelStorei(GL_UNPACK_SKIP_ROWS, 0);
        glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
        move(
                shape,
                GL_UNPACK_ROW_LENGTH,
                GL_UNPACK_ALIGNMENT,
                address,
                (y, rows, at) -> glTexSubImage2D(
                        GL_TEXTURE_2D, 0, 0, y, shape.width(), rows, shape.pixelFormat(), GL_UNSIGNED_BYTE, at));
        glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    }

    /** The reverse of {@link #write}. */
    static void read(Device device, int id, Shape shape, int buffer, long address) {
        device.withTarget(id, () -> {
            glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
            glPixelStorei(GL_PACK_SKIP_ROWS, 0);
            glPixelStorei(GL_PACK_SKIP_PIXELS, 0);
            move(
                    shape,
                    GL_PACK_ROW_LENGTH,
                    GL_PACK_ALIGNMENT,
                    address,
                    (y, rows, at) ->
                            glReadPixels(0, y, shape.width(), rows, shape.pixelFormat(), GL_UNSIGNED_BYTE, at));
            glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
        });
    }

    /** GL counts a stride in texels, rounded up to an alignment; any other stride goes row by row. */
    private static void move(Shape shape, int rowLength, int alignment, long address, Move move) {
        boolean fourAligned = shape.stride() % 4 == 0;
        glPixelStorei(alignment, fourAligned ? 4 : 1);
        glPixelStorei(rowLength, shape.stride() / shape.channels());
        if (fourAligned || shape.stride() % shape.channels() == 0) {
            move.rows(0, shape.height(), address);
        } else {
            for (int y = 0; y < shape.height(); y++) {
                move.rows(y, 1, address + (long) y * shape.stride());
            }
        }
        glPixelStorei(alignment, 4);
        glPixelStorei(rowLength, 0);
    }

    static void copyTexels(Device device, int from, int to, Shape shape) {
        device.withTarget(from, () -> {
            glBindTexture(GL_TEXTURE_2D, to);
            glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, shape.width(), shape.height());
        });
    }

    /** Through a pixel buffer, so that the bytes stay with the driver. */
    static void copyBytes(Device device, int from, Shape fromShape, int to, Shape toShape) {
        Shape packed = fromShape.withStride(fromShape.rowBytes());
        int buffer = glGenBuffers();
        try {
            glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
            glBufferData(GL_PIXEL_PACK_BUFFER, packed.size(), GL_STREAM_COPY);
            read(device, from, packed, buffer, 0);
            write(to, toShape.withStride(toShape.rowBytes()), buffer, 0);
        } finally {
            glDeleteBuffers(buffer);
        }
    }
}
