package dev.millrace.node;

/** The states of an element, in the order in which it goes through them. */
public enum State {
    /** Holds no resources. */
    NULL,
    /** Has opened its devices, but has no stream. */
    READY,
    /** Streams until every sink has its first buffer; the clock stands still. */
    PAUSED,
    /** Streams, and the clock runs. */
    PLAYING
}
