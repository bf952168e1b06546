package dev.millrace.caps;

/**
 * An unsigned integer, {@code (uint)} or {@code (guint64)} in text.
 *
 * @param value the bits
 * @param wide whether it has 64 bits rather than 32
 */
public record Unsigned(long value, boolean wide) {
    /** Throws {@link IllegalArgumentException} if the value needs more bits than it has. */
    public Unsigned {
        if (!wide && value >>> 32 != 0) {
            throw new IllegalArgumentException(value + " does not fit in a uint");
        }
    }
}
