package dev.millrace.memory;

import java.util.Collection;

/** What is known about a {@link Memory}. */
public enum MemoryFlag {
    /** It can never be mapped for writing. */
    READ_ONLY(1),
    /** Buffers copy it rather than share it. */
    NO_SHARE(2),
    /** The bytes before the window are zero. */
    ZERO_PREFIXED(4),
    /** The bytes after the window are zero. */
    ZERO_PADDED(8),
    /** It is one run of physical addresses, as some devices need. */
    PHYSICALLY_CONTIGUOUS(16),
    /** It can be mapped only with a flag of its allocator. */
    NOT_MAPPABLE(32);

    final int bit;

    MemoryFlag(int bit) {
        this.bit = bit;
    }

    static int bits(Collection<MemoryFlag> flags) {
        int bits = 0;
        for (MemoryFlag flag : flags) {
            bits |= flag.bit;
        }
        return bits;
    }
}
