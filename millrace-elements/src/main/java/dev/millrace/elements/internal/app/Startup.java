package dev.millrace.elements.internal.app;

import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.State;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Keeps an application from waiting for ever on a pipeline that it never starts, while another of its threads still has
 * time to start it. Guarded by the monitor that it waits on.
 */
final class Startup {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Element owner;
    private boolean begun;

    Startup(Element owner) {
        this.owner = owner;
    }

    void begin() {
        begun = true;
    }

    /** Like {@link Wait#until}. */
    boolean await(Object monitor, WaitReason reason, Duration timeout, BooleanSupplier condition) {
        if (begun || timeout.compareTo(PATIENCE) <= 0) {
            return Wait.until(monitor, reason, timeout, condition);
        } else if (Wait.until(monitor, reason, PATIENCE, condition)) {
            return true;
        } else if (!begun && owner.state() == State.NULL) {
            throw new IllegalStateException(owner + " waits for a pipeline that was never started; call play() first");
        }
        return Wait.until(monitor, reason, timeout.minus(PATIENCE), condition);
    }

    /** Throws a failure with the caller's own stack. */
    static void rethrow(Optional<PipelineException> failure) {
        if (failure.isPresent()) {
            throw new PipelineException(
                    String.valueOf(failure.get().getMessage()), failure.get().getCause());
        }
    }
}
