package dev.millrace.time;

/** The unit in which a position is counted. */
public enum Format {
    /** Frames for video, sample frames for audio. */
    DEFAULT,
    BYTES,
    /** Nanoseconds. */
    TIME,
    BUFFERS,
    /** Millionths of the whole. */
    PERCENT
}
