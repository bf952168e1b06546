package dev.millrace.base;

import dev.millrace.graph.Element;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockEntry;
import dev.millrace.time.ClockWait;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a streaming thread until its element plays and a running time has come. The element calls {@link #open()} and
 * {@link #close()} as it plays and pauses, and {@link #setFlushing} as it flushes, starts and stops. Thread-safe, for
 * one waiting thread.
 */
public final class ClockGate {
    private final Element element;
    private final WaitReason forPlaying;
    // Changed under this object's lock.
    private volatile boolean open;
    private volatile boolean flushing;
    private @Nullable ClockEntry entry;

    /** A closed gate that goes by the element's clock and base time. */
    public ClockGate(Element element) {
        this.element = element;
        this.forPlaying = new WaitReason(WaitReason.Kind.PREROLL, element, "the pipeline to play");
    }

    /** Whether the element plays. */
    public boolean isOpen() {
        return open;
    }

    /** The element plays: waits now end when their time has come. */
    public synchronized void open() {
        open = true;
        reconsider();
    }

    /** The element pauses: waits last until the gate is opened again. */
    public synchronized void close() {
        open = false;
        reconsider();
    }

    /** While set, waits throw {@link FlushingException}. */
    public synchronized void setFlushing(boolean flushing) {
        this.flushing = flushing;
        reconsider();
    }

    /** Makes a waiting thread work out its time again, as when the latency has changed. */
    public synchronized void reconsider() {
        if (entry != null) {
            entry.unschedule();
        }
        notifyAll();
    }

    /** Waits until the element plays. */
    public synchronized void awaitOpen() {
        while (!open && !flushing) {
            Wait.on(this, forPlaying);
        }
        if (flushing) {
            throw new FlushingException(element + " is flushing");
        }
    }

    /** Waits until the element plays and the running time has come; gives how late the caller was, negative if early. */
    public long await(LongSupplier runningTime) {
        while (true) {
            ClockEntry mine;
            synchronized (this) {
                awaitOpen();
                Clock clock = element.clock().orElse(null);
                if (clock == null) {
                    return 0;
                }
                mine = clock.newEntry(element.baseTime() + runningTime.getAsLong());
                entry = mine;
            }
            ClockWait result = mine.await();
            if (result.outcome() != ClockWait.Outcome.UNSCHEDULED) {
                return result.jitter();
            }
        }
    }
}
