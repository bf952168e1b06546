package dev.millrace.graph;

import dev.millrace.message.AsyncDoneMessage;
import dev.millrace.node.State;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Brings a pipeline to its target state, waiting for preroll on the way, and records how the run ends. Streaming
 * threads only leave notes here, under this object's lock; states change on other threads, under the state lock.
 */
final class Playback {
    private final Pipeline pipeline;
    private final WaitReason forState;
    private final StallDetector stalls;
    private volatile State target = State.NULL;
    /** From the first step to PAUSED until the first preroll, during which the pipeline still counts as READY. */
    volatile boolean starting;
    // Guarded by this.
    private boolean awaitingPreroll;
    private boolean replay;
    private boolean resetTime;
    private boolean scheduled;
    private boolean settled = true;
    private CompletableFuture<@Nullable Void> outcome = new CompletableFuture<>();
    volatile @Nullable PipelineException failure;

    Playback(Pipeline pipeline) {
        this.pipeline = pipeline;
        this.stalls = new StallDetector(pipeline);
        this.forState = new WaitReason(WaitReason.Kind.EXTERNAL, pipeline, "the pipeline");
    }

    State target() {
        return target;
    }

    /** The caller holds the state lock. */
    StateChange setState(State wanted) {
        Lifecycle lifecycle = pipeline.lifecycle;
        boolean running = wanted.compareTo(State.PAUSED) >= 0;
        target = wanted;
        synchronized (this) {
            settled = false;
        }
        try {
            if (wanted.compareTo(lifecycle.state) > 0 && lifecycle.state.compareTo(State.PAUSED) < 0) {
                beginRun(running);
                lifecycle.changeTo(running ? State.PAUSED : wanted);
            } else if (wanted != State.PLAYING) {
                lifecycle.changeTo(wanted);
            }
            return running ? advance() : StateChange.SUCCESS;
        } catch (PipelineException e) {
            target = State.NULL;
            lifecycle.changeTo(State.NULL);
            throw e;
        } finally {
            if (target.compareTo(State.PAUSED) < 0) {
                endRun();
                Watchdog.forget(stalls);
            } else {
                Watchdog.watch(stalls);
            }
        }
    }

    private synchronized void beginRun(boolean running) {
        failure = null;
        starting = running;
        awaitingPreroll = running;
        renewOutcome();
    }

    private synchronized void endRun() {
        starting = false;
        awaitingPreroll = false;
        replay = false;
        resetTime = false;
        settled = true;
        notifyAll();
    }

    /** Ends a run that is stopped before its end. */
    synchronized void abandon() {
        if (!pipeline.dryRun) {
            outcome.cancel(false);
        }
        notifyAll();
    }

    private void renewOutcome() {
        if (outcome.isDone()) {
            outcome = new CompletableFuture<>();
        }
    }

    /** Does what the notes allow. The caller holds the state lock. */
    private StateChange advance() {
        Lifecycle lifecycle = pipeline.lifecycle;
        boolean live = pipeline.isLive();
        boolean prerolled;
        boolean again;
        boolean fromZero;
        synchronized (this) {
            scheduled = false;
            if (lifecycle.state.compareTo(State.PAUSED) < 0) {
                return StateChange.SUCCESS;
            } else if (awaitingPreroll && !live && isAnyPrerolling()) {
                return StateChange.ASYNC;
            }
            prerolled = awaitingPreroll;
            again = replay;
            fromZero = resetTime;
            awaitingPreroll = false;
            replay = false;
            resetTime = false;
        }
        if (again) {
            lifecycle.changeTo(State.PAUSED);
        }
        if (fromZero) {
            pipeline.timeline.reset();
        }
        if (starting) {
            pipeline.budget.review(!live);
            starting = false;
            pipeline.stateChanged(State.READY, State.PAUSED);
        }
        if (prerolled) {
            pipeline.post(new AsyncDoneMessage(pipeline));
        }
        // A pipeline that has failed by now must not go on to write its outputs.
        if (target.compareTo(State.PAUSED) >= 0 && failure == null) {
            lifecycle.changeTo(target);
        }
        synchronized (this) {
            settled = !awaitingPreroll && !replay;
            notifyAll();
        }
        return live && target == State.PAUSED ? StateChange.NO_PREROLL : StateChange.SUCCESS;
    }

    private boolean isAnyPrerolling() {
        return pipeline.family().stream().anyMatch(member -> member.prerolling);
    }

    void prerollChanged(boolean prerolling) {
        boolean live = pipeline.isLive();
        if (!prerolling) {
            pipeline.budget.review(false);
        }
        if (!prerolling && live && pipeline.lifecycle.streaming) {
            // Caps are known only now, and the latency may depend on them.
            pipeline.timeline.distributeLatency();
        }
        synchronized (this) {
            if (prerolling && !live) {
                awaitingPreroll = true;
                settled = false;
            }
            scheduleIfDue(live);
        }
    }

    void requestReplay(boolean fromZero) {
        boolean live = pipeline.isLive();
        synchronized (this) {
            replay = true;
            resetTime |= fromZero;
            awaitingPreroll = true;
            settled = false;
            if (failure == null) {
                renewOutcome();
            }
            scheduleIfDue(live);
        }
        Watchdog.watch(stalls);
    }

    private void scheduleIfDue(boolean live) {
        if (awaitingPreroll && !scheduled && pipeline.lifecycle.streaming && (live || !isAnyPrerolling())) {
            scheduled = true;
            pipeline.callAsync(this::advance);
        }
    }

    /** Whether data should be flowing, or the application is waiting for it to. */
    synchronized boolean expectsProgress() {
        return !outcome.isDone() && (target == State.PLAYING || (target == State.PAUSED && !settled));
    }

    synchronized void ended() {
        outcome.complete(null);
        notifyAll();
    }

    /** False unless this is the first failure of the run. */
    synchronized boolean noteFailure(PipelineException error) {
        boolean first = failure == null;
        failure = first ? error : failure;
        return first;
    }

    synchronized void announceFailure(PipelineException error) {
        renewOutcome();
        outcome.completeExceptionally(error);
        notifyAll();
    }

    /** Leaves no trace of a dry run. */
    synchronized void forgetRun() {
        failure = null;
        renewOutcome();
    }

    synchronized CompletableFuture<@Nullable Void> outcome() {
        return outcome;
    }

    synchronized boolean awaitSettled(Duration timeout) {
        boolean done = Wait.until(this, forState, timeout, () -> settled || failure != null);
        throwFailure();
        return done;
    }

    synchronized boolean awaitEnd(Duration timeout) {
        CompletableFuture<@Nullable Void> awaited = outcome;
        boolean done = Wait.until(this, forState, timeout, awaited::isDone);
        throwFailure();
        return done;
    }

    void throwFailure() {
        PipelineException first = failure;
        if (first != null) {
            throw new PipelineException(String.valueOf(first.getMessage()), first.getCause());
        }
    }
}
