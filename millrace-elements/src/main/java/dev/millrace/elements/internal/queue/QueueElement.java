package dev.millrace.elements.internal.queue;

import dev.millrace.base.Level;
import dev.millrace.event.Event;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** What the queues share: limits, and lanes that follow the element's state. */
abstract class QueueElement extends Element {
    private final Supplier<Long> maxBuffers;
    private final Supplier<Long> maxBytes;
    private final Supplier<Long> maxTime;

    QueueElement(long buffers, long bytes, long time) {
        maxBuffers = count("max-size-buffers", buffers, "Most buffers to hold; 0 for no limit");
        maxBytes = count("max-size-bytes", bytes, "Most bytes to hold; 0 for no limit");
        maxTime = amount("max-size-time", time, "Most nanoseconds to hold; 0 for no limit");
        setTransparent();
    }

    /** The lane that a pad belongs to. */
    abstract QueueLane lane(Pad pad);

    abstract List<QueueLane> lanes();

    /** A number of buffers or bytes, which launch lines write as up to 32 bits with no sign. */
    final Supplier<Long> count(String name, long initial, String description) {
        return declare(Property.ofLong(name, initial, description).withRange(0L, 0xffffffffL));
    }

    final Supplier<Long> amount(String name, long initial, String description) {
        return declare(Property.ofLong(name, initial, description).withRange(0L, Long.MAX_VALUE));
    }

    final Level limit() {
        return new Level(maxBuffers.get(), maxBytes.get(), maxTime.get());
    }

    final Watermarks declareWatermarks() {
        declare(Property.ofInt("low-percent", 1, "Sets low-watermark, in percent")
                .withRange(0, 100));
        declare(Property.ofInt("high-percent", 99, "Sets high-watermark, in percent")
                .withRange(0, 100));
        return new Watermarks(
                this,
                declare(Property.ofDouble("low-watermark", 0.01, "The fill below which buffering starts")
                        .withRange(0.0, 1.0)),
                declare(Property.ofDouble("high-watermark", 0.99, "The fill at which buffering is complete")
                        .withRange(0.0, 1.0)));
    }

    /** Adds what a lane delays and can hold to upstream's latency. */
    Latency withOwnLatency(Latency upstream) {
        return upstream.plus(0, maxTime.get() == 0 ? ClockTime.NONE : maxTime.get());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.name().endsWith("-percent")) {
            set(property.name().replace("percent", "watermark"), (Integer) get(property.name()) / 100.0);
        }
        lanes().forEach(lane -> lane.queue().setLimit(limit()));
    }

    @Override
    protected void onStart() throws Exception {
        for (QueueLane lane : lanes()) {
            lane.queue().setLimit(limit());
            lane.open();
        }
    }

    @Override
    protected void onStarted() {
        for (QueueLane lane : lanes()) {
            lane.start();
        }
    }

    @Override
    protected void onUnblock() {
        for (QueueLane lane : lanes()) {
            lane.unblock();
        }
    }

    @Override
    protected void onStop() throws Exception {
        for (QueueLane lane : lanes()) {
            lane.stop();
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof ReconfigureEvent) {
            lane(pad).relinked();
        }
        return pad instanceof SinkPad ? lane(pad).put(event) : super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof LatencyQuery q) {
            return q.answer(withOwnLatency(
                    super.onQuery(pad, q).map(Latency.class::cast).orElse(Latency.NOT_LIVE)));
        }
        return query.isSerialized() ? lane(pad).ask(query) : super.onQuery(pad, query);
    }
}
