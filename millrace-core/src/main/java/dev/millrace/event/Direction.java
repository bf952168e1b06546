package dev.millrace.event;

/** Which way an event or a query may travel. */
public enum Direction {
    /** Towards the sources. */
    UPSTREAM,
    /** Towards the sinks. */
    DOWNSTREAM,
    /** Either way. */
    BOTH
}
