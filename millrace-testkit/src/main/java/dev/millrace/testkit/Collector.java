package dev.millrace.testkit;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The downstream end of a harness. Its own lock guards what it has collected. */
final class Collector extends Element {
    private static final int CAPACITY = 4096;

    final SinkPad sink = addSinkPad(Caps.ANY);
    final List<Event> events = new CopyOnWriteArrayList<>();
    private final Deque<Sample> samples = new ArrayDeque<>();
    volatile Caps wanted = Caps.ANY;
    volatile Allocation allocation = Allocation.NONE;
    private final Thread tester = Thread.currentThread();
    private boolean ended;

    @Override
    protected synchronized FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        samples.add(
                Sample.of(buffer, sink.caps().orElse(Caps.ANY), sink.segment().orElse(Segment.of(Format.TIME))));
        notifyAll();
        // Only an element's own thread is held back: the test's could never get to pull.
        while (samples.size() >= CAPACITY
                && !sink.isFlushing()
                && !Thread.currentThread().equals(tester)) {
            Wait.on(this, new WaitReason(WaitReason.Kind.EXTERNAL, this, "the test to pull"));
        }
        return FlowResult.OK;
    }

    @Override
    protected synchronized boolean onEvent(Pad pad, Event event) {
        events.add(event);
        ended = sink.hasEnded();
        if (event instanceof FlushStopEvent) {
            onStop();
        }
        notifyAll();
        return true;
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery q -> q.answer(wanted);
            case AllocationQuery q -> q.answer(allocation);
            default -> super.onQuery(pad, query);
        };
    }

    synchronized @Nullable Sample take(boolean wait) {
        if (wait) {
            Patience.await(
                    this,
                    "an output buffer or the end of the stream",
                    () -> !samples.isEmpty() || ended || pipelineFailure().isPresent());
        }
        notifyAll();
        return samples.poll();
    }

    @Override
    protected synchronized void onPipelineFailed(PipelineException failure) {
        notifyAll();
    }

    @Override
    protected synchronized void onUnblock() {
        notifyAll();
    }

    @Override
    protected synchronized void onStop() {
        samples.forEach(Sample::close);
        samples.clear();
    }
}
