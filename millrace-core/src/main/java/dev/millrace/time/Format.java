package dev.millrace.time;

/** The unit in which a position is counted. */
public enum Format {
    /** Frames for video, sample frames for audio. */
    DEFAULT,
    /** Bytes from the start of the stream. */
    BYTES,
    /** Nanoseconds. */
    TIME,
    /** Buffers from the start of the stream. */
    BUFFERS,
    /** Millionths of the whole. */
    PERCENT
}
