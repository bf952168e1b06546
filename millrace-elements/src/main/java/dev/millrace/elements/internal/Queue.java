package dev.millrace.elements.internal;

import dev.millrace.base.BufferQueue;
import dev.millrace.base.Level;
import dev.millrace.base.QueueLane;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import java.util.Optional;
import java.util.function.Supplier;

/** Hands data to another thread through a bounded queue: {@code filesrc location=in ! queue ! filesink location=out}. */
final class Queue extends Element {
    private final Supplier<Integer> maxBuffers = count("max-size-buffers", 200, "Most buffers to hold; 0 for no limit");
    private final Supplier<Integer> maxBytes = count("max-size-bytes", 10 << 20, "Most bytes to hold; 0 for no limit");
    private final Supplier<Long> maxTime =
            time("max-size-time", ClockTime.SECOND, "Most nanoseconds to hold; 0 for no limit");
    private final Supplier<Integer> minBuffers =
            count("min-threshold-buffers", 0, "Buffers to hold before any goes on");
    private final Supplier<Integer> minBytes = count("min-threshold-bytes", 0, "Bytes to hold before any goes on");
    private final Supplier<Long> minTime = time("min-threshold-time", 0, "Nanoseconds to hold before any goes on");
    private final Supplier<BufferQueue.Leak> leaky = declare(Property.ofEnum(
            "leaky", BufferQueue.Leak.NO, "When full, drop the newest (upstream) or oldest (downstream) buffer"));
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final QueueLane lane = new QueueLane(this, sink, addSrcPad(Caps.ANY), this::newTask);

    Queue() {
        setTransparent();
        BufferQueue queue = lane.queue();
        declareReadOnly(
                Property.ofLong("current-level-buffers", 0, "Buffers held now"),
                () -> queue.level().buffers());
        declareReadOnly(
                Property.ofLong("current-level-bytes", 0, "Bytes held now"),
                () -> queue.level().bytes());
        declareReadOnly(
                Property.ofLong("current-level-time", 0, "Nanoseconds held now"),
                () -> queue.level().time());
    }

    private Supplier<Integer> count(String name, int initial, String description) {
        return declare(Property.ofInt(name, initial, description).range(0, Integer.MAX_VALUE));
    }

    private Supplier<Long> time(String name, long initial, String description) {
        return declare(Property.ofLong(name, initial, description).range(0L, Long.MAX_VALUE));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        lane.queue().setLimit(new Level(maxBuffers.get(), maxBytes.get(), maxTime.get()));
        lane.queue().setThreshold(new Level(minBuffers.get(), minBytes.get(), minTime.get()));
        lane.queue().setLeak(leaky.get(), this::countDrop);
    }

    @Override
    protected void onStart() {
        lane.open();
    }

    @Override
    protected void onStarted() {
        lane.start();
    }

    @Override
    protected void onUnblock() {
        lane.unblock();
    }

    @Override
    protected void onStop() {
        lane.stop();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return lane.put(buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        return lane.put(list);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof ReconfigureEvent) {
            lane.relinked();
        }
        return pad instanceof SinkPad ? lane.put(event) : super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof LatencyQuery q) {
            long room = maxTime.get() == 0 || leaky.get() != BufferQueue.Leak.NO ? ClockTime.NONE : maxTime.get();
            return q.answer(sink.peerQuery(q).orElse(Latency.NOT_LIVE).plus(minTime.get(), room));
        }
        return query.isSerialized() ? lane.ask(query) : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        lane.queue().plan(plan, sink);
    }
}
