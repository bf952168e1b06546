package dev.millrace.video;

import java.util.Objects;
import java.util.Optional;

/**
 * How pixels lie in memory, under GStreamer's names. Components are numbered Y, U, V or R, G, B, and then alpha,
 * whatever their order in memory. Samples of more than 8 bits take two bytes, low byte first, unless they are tiled.
 * More constants may be added.
 */
public enum VideoFormat {
    // Model, bits, log2 of the chroma subsampling across and down; per component: plane, first byte, bytes per step.
    /** Planes of Y, U and V, with chroma halved both ways. */
    I420(Model.YUV, 8, 1, 1, "001 101 201"),
    /** {@link #I420} with the V plane before the U plane. */
    YV12(Model.YUV, 8, 1, 1, "001 201 101"),
    /** A plane of Y and one of U and V in turn, with chroma halved both ways. */
    NV12(Model.YUV, 8, 1, 1, "001 102 112"),
    /** {@link #NV12} with V before U. */
    NV21(Model.YUV, 8, 1, 1, "001 112 102"),
    /** Planes of Y, U and V, with chroma halved across. */
    Y42B(Model.YUV, 8, 1, 0, "001 101 201"),
    /** A plane of Y and one of U and V in turn, with chroma halved across. */
    NV16(Model.YUV, 8, 1, 0, "001 102 112"),
    /** Planes of Y, U and V, all of full size. */
    Y444(Model.YUV, 8, 0, 0, "001 101 201"),
    /** The bytes Y, U, Y, V for each two pixels. */
    YUY2(Model.YUV, 8, 1, 0, "002 014 034"),
    /** The bytes U, Y, V, Y for each two pixels. */
    UYVY(Model.YUV, 8, 1, 0, "012 004 024"),
    /** The bytes Y, V, Y, U for each two pixels. */
    YVYU(Model.YUV, 8, 1, 0, "002 034 014"),
    /** The bytes alpha, Y, U, V for each pixel. */
    AYUV(Model.YUV, 8, 0, 0, "014 024 034 004"),
    /** {@link #I420} with a fourth plane, of alpha at full size. */
    A420(Model.YUV, 8, 1, 1, "001 101 201 301"),
    /** The bytes red, green, blue and one unused. */
    RGBx(Model.RGB, 8, 0, 0, "004 014 024"),
    /** The bytes blue, green, red and one unused. */
    BGRx(Model.RGB, 8, 0, 0, "024 014 004"),
    /** An unused byte, then red, green, blue. */
    xRGB(Model.RGB, 8, 0, 0, "014 024 034"),
    /** An unused byte, then blue, green, red. */
    xBGR(Model.RGB, 8, 0, 0, "034 024 014"),
    /** The bytes red, green, blue, alpha. */
    RGBA(Model.RGB, 8, 0, 0, "004 014 024 034"),
    /** The bytes blue, green, red, alpha. */
    BGRA(Model.RGB, 8, 0, 0, "024 014 004 034"),
    /** The bytes alpha, red, green, blue. */
    ARGB(Model.RGB, 8, 0, 0, "014 024 034 004"),
    /** The bytes alpha, blue, green, red. */
    ABGR(Model.RGB, 8, 0, 0, "034 024 014 004"),
    /** The bytes red, green, blue. */
    RGB(Model.RGB, 8, 0, 0, "003 013 023"),
    /** The bytes blue, green, red. */
    BGR(Model.RGB, 8, 0, 0, "023 013 003"),
    /** Planes of green, blue and red. */
    GBR(Model.RGB, 8, 0, 0, "201 001 101"),
    /** One byte of luma for each pixel. */
    GRAY8(Model.GRAY, 8, 0, 0, "001"),
    /** 16 bits of luma for each pixel. */
    GRAY16_LE(Model.GRAY, 16, 0, 0, "002"),
    /** {@link #I420} with 10 bits in the low end of 16. */
    I420_10LE(Model.YUV, 10, 1, 1, "002 102 202"),
    /** {@link #Y42B} with 10 bits in the low end of 16. */
    I422_10LE(Model.YUV, 10, 1, 0, "002 102 202"),
    /** {@link #Y444} with 10 bits in the low end of 16. */
    Y444_10LE(Model.YUV, 10, 0, 0, "002 102 202"),
    /** NV12 with 10 bits in the high end of 16. */
    P010_10LE(Model.YUV, 10, 1, 1, "002 104 124"),
    /** NV12 in tiles, stored row by row, of 16 by 32 bytes for Y and 16 by 16 for UV. */
    NV12_16L32S(Model.YUV, 8, 1, 1, "001 102 112"),
    /** The tiles of {@link #NV12_16L32S} at 10 bits, with the low bits of each column of four samples in one byte. */
    MT2110T(Model.YUV, 10, 1, 1, "001 102 112"),
    /** The tiles of {@link #NV12_16L32S} at 10 bits, with the low bits of each four neighbours in one byte. */
    MT2110R(Model.YUV, 10, 1, 1, "001 102 112");

