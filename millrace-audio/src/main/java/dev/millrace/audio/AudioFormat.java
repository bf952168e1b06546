package dev.millrace.audio;

import java.nio.ByteOrder;
import java.util.Optional;

/**
 * How one sample is stored. A constant's {@link #name()} is its {@code format} in caps. Where the depth is below the
 * width, the value lies in the low bits. Later releases may add more.
 */
public enum AudioFormat {
    F64LE(8, 64),
    F64BE(8, 64),
    F32LE(4, 32),
    F32BE(4, 32),
    S32LE(4, 32),
    S32BE(4, 32),
    U32LE(4, 32),
    U32BE(4, 32),
    S24_32LE(4, 24),
    S24_32BE(4, 24),
    U24_32LE(4, 24),
    U24_32BE(4, 24),
    S24LE(3, 24),
    S24BE(3, 24),
    U24LE(3, 24),
    U24BE(3, 24),
    S20LE(3, 20),
    S20BE(3, 20),
    U20LE(3, 20),
    U20BE(3, 20),
    S18LE(3, 18),
    S18BE(3, 18),
    U18LE(3, 18),
    U18BE(3, 18),
    S16LE(2, 16),
    S16BE(2, 16),
    U16LE(2, 16),
    U16BE(2, 16),
    S8(1, 8),
    U8(1, 8);

    private final int bytesPerSample;
    private final int depth;

    AudioFormat(int bytesPerSample, int depth) {
        this.bytesPerSample = bytesPerSample;
        this.depth = depth;
    }

    /** The format with this name in caps, such as {@code S16LE}. */
    public static Optional<AudioFormat> find(String name) {
        for (AudioFormat format : values()) {
            if (format.name().equals(name)) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    public int bytesPerSample() {
        return bytesPerSample;
    }

    /** The bits of a sample that count. */
    public int depth() {
        return depth;
    }

    /** Whether samples are floating point, with full scale at ±1. */
    public boolean isFloat() {
        return name().charAt(0) == 'F';
    }

    /** Whether silence is zero rather than the middle of the range. */
    public boolean isSigned() {
        return name().charAt(0) != 'U';
    }

    /** The order of a sample's bytes; little-endian if it has only one. */
    public ByteOrder byteOrder() {
        return name().endsWith("BE") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }
}
