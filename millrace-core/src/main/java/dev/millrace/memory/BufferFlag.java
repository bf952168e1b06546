package dev.millrace.memory;

/** What is known about a {@link Buffer}. Later releases may add more. */
public enum BufferFlag {
    /** It does not follow on from the one before. */
    DISCONT(1),
    /** It cannot be decoded by itself: not a key frame. */
    DELTA_UNIT(2),
    /** It holds stream headers rather than media. */
    HEADER(4),
    /** It holds silence or nothing, standing in for missing data. */
    GAP(8),
    /** It is needed for decoding but not to be shown. */
    DECODE_ONLY(16),
    /** Its content is known to be damaged. */
    CORRUPTED(32),
    /** It ends a frame or starts a talk spurt, as the RTP marker does. */
    MARKER(64),
    /** Nothing else depends on it. */
    DROPPABLE(128),
    /** A good place to jump to its timestamp. */
    RESYNC(256),
    /** It completes a unit, such as a fragment, that a sink should write out at once. */
    SYNC_AFTER(512);

    final int bit;

    BufferFlag(int bit) {
        this.bit = bit;
    }
}
