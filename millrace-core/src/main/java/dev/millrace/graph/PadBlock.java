package dev.millrace.graph;

import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Holds buffers and serialised events at a pad until it is closed. Flushes still pass. Thread-safe. */
public final class PadBlock implements AutoCloseable {
    private final Pad pad;
    private final CompletableFuture<@Nullable Void> blocked = new CompletableFuture<>();
    private boolean closed;

    PadBlock(Pad pad) {
        this.pad = pad;
    }

    /** Completes, on the streaming thread, when the first item is held. */
    public CompletableFuture<@Nullable Void> blocked() {
        return blocked.copy();
    }

    void hold() {
        blocked.complete(null);
        synchronized (this) {
            while (!closed) {
                if (pad.isFlushing()) {
                    throw new FlushingException(pad + " is flushing");
                }
                Wait.on(this, new WaitReason(WaitReason.Kind.EXTERNAL, pad, "the application to unblock it"));
            }
        }
    }

    synchronized void wake() {
        notifyAll();
    }

    /** Lets the stream go on. */
    @Override
    public synchronized void close() {
        closed = true;
        pad.probes.remove(this);
        notifyAll();
    }
}
