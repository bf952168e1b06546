package dev.millrace.graph;

import dev.millrace.event.Event;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Query;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Watches, changes, drops or holds up what crosses a pad. Called on the thread that carries the item. To hold the
 * stream in a way that flushing can end, use {@link Pad#block()}.
 */
public interface Probe {
    /**
     * Borrows a buffer; those of a list come one by one. Return it to pass it on, null to drop it, or another, whose
     * ownership passes to the pad.
     */
    default @Nullable Buffer onBuffer(Buffer buffer) {
        return buffer;
    }

    /** Return the event to pass it on, null to drop it, or another. */
    default @Nullable Event onEvent(Event event) {
        return event;
    }

    /** Return an {@linkplain Query#answer answer} to keep the query from going on. */
    default Optional<?> onQuery(Query<?> query) {
        return Optional.empty();
    }
}
