package dev.millrace.node;

/** Hears property changes, on the thread that makes them, which may be a streaming thread. */
@FunctionalInterface
public interface PropertyListener {
    /** {@code node} is the one that the listener was added to, or a descendant. */
    void changed(Node node, Property<?> property, Object value);
}
