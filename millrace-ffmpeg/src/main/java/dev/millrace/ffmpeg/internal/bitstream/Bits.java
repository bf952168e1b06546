package dev.millrace.ffmpeg.internal.bitstream;

/** Reads bit fields, high bit first. Past the end there are only zeros. */
final class Bits {
    private static final int LONGEST_CODE = 31;

    private final byte[] data;
    private int position;

    Bits(byte[] data, int firstByte) {
        this.data = data;
        this.position = firstByte * 8;
    }

    int read(int count) {
        int value = 0;
        for (int i = 0; i < count; i++, position++) {
            value = value << 1 | (position / 8 < data.length ? data[position / 8] >> (7 - position % 8) & 1 : 0);
        }
        return value;
    }

    void skip(int count) {
        position += count;
    }

    /** An unsigned exponential Golomb code. */
    int readGolomb() {
        int zeros = 0;
        while (zeros < LONGEST_CODE && read(1) == 0) {
            zeros++;
        }
        return (1 << zeros) - 1 + read(zeros);
    }
}
