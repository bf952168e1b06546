package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.message.ClockLostMessage;
import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.LatencyMessage;
import dev.millrace.message.Message;
import dev.millrace.node.State;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The top-level bin: it has the bus, the clock and the memory ledger. Close it to release everything.
 *
 * <p>Thread-safe. A change of state or a flushing seek that is asked for on one of its own streaming threads is carried
 * out a moment later on another.
 */
public class Pipeline extends Bin implements AutoCloseable {
    private static final Duration FOREVER = Duration.ofSeconds(Long.MAX_VALUE);

    final Timeline timeline = new Timeline(this);
    final Playback playback = new Playback(this);
    final AtomicReference<@Nullable ErrorMessage> errorAtEnd = new AtomicReference<>();
    final Budget budget = new Budget(this);
    final Meters meters = new Meters(this);
    // A push or a query nests one call for each element, and pages of a stack cost nothing until they are used.
    volatile ThreadFactory threads =
            Thread.ofPlatform().daemon().stackSize(8 << 20).factory();
    volatile boolean dryRun;
    private final Bus bus = new Bus();
    private final List<BiConsumer<SinkPad, Caps>> capsListeners = new CopyOnWriteArrayList<>();

    /** An empty pipeline named {@code pipeline0}. */
    public Pipeline() {
        setName("pipeline0");
    }

    /** Where its messages arrive. */
    public final Bus bus() {
        return bus;
    }

    /** Where streaming threads come from; platform daemon threads by default. */
    public final void setThreadFactory(ThreadFactory factory) {
        threads = factory;
    }

    /** Starts playing, as soon as the sinks have prerolled. */
    public final void play() {
        setState(State.PLAYING);
    }

    /** Pauses, or prerolls a pipeline that has not started. */
    public final void pause() {
        setState(State.PAUSED);
    }

    /**
     * Plays to the end. Files are then complete, and the pipeline can still be queried and sought.
     *
     * @throws PipelineException with the first error
     */
    public final void run() {
        play();
        awaitEnd(FOREVER);
    }

    /**
     * Ends the stream at the sources and waits until the end has reached every sink, so that files are complete.
     *
     * @return false on timeout
     * @throws PipelineException with the first error
     */
    public final boolean finish(Duration timeout) {
        if (playback.target().compareTo(State.PAUSED) < 0) {
            playback.throwFailure();
            return true;
        }
        send(new EosEvent());
        play();
        return awaitEnd(timeout);
    }

    /**
     * Waits until the stream has ended or the pipeline is stopped.
     *
     * @return false on timeout
     * @throws PipelineException with the first error
     */
    public final boolean awaitEnd(Duration timeout) {
        return playback.awaitEnd(timeout);
    }

    /**
     * Waits until the last change of state or flushing seek has taken effect.
     *
     * @return false on timeout
     * @throws PipelineException with the first error
     */
    public final boolean awaitState(Duration timeout) {
        return playback.awaitSettled(timeout);
    }

    /**
     * Completes at the end of the stream, fails with the first error, and is cancelled if the pipeline is stopped
     * before either. Dependent stages never run on a streaming thread.
     */
    public final CompletableFuture<@Nullable Void> completion() {
        CompletableFuture<@Nullable Void> result = new CompletableFuture<>();
        var _ = playback.outcome()
                .whenCompleteAsync(
                        (_, failure) -> {
                            var _ = failure == null ? result.complete(null) : result.completeExceptionally(failure);
                        },
                        task -> threads.newThread(task).start());
        return result;
    }

    /** The first error of the current or last run. */
    public final Optional<PipelineException> failure() {
        return Optional.ofNullable(playback.failure);
    }

    /** Stops at once and releases all buffers, files and threads. To complete a recording, {@link #finish} first. */
    @Override
    public final void close() {
        setState(State.NULL);
    }

    /** READY until the first preroll is complete. */
    @Override
    public final State state() {
        State state = super.state();
        return playback.starting && state == State.PAUSED ? State.READY : state;
    }

    @Override
    public final StateChange setState(State target) {
        if (parent().isPresent()) {
            return super.setState(target);
        } else if (isOwnThread()) {
            callAsync(() -> playback.setState(target));
            return StateChange.ASYNC;
        }
        return underStateLock(() -> playback.setState(target));
    }

    /** A flushing, accurate seek; false if the stream cannot seek. */
    public final boolean seek(Duration position) {
        return seek(Seek.to(position));
    }

    /** Seeks in a pipeline that has prerolled; false if the stream cannot seek that way. */
    public final boolean seek(Seek seek) {
        SeekEvent event = new SeekEvent(seek);
        if (!isOwnThread() || !seek.has(SeekFlag.FLUSH)) {
            return send(event);
        }
        callAsync(() -> send(event));
        return true;
    }

    /** A flush or a seek restarts streaming threads, so it waits for a change of state that is in progress. */
    @Override
    public final boolean send(Event event) {
        boolean restarts =
                event instanceof FlushStartEvent || event instanceof FlushStopEvent || event instanceof SeekEvent;
        return (restarts && !isOwnThread()) ? underStateLock(() -> super.send(event)) : super.send(event);
    }

    /** How far playback has come. */
    public final Optional<Duration> position() {
        return query(new PositionQuery(Format.TIME)).flatMap(ClockTime::toDuration);
    }

