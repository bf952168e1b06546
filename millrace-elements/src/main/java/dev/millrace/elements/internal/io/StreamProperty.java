package dev.millrace.elements.internal.io;

import dev.millrace.node.Property;
import java.io.Closeable;

/** The property through which an application hands over a stream or a channel. */
final class StreamProperty {
    static final Closeable NONE = new Closeable() {
        @Override
        public void close() {}

        @Override
        public String toString() {
            return "none";
        }
    };

    private StreamProperty() {}

    static Property<Closeable> of(String description) {
        return Property.of("stream", Closeable.class, NONE, description, _ -> {
            throw new IllegalArgumentException("it takes a Java stream or channel; pass one for stream=?");
        });
    }
}
