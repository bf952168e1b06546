package dev.millrace.video.internal.convert.pass;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** How a plane stores its rows. Rows of 10-bit tiles come out as words with the sample in the low bits. */
public enum Tiling {
    NONE,
    /** Tiles 16 bytes wide, and 32 rows high in plane 0 and 16 in plane 1. */
    BYTES,
    /** Such tiles of 10-bit samples, where one byte has the low bits of a column of four. */
    TEN_BIT_COLUMNS,
    /** Such tiles of 10-bit samples, where one byte has the low bits of four neighbours in a row. */
    TEN_BIT_RASTER;

    private static final int WIDTH = 16;
    private static final int BLOCK_ROWS = 4;
    private static final int BLOCK_BYTES = 80;

    /** Copies the bytes from {@code start} of a row to the start of {@code to}. */
    void read(Plane plane, int index, int row, int start, byte[] to, int length) {
        MemorySegment bytes = plane.bytes();
        if (this == NONE) {
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, (long) row * plane.stride() + start, to, 0, length);
        } else if (this == BYTES) {
            for (int done = 0, count; done < length; done += count) {
                count = Math.min(length - done, WIDTH - (start + done) % WIDTH);
                MemorySegment.copy(
                        bytes, ValueLayout.JAVA_BYTE, byteAt(plane, index, row, start + done), to, done, count);
            }
        } else {
            for (int done = 0; done < length; done += 2) {
                int column = (start + done) / 2;
                long block = blockAt(plane, index, row, column);
                int high = bytes.get(ValueLayout.JAVA_BYTE, block + highByte(row, column)) & 0xFF;
                int low = bytes.get(ValueLayout.JAVA_BYTE, block + lowByte(row, column)) >> lowShift(row, column) & 3;
                to[done] = (byte) (high << 2 | low);
                to[done + 1] = (byte) (high >> 6);
            }
        }
    }

    /** The reverse of {@link #read}. Each four rows of 10-bit tiles share bytes, so one thread must write all four. */
    void write(byte[] from, int length, Plane plane, int index, int row, int start) {
        MemorySegment bytes = plane.bytes();
        if (this == NONE) {
            MemorySegment.copy(from, 0, bytes, ValueLayout.JAVA_BYTE, (long) row * plane.stride() + start, length);
        } else if (this == BYTES) {
            for (int done = 0, count; done < length; done += count) {
                count = Math.min(length - done, WIDTH - (start + done) % WIDTH);
                MemorySegment.copy(
                        from, done, bytes, ValueLayout.JAVA_BYTE, byteAt(plane, index, row, start + done), count);
            }
        } else {
            for (int done = 0; done < length; done += 2) {
                int column = (start + done) / 2;
                long block = blockAt(plane, index, row, column);
                int sample = (from[done] & 0xFF) | from[done + 1] << 8;
                long shared = block + lowByte(row, column);
                int shift = lowShift(row, column);
                int others = bytes.get(ValueLayout.JAVA_BYTE, shared) & ~(3 << shift);
                bytes.set(ValueLayout.JAVA_BYTE, shared, (byte) (others | (sample & 3) << shift));
                bytes.set(ValueLayout.JAVA_BYTE, block + highByte(row, column), (byte) (sample >> 2));
            }
        }
    }

    private static int height(int index) {
        return 32 >> index;
    }

    private static long byteAt(Plane plane, int index, int row, int column) {
        int inTile = row & (height(index) - 1);
        return (long) (row - inTile) * plane.stride()
                + (long) (column / WIDTH * height(index) + inTile) * WIDTH
                + column % WIDTH;
    }

    private static long blockAt(Plane plane, int index, int row, int column) {
        int inTile = row & (height(index) - 1);
        return (long) (row - inTile) * plane.stride()
                + (long) ((column / WIDTH * height(index) + inTile) / BLOCK_ROWS) * BLOCK_BYTES;
    }

    private static int highByte(int row, int column) {
        return WIDTH + row % BLOCK_ROWS * WIDTH + column % WIDTH;
    }

    private int lowByte(int row, int column) {
        return this == TEN_BIT_COLUMNS ? column % WIDTH : 4 * (row % BLOCK_ROWS) + column % WIDTH / 4;
    }

    private int lowShift(int row, int column) {
        return 2 * (this == TEN_BIT_COLUMNS ? row % BLOCK_ROWS : column % 4);
    }
}
