package dev.millrace.gl;

import dev.millrace.gl.internal.driver.Shape;
import dev.millrace.video.VideoFormat;

/** What a texel holds: one to four channels of 8 bits. More constants may be added. */
public enum TextureType {
    /** One byte, in the red channel: gray, or one plane of Y, U or V. */
    R8(1),
    /** Two bytes, such as the interleaved U and V of NV12. */
    RG8(2),
    /** Three bytes, with no padding between texels. */
    RGB8(3),
    /** Four bytes, one of them alpha or padding. */
    RGBA8(4);

    private final int bytes;

    TextureType(int bytes) {
        this.bytes = bytes;
    }

    /**
     * The type for a plane. Channels follow the bytes in memory, so the red channel of a BGRA frame holds blue.
     *
     * @throws IllegalArgumentException for a format that is tiled, packed 4:2:2, or deeper than 8 bits
     */
    public static TextureType of(VideoFormat format, int plane) {
        return withBytes(Shape.channels(format, plane));
    }

    static TextureType withBytes(int bytes) {
        return values()[bytes - 1];
    }

    /** The size of a texel. */
    public int bytesPerTexel() {
        return bytes;
    }

    /** With rows padded to four bytes, as in video frames. */
    Shape shape(int width, int height) {
        return new Shape(bytes, width, height, (width * bytes + 3) & ~3);
    }
}
