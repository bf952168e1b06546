package dev.millrace.elements.internal.util;

import dev.millrace.base.Level;
import dev.millrace.node.Property;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The read-only properties that say how much a queue holds. */
public final class Levels {
    private Levels() {}
    /** {@code declareReadOnly} is that method of the element or the pad that gets them. */
    public static void declare(BiConsumer<Property<Long>, Supplier<Long>> declareReadOnly, Supplier<Level> level) {
        declareReadOnly.accept(
                Property.ofLong("current-level-buffers", 0, "Buffers held now"),
                () -> level.get().buffers());
        declareReadOnly.accept(
                Property.ofLong("current-level-bytes", 0, "Bytes held now"),
                () -> level.get().bytes());
        declareReadOnly.accept(
                Property.ofLong("current-level-time", 0, "Nanoseconds held now"),
                () -> level.get().time());
    }
}
