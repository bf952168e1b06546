package dev.millrace.message;

import dev.millrace.node.Node;

/** A notice for the application. Implementations are immutable; add your own by implementing this. */
public interface Message {
    /** The element that posted it. */
    Node source();
}
