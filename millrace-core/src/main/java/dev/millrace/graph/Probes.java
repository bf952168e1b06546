package dev.millrace.graph;

import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Query;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The probes and blocks of one pad. Thread-safe; callbacks run with no lock held. */
final class Probes {
    private final List<Object> entries = new CopyOnWriteArrayList<>();
    private volatile boolean any;

    boolean any() {
        return any;
    }

    synchronized void add(Object probeOrBlock) {
        entries.add(probeOrBlock);
        any = true;
    }

    synchronized void remove(Object probeOrBlock) {
        entries.remove(probeOrBlock);
        any = !entries.isEmpty();
    }

    void wakeBlocks() {
        for (Object entry : entries) {
            if (entry instanceof PadBlock block) {
                block.wake();
            }
        }
    }

    /** Takes the buffer, also when it throws, and gives what is to go on. */
    @Nullable
    Buffer filter(Buffer buffer) {
        Buffer current = buffer;
        for (Object entry : entries) {
            Buffer next = null;
            try {
                if (entry instanceof PadBlock block) {
                    block.hold();
                }
                next = entry instanceof Probe probe ? probe.onBuffer(current) : current;
            } finally {
                if (!current.equals(next)) {
                    current.close();
                }
            }
            if (next == null) {
                return null;
            }
            current = next;
        }
        return current;
    }

    @Nullable
    Event filter(Event event) {
        Event current = event;
        for (Object entry : entries) {
            if (entry instanceof PadBlock block && event.isSerialized() && !(event instanceof FlushStopEvent)) {
                block.hold();
            } else if (entry instanceof Probe probe && current != null) {
                current = probe.onEvent(current);
            }
        }
        return current;
    }

    Optional<?> answer(Query<?> query) {
        for (Object entry : entries) {
            if (entry instanceof Probe probe && probe.onQuery(query).orElse(null) instanceof Object answer) {
                return Optional.of(answer);
            }
        }
        return Optional.empty();
    }
}
