package dev.millrace.memory;

/** The parts of a buffer's metadata, for {@link Buffer#copyMetadata}. */
public enum BufferPart {
    /** Every {@link BufferFlag}. */
    FLAGS,
    /** PTS, DTS, duration and both offsets. */
    TIMESTAMPS,
    /** The metas that do not {@linkplain Meta#describesMemory() describe the memory}. */
    METAS
}
