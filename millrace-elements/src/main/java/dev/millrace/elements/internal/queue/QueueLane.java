package dev.millrace.elements.internal.queue;

import dev.millrace.base.BufferQueue;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.query.Query;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BufferQueue} between an input and an output of one element, with the thread that empties it. The element
 * hands it what arrives at the input, and calls {@link #start}, {@link #unblock} and {@link #stop} from its own hooks.
 */
final class QueueLane {
    private final SinkPad sink;
    private final SrcPad src;
    private final BufferQueue queue;
    private final StreamTask task;
    private final WaitReason forAnswer;
    private volatile FlowResult downstream = FlowResult.OK;
    private volatile @Nullable Runnable levelListener;
    private volatile boolean mayBeUnlinked;
    private volatile boolean halted = true;

    /** A serialised query on its way through. Guarded by the lane's lock. */
    private static final class Question {
        final Query<?> query;
        Optional<?> answer = Optional.empty();
        boolean answered;

        Question(Query<?> query) {
            this.query = query;
        }
    }

    /** {@code tasks} is the element's {@code this::newTask}. */
    QueueLane(Element owner, SinkPad sink, SrcPad src, Function<StreamTask.Step, StreamTask> tasks) {
        this.sink = sink;
        this.src = src;
        this.queue = new BufferQueue(owner);
        this.task = tasks.apply(this::forward);
        this.forAnswer = new WaitReason(WaitReason.Kind.SPACE, owner, "a query to get through");
    }

    /** The queue, for its limits and its level. */
    BufferQueue queue() {
        return queue;
    }

    /** Runs on either side's thread after each item that goes in or out. */
    void setLevelListener(Runnable listener) {
        levelListener = listener;
    }

    /** Whether a stream that ends with nothing linked downstream is no error. */
    void setMayBeUnlinked(boolean allowed) {
        mayBeUnlinked = allowed;
    }

    /** What downstream said to the last buffer. */
    FlowResult lastResult() {
        return downstream;
    }

    /** From {@code onStart}, or when the lane is added to a running element. */
    void open() {
        downstream = FlowResult.OK;
        halted = false;
        queue.open();
    }

    /** From {@code onStarted}, or after {@link #open()} in a running element. */
    void start() {
        task.start();
    }

    /** From {@code onUnblock}. */
    synchronized void unblock() {
        halted = true;
        queue.beginFlush();
        notifyAll();
    }

    /** From {@code onStop}: drops what is queued. */
    void stop() {
        task.stop();
        queue.clear(false);
    }

    /** Stops for good, when the pads have been removed. */
    void dispose() {
        unblock();
        task.dispose();
        queue.clear(false);
    }

    /** Takes ownership of a buffer from the input. */
    FlowResult put(Buffer buffer) {
        return resultOf(queue.put(buffer));
    }

    /** Takes ownership of a list from the input. */
    FlowResult put(BufferList list) {
        return resultOf(queue.put(list));
    }

    private FlowResult resultOf(boolean queued) {
        levelChanged();
        FlowResult last = downstream;
        return queued || last == FlowResult.ERROR || last == FlowResult.NOT_NEGOTIATED ? last : FlowResult.FLUSHING;
    }

    /** Handles any event from the input. */
    boolean put(Event event) {
        if (event instanceof FlushStartEvent) {
            unblock();
            src.push(event);
            return true;
        } else if (event instanceof FlushStopEvent) {
            task.stop();
            queue.clear(true);
            src.push(event);
            open();
            if (sink.isFlushing()) {
                // Another flush has overtaken this one, and the thread must not wait through it.
                unblock();
            }
            levelChanged();
            task.start();
            return true;
        } else if (!event.isSerialized()) {
            return src.push(event);
        }
        if (downstream == FlowResult.EOS && (event instanceof SegmentEvent || event instanceof StreamStartEvent)) {
            downstream = FlowResult.OK;
        }
        boolean queued = queue.putMarker(event);
        levelChanged();
        return queued;
    }

    /** Asks a serialised query of downstream, once all before it has gone there. */
    Optional<?> ask(Query<?> query) {
        Question question = new Question(query);
        if (!queue.putMarker(question)) {
            return Optional.empty();
        }
        synchronized (this) {
            while (!question.answered && !halted) {
                Wait.on(this, forAnswer);
            }
            return question.answer;
        }
    }

    /** Call it when the output is asked to reconfigure: it may have been linked again. */
    void relinked() {
        if (downstream == FlowResult.NOT_LINKED) {
            downstream = FlowResult.OK;
        }
    }

    private FlowResult forward() {
        Object item = queue.take();
        levelChanged();
        FlowResult result = downstream;
        if (item instanceof Buffer buffer) {
            result = src.push(buffer);
        } else if (item instanceof BufferList list) {
            result = src.push(list);
        } else if (item instanceof Question question) {
            answer(question);
        } else if (item instanceof Event event) {
            src.push(event);
            boolean lost =
                    event instanceof EosEvent && !mayBeUnlinked && (result == FlowResult.NOT_LINKED || !src.isLinked());
            return lost ? FlowResult.NOT_LINKED : FlowResult.OK;
        }
        if (result != downstream) {
            downstream = result;
        }
        if (result == FlowResult.ERROR || result == FlowResult.NOT_NEGOTIATED) {
            unblock();
            return result;
        }
        // Whether to stop is upstream's choice; a new link or segment may yet revive this side.
        return FlowResult.OK;
    }

    private void answer(Question question) {
        Optional<?> answer = src.peerQuery(question.query);
        synchronized (this) {
            question.answer = answer;
            question.answered = true;
            notifyAll();
        }
    }

    private void levelChanged() {
        Runnable listener = levelListener;
        if (listener != null) {
            listener.run();
        }
    }
}
