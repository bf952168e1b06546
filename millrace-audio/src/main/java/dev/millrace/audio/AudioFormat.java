package dev.millrace.audio;

import java.nio.ByteOrder;
import java.util.Optional;

/**
 * How one sample is stored. A constant's {@link #name()} is its {@code format} in caps. Where the depth is below the
 * width, the value lies in the low bits. Later releases may add more.
 */
public enum AudioFormat {
    /** 64-bit floating point, little-endian. */
    F64LE(8, 64),
    /** 64-bit floating point, big-endian. */
    F64BE(8, 64),
    /** 32-bit floating point, little-endian. */
    F32LE(4, 32),
    /** 32-bit floating point, big-endian. */
    F32BE(4, 32),
    /** 32-bit signed, little-endian. */
    S32LE(4, 32),
    /** 32-bit signed, big-endian. */
    S32BE(4, 32),
    /** 32-bit unsigned, little-endian. */
    U32LE(4, 32),
    /** 32-bit unsigned, big-endian. */
    U32BE(4, 32),
    /** 24-bit signed in 4 bytes, little-endian. */
    S24_32LE(4, 24),
    /** 24-bit signed in 4 bytes, big-endian. */
    S24_32BE(4, 24),
    /** 24-bit unsigned in 4 bytes, little-endian. */
    U24_32LE(4, 24),
    /** 24-bit unsigned in 4 bytes, big-endian. */
    U24_32BE(4, 24),
    /** 24-bit signed, little-endian. */
    S24LE(3, 24),
    /** 24-bit signed, big-endian. */
    S24BE(3, 24),
    /** 24-bit unsigned, little-endian. */
    U24LE(3, 24),
    /** 24-bit unsigned, big-endian. */
    U24BE(3, 24),
    /** 20-bit signed in 3 bytes, little-endian. */
    S20LE(3, 20),
    /** 20-bit signed in 3 bytes, big-endian. */
    S20BE(3, 20),
    /** 20-bit unsigned in 3 bytes, little-endian. */
    U20LE(3, 20),
    /** 20-bit unsigned in 3 bytes, big-endian. */
    U20BE(3, 20),
    /** 18-bit signed in 3 bytes, little-endian. */
    S18LE(3, 18),
    /** 18-bit signed in 3 bytes, big-endian. */
    S18BE(3, 18),
    /** 18-bit unsigned in 3 bytes, little-endian. */
    U18LE(3, 18),
    /** 18-bit unsigned in 3 bytes, big-endian. */
    U18BE(3, 18),
    /** 16-bit signed, little-endian. */
    S16LE(2, 16),
    /** 16-bit signed, big-endian. */
    S16BE(2, 16),
    /** 16-bit unsigned, little-endian. */
    U16LE(2, 16),
    /** 16-bit unsigned, big-endian. */
    U16BE(2, 16),
    /** 8-bit signed. */
    S8(1, 8),
    /** 8-bit unsigned. */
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

    /**
     * The bytes that a sample takes, padding included.
     */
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
