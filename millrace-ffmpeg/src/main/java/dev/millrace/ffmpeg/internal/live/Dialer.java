package dev.millrace.ffmpeg.internal.live;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.graph.PipelineException;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * The waits of an RTSP source outside FFmpeg. A session is opened on a thread of its own, which can be left behind,
 * because nothing interrupts the lookup of a name or the loading of a library. Thread-safe.
 */
final class Dialer {
    private final WaitReason forServer;
    private final BooleanSupplier stopped;

    /** Opens a session, giving up once the condition is true. */
    interface Opener {
        RtspSession open(BooleanSupplier stopped) throws RtspFailure;
    }

    Dialer(WaitReason forServer, BooleanSupplier stopped) {
        this.forServer = forServer;
        this.stopped = stopped;
    }

    synchronized void wake() {
        notifyAll();
    }

    /** A session, which the caller closes. */
    RtspSession dial(Opener opener) throws RtspFailure {
        CompletableFuture<RtspSession> call = new CompletableFuture<>();
        Thread.ofPlatform().daemon().name("rtsp-dialer").start(() -> {
            try {
                Av.load();
                RtspSession session = opener.open(() -> call.isCancelled() || stopped.getAsBoolean());
                if (!call.complete(session)) {
                    session.close();
                }
            } catch (RtspFailure | RuntimeException | Error e) {
                call.completeExceptionally(e);
            }
            wake();
        });
        try {
            await(Long.MAX_VALUE, call::isDone);
        } catch (FlushingException e) {
            if (!call.cancel(false) && !call.isCompletedExceptionally()) {
                call.resultNow().close();
            }
            throw e;
        }
        if (!call.isCompletedExceptionally()) {
            return call.resultNow();
        }
        throw switch (call.exceptionNow()) {
            case RtspFailure failure -> failure;
            case Throwable other -> throw PipelineException.failedTo("connect", other);
        };
    }

    /** Waits for a condition, for at most some nanoseconds, and throws {@link FlushingException} once stopped. */
    synchronized void await(long nanos, BooleanSupplier condition) {
        Wait.until(this, forServer, Duration.ofNanos(nanos), () -> stopped.getAsBoolean() || condition.getAsBoolean());
        if (stopped.getAsBoolean()) {
            throw new FlushingException("stopped waiting for the server");
        }
    }
}
