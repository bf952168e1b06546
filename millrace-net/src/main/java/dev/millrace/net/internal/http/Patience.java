package dev.millrace.net.internal.http;

import dev.millrace.graph.Element;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The source's waits for a server, each of which ends on a flush or after the timeout. Thread-safe. */
final class Patience {
    private final BooleanSupplier interrupted;
    private final Supplier<Integer> seconds;
    private final WaitReason forServer;

    Patience(Element source, BooleanSupplier interrupted, Supplier<Integer> seconds) {
        this.interrupted = interrupted;
        this.seconds = seconds;
        this.forServer = new WaitReason(WaitReason.Kind.EXTERNAL, source, "the server");
    }

    /** Changes what a wait depends on. */
    synchronized void change(Runnable action) {
        action.run();
        notifyAll();
    }

    synchronized void wake() {
        notifyAll();
    }

    synchronized void await(BooleanSupplier condition) throws HttpTimeoutException {
        int limit = seconds.get();
        if (!condition.getAsBoolean() && !until(Duration.ofSeconds(limit == 0 ? Long.MAX_VALUE : limit), condition)) {
            throw new HttpTimeoutException(
                    "the server has sent nothing for " + limit + " s; check it, or raise timeout");
        }
    }

    synchronized void pause(long nanos) {
        until(Duration.ofNanos(nanos), () -> false);
    }

    private boolean until(Duration limit, BooleanSupplier condition) {
        boolean met = Wait.until(this, forServer, limit, () -> interrupted.getAsBoolean() || condition.getAsBoolean());
        if (interrupted.getAsBoolean()) {
            throw new FlushingException("stopped waiting for the server");
        }
        return met;
    }
}
