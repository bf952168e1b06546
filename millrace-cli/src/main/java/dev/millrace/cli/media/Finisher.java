package dev.millrace.cli.media;

import dev.millrace.event.EosEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.StateChangedMessage;
import dev.millrace.node.State;
import org.jspecify.annotations.Nullable;

/** Ends a job's stream after a signal, whichever of its pipelines runs then or later. Thread-safe. */
final class Finisher {
    private final ProgressBar bar;
    private volatile @Nullable Pipeline current;
    private volatile boolean finishing;

    Finisher(ProgressBar bar) {
        this.bar = bar;
    }

    void follow(Pipeline pipeline) {
        current = pipeline;
        // Sources forget a request that comes before they start.
        pipeline.bus().addSyncHandler(message -> {
            if (finishing
                    && message instanceof StateChangedMessage change
                    && change.current() == State.PAUSED
                    && change.previous() == State.READY) {
                pipeline.send(new EosEvent());
            }
            return true;
        });
    }

    void finish() {
        finishing = true;
        bar.say("Finishing the output early; press Ctrl-C again to stop at once.");
        if (current instanceof Pipeline pipeline) {
            pipeline.send(new EosEvent());
        }
    }
}
