package dev.millrace.media.internal.job;

import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Holds the data on some pads until it is closed, and keeps a flush meanwhile from going further. Thread-safe. */
final class Holds implements AutoCloseable {
    private final CompletableFuture<SrcPad> flowing;
    private final WaitReason forSeek = new WaitReason(WaitReason.Kind.EXTERNAL, "the job", "its first seek");

    // Guarded by this.
    private final List<Scope> probes = new ArrayList<>();
    private boolean closed;

    /** {@code flowing} completes with the first pad that has data, when the input is ready to seek. */
    Holds(CompletableFuture<SrcPad> flowing) {
        this.flowing = flowing;
    }

    synchronized void add(Pad pad) {
        if (!closed && pad instanceof SrcPad output && output.isLinked()) {
            probes.add(output.addProbe(new Hold(output)));
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        probes.forEach(Scope::close);
        notifyAll();
    }

    private final class Hold implements Probe {
        private final SrcPad pad;

        Hold(SrcPad pad) {
            this.pad = pad;
        }

        @Override
        public @Nullable Buffer onBuffer(Buffer buffer) {
            flowing.complete(pad);
            return awaitRelease() ? buffer : null;
        }

        @Override
        public @Nullable Event onEvent(Event event) {
            if (event instanceof FlushStartEvent || event instanceof FlushStopEvent) {
                synchronized (Holds.this) {
                    Holds.this.notifyAll();
                }
                return null;
            }
            return event;
        }

        /** A flush cannot stop while this thread is in the pad, so it is never missed. */
        private boolean awaitRelease() {
            synchronized (Holds.this) {
                while (!closed && !pad.isFlushing()) {
                    Wait.on(Holds.this, forSeek);
                }
                return !pad.isFlushing();
            }
        }
    }
}