    private static final int TILE_WIDTH = 16;
    private static final int TILE_HEIGHT = 32;

    private enum Model {
        YUV,
        RGB,
        GRAY
    }

    private final Model model;
    private final int depth;
    private final int chromaShiftX;
    private final int chromaShiftY;
    private final String layout;

    VideoFormat(Model model, int depth, int chromaShiftX, int chromaShiftY, String layout) {
        this.model = model;
        this.depth = depth;
        this.chromaShiftX = chromaShiftX;
        this.chromaShiftY = chromaShiftY;
        this.layout = layout;
    }

    /** The format with this name in caps, which is the constant's name. */
    public static Optional<VideoFormat> find(String name) {
        for (VideoFormat format : values()) {
            if (format.name().equals(name)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    /** Whether the components are luma and two of chroma. */
    public boolean isYuv() {
        return model == Model.YUV;
    }

    /** Whether the components are red, green and blue. */
    public boolean isRgb() {
        return model == Model.RGB;
    }

    /** Whether luma is the only component. */
    public boolean isGray() {
        return model == Model.GRAY;
    }

    /** Whether component 3 exists. Alpha is not premultiplied. */
    public boolean hasAlpha() {
        return components() == 4;
    }

    /** Whether planes are stored in tiles; offsets and pixel strides then count samples within a row of a tile. */
    public boolean isTiled() {
        return this == NV12_16L32S || this == MT2110T || this == MT2110R;
    }

    /** Bits in a sample. */
    public int depth() {
        return depth;
    }

    /** How many unused bits lie below a sample's. */
    public int bitShift() {
        return this == P010_10LE ? 6 : 0;
    }

    /** 1, 3 or 4; a padding byte is not a component. */
    public int components() {
        return (layout.length() + 1) / 4;
    }

    /** How many planes hold the components, from 1 to 4. */
    public int planes() {
        int last = 0;
        for (int component = 0; component < components(); component++) {
            last = Math.max(last, planeOf(component));
        }
        return last + 1;
    }

    /** The plane that holds a component. */
    public int planeOf(int component) {
        return entry(component, 0);
    }

    /** Bytes from the start of a row to the component's first sample. */
    public int offsetOf(int component) {
        return entry(component, 1);
    }

    /** Bytes from one of the component's samples to the next. */
    public int pixelStride(int component) {
        return entry(component, 2);
    }

    /** The component has one sample for each {@code 1 << shiftX} pixels across. */
    public int shiftX(int component) {
        return component == 1 || component == 2 ? chromaShiftX : 0;
    }

    /** The component has one sample for each {@code 1 << shiftY} pixels down. */
    public int shiftY(int component) {
        return component == 1 || component == 2 ? chromaShiftY : 0;
    }

    /** Samples of a component in a row of {@code width} pixels. */
    public int componentWidth(int component, int width) {
        return Math.ceilDiv(width, 1 << shiftX(component));
    }

    /** Rows of a component in a picture of {@code height} pixels. */
    public int componentHeight(int component, int height) {
        return Math.ceilDiv(height, 1 << shiftY(component));
    }

    /** The bytes of a plane's row that are in use, which is the smallest stride. For tiles, the average of a row. */
    public int rowBytes(int plane, int width) {
        if (isTiled()) {
            return Math.ceilDiv(width, TILE_WIDTH) * TILE_WIDTH * depth / 8;
        }
        int bytes = 0;
        for (int component = 0; component < components(); component++) {
            if (planeOf(component) == plane) {
                bytes = Math.max(bytes, componentWidth(component, width) * pixelStride(component));
            }
        }
        return bytes;
    }

    /** The rows of a plane; for tiles, rounded up to whole ones. */
    public int rows(int plane, int height) {
        int padded = isTiled() ? Math.ceilDiv(height, TILE_HEIGHT) * TILE_HEIGHT : height;
        return componentHeight(plane, padded);
    }

    private int entry(int component, int column) {
        return layout.charAt(4 * Objects.checkIndex(component, components()) + column) - '0';
    }
}
