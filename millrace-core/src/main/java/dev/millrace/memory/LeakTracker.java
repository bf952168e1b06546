package dev.millrace.memory;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers where each memory, buffer, list and sample was made, to report those that are never released. It follows
 * the thread that starts it and all threads started from there. Meant for tests: it takes a stack trace for each
 * handle. Thread-safe, but close it on the thread that started it.
 */
public final class LeakTracker implements AutoCloseable {
    private static final InheritableThreadLocal<LeakTracker> CURRENT = new InheritableThreadLocal<>();
    // Spares programs that never track a thread-local lookup for each handle.
    private static volatile boolean everStarted;

    private final Map<RefCounted, Throwable> live = Collections.synchronizedMap(new LinkedHashMap<>());
    private final @Nullable LeakTracker outer = CURRENT.get();
    private volatile boolean closed;

    private LeakTracker() {}

    /** Starts tracking, in place of any tracker that this thread has until this one is closed. */
    public static LeakTracker start() {
        everStarted = true;
        LeakTracker tracker = new LeakTracker();
        CURRENT.set(tracker);
        return tracker;
    }

    static void track(RefCounted handle) {
        LeakTracker tracker = everStarted ? CURRENT.get() : null;
        if (tracker != null && !tracker.closed) {
            tracker.live.put(
                    handle,
                    new Throwable(handle.getClass().getSimpleName() + " made on thread "
                            + Thread.currentThread().getName()));
            handle.addReleaseListener(() -> tracker.live.remove(handle));
        }
    }

    /** For each handle that is still alive, oldest first, a throwable whose stack trace shows where it was made. */
    public List<Throwable> leaks() {
        return List.copyOf(live.values());
    }

    @Override
    public void close() {
        closed = true;
        if (outer == null) {
            CURRENT.remove();
        } else {
            CURRENT.set(outer);
        }
    }
}
