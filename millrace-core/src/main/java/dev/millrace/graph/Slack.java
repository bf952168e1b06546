package dev.millrace.graph;

import dev.millrace.wait.Scope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The part of a pipeline's memory budget that is not reserved for any stage. Queues take from it what they hold beyond
 * their declared minimum, and wait as if full when there is none. Thread-safe.
 */
public final class Slack {
    static final Slack UNLIMITED = new Slack(false);

    private final boolean limited;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private long total;
    private long taken;

    Slack(boolean limited) {
        this.limited = limited;
    }

    /** False when there is no budget, so that nothing needs to be counted. */
    public boolean isLimited() {
        return limited;
    }

    /** Whether these bytes are there now. */
    public synchronized boolean has(long bytes) {
        return !limited || taken + bytes <= total;
    }

    /** Takes bytes if they are there. */
    public synchronized boolean tryTake(long bytes) {
        if (!has(bytes)) {
            return false;
        }
        taken += bytes;
        return true;
    }

    /** Gives back what was taken. */
    public void giveBack(long bytes) {
        synchronized (this) {
            taken -= bytes;
        }
        listeners.forEach(Runnable::run);
    }

    /** Hears, on any thread, that there may be more to take. */
    public Scope addListener(Runnable listener) {
        if (limited) {
            listeners.add(listener);
        }
        return () -> listeners.remove(listener);
    }

    void setTotal(long bytes) {
        synchronized (this) {
            total = bytes;
        }
        listeners.forEach(Runnable::run);
    }
}
