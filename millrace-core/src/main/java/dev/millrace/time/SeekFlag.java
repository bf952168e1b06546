package dev.millrace.time;

/** How a seek is carried out. */
public enum SeekFlag {
    /** Discard what is in flight and restart running time. */
    FLUSH,
    /** Start exactly at the position, decoding from the key unit before it. This is also the default. */
    ACCURATE,
    /** Move the start to the key unit at or before the position. */
    KEY_UNIT,
    /** Post segment-done in place of the end of the stream, so that another seek can follow without a gap. */
    SEGMENT
}