    /** The length of the longest stream, if it is known. */
    public final Optional<Duration> duration() {
        return query(new DurationQuery(Format.TIME)).flatMap(ClockTime::toDuration);
    }

    /** Uses this clock from the next time it plays, rather than choosing one. */
    public final void useClock(Clock clock) {
        timeline.forcedClock = clock;
    }

    /** Fixes the base time, as pipelines that share a clock do to play in step. */
    public final void setBaseTime(long clockTime) {
        timeline.forcedBaseTime = clockTime;
    }

    /** Fixes the latency, rather than working it out. */
    public final void setLatency(Duration latency) {
        timeline.forcedLatency = latency.toNanos();
        timeline.distributeLatency();
    }

    /** What the sinks add to their running times. */
    public final Duration latency() {
        return Duration.ofNanos(timeline.latency);
    }

    /**
     * The most memory that each stage can hold. A stopped pipeline is run until it has negotiated, writing nothing, and
     * stopped again; an {@code appsrc} must have its caps and a first buffer.
     *
     * @throws PipelineException if it cannot negotiate
     */
    public final MemoryPlan plan() {
        return playback.target().compareTo(State.PAUSED) >= 0 ? Planner.plan(this) : DryRun.plan(this);
    }

    /**
     * Sets a hard limit on buffer memory, or none for 0, from the next start. Queues and pools then give way by
     * back-pressure. A budget below the plan's minimum fails the pipeline as it negotiates.
     */
    public final void setMemoryBudget(long maxBytes) {
        if (maxBytes < 0) {
            throw new IllegalArgumentException("a memory budget cannot be negative: " + maxBytes);
        }
        budget.maxBytes = maxBytes;
    }

    /** Starts counting for {@link #statistics()} and for the Flight Recorder event {@code dev.millrace.ElementStatistics}. */
    public final void enableStatistics() {
        meters.enable();
    }

    /** The figures so far, also after closing. Throws {@link IllegalStateException} unless they were enabled. */
    public final Statistics statistics() {
        return meters.read();
    }

    /** The graph in Graphviz's DOT language, with the caps that are negotiated now. */
    public final String toDot() {
        return DotWriter.write(this);
    }

    /** Hears, on the streaming thread, each input that takes new caps. */
    public final Scope addCapsListener(BiConsumer<SinkPad, Caps> listener) {
        capsListeners.add(listener);
        return () -> capsListeners.remove(listener);
    }

    @Override
    public final void post(Message message) {
        if (parent().isPresent()) {
            super.post(message);
            return;
        }
        ErrorMessage deferred =
                message instanceof EosMessage || message instanceof ErrorMessage ? errorAtEnd.getAndSet(null) : null;
        if (deferred != null) {
            post(deferred);
            if (message instanceof EosMessage) {
                return;
            }
        }
        PipelineException failure = message instanceof ErrorMessage error ? firstFailure(error) : null;
        bus.post(message);
        if (message instanceof EosMessage) {
            playback.ended();
        } else if (failure != null) {
            playback.announceFailure(failure);
            family().forEach(member -> member.onPipelineFailed(failure));
        } else if (message instanceof LatencyMessage) {
            callAsync(timeline::distributeLatency);
        } else if (message instanceof ClockLostMessage lost) {
            timeline.markLost(lost.clock());
            playback.requestReplay(false);
        }
    }

    /** Noted before the bus has the message, and announced after, so that either leads to the other. */
    private @Nullable PipelineException firstFailure(ErrorMessage error) {
        String origin = equals(error.source()) ? "" : error.source().name() + ": ";
        PipelineException failure =
                new PipelineException(origin + error.text(), error.cause().orElse(null));
        return playback.noteFailure(failure) ? failure : null;
    }

    @Override
    final void stateChanged(State previous, State current) {
        if (!playback.starting || (previous != State.PAUSED && current != State.PAUSED)) {
            super.stateChanged(previous, current);
        }
    }

    /** Called before the children change, apart from the hooks, which a subclass may override. */
    final void beforeChange(State previous, State next) {
        if (next == State.PLAYING) {
            timeline.play();
        } else if (previous == State.PLAYING) {
            timeline.pause();
        } else if (next == State.PAUSED) {
            errorAtEnd.set(null);
            timeline.reset();
            budget.start();
        } else if (previous == State.PAUSED) {
            budget.stop();
            meters.record();
            playback.abandon();
        } else if (next == State.NULL) {
            timeline.forgetClock();
        }
    }

    final void negotiated(SinkPad pad, Caps caps) {
        budget.review(false);
        capsListeners.forEach(listener -> listener.accept(pad, caps));
    }

    /** Runs an action under the state lock on a thread of its own. Failures to start are on the bus already. */
    final void callAsync(Runnable action) {
        Thread thread = threads.newThread(() -> underStateLock(() -> {
            try {
                action.run();
                return true;
            } catch (PipelineException e) {
                return false;
            }
        }));
        thread.setName(name());
        thread.start();
    }

    private <T> T underStateLock(Supplier<T> action) {
        lifecycle.lock.lock();
        try {
            return action.get();
        } finally {
            lifecycle.lock.unlock();
        }
    }

    private boolean isOwnThread() {
        return family().stream()
                .anyMatch(member -> member.lifecycle.tasks.stream().anyMatch(StreamTask::isCurrent));
    }
}
