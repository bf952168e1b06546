package dev.millrace.elements.internal.queue;

import dev.millrace.base.BufferQueue;
import dev.millrace.base.Level;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.Scope;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands data to another thread through a bounded queue: {@code filesrc location=in ! queue ! filesink location=out}. */
public final class Queue extends SingleQueue {
    private final Supplier<Long> minBuffers = count("min-threshold-buffers", 0, "Buffers to hold before any goes on");
    private final Supplier<Long> minBytes = count("min-threshold-bytes", 0, "Bytes to hold before any goes on");
    private final Supplier<Long> minTime = amount("min-threshold-time", 0, "Nanoseconds to hold before any goes on");
    private final Supplier<BufferQueue.Leak> leaky = declare(Property.ofEnum(
            "leaky", BufferQueue.Leak.NO, "When full, drop the newest (upstream) or oldest (downstream) buffer"));
    private final Supplier<Boolean> flushOnEos =
            declare(Property.ofBoolean("flush-on-eos", false, "Drop what is held when the end of the stream arrives"));
    private volatile Scope discarding = () -> {};

    public Queue() {
        super(200, 10 << 20, ClockTime.SECOND);
        declare(Property.ofBoolean("silent", false, "No effect: a queue reports nothing"));
    }

    @Override
    Latency withOwnLatency(Latency upstream) {
        long room = limit().time() == 0 || leaky.get() != BufferQueue.Leak.NO ? ClockTime.NONE : limit().time();
        return upstream.plus(minTime.get(), room);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        lane.queue().setThreshold(new Level(minBuffers.get(), minBytes.get(), minTime.get()));
        lane.queue().setLeak(leaky.get(), this::countDrop);
    }

    @Override
    protected void onStop() throws Exception {
        super.onStop();
        discarding.close();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof EosEvent && flushOnEos.get()) {
            discarding.close();
            discarding = src.addProbe(new Discard());
        }
        return super.onEvent(pad, event);
    }

    /** Drops the buffers that are ahead of the end of the stream. */
    private final class Discard implements Probe {
        @Override
        public @Nullable Buffer onBuffer(Buffer buffer) {
            countDrop();
            return null;
        }

        @Override
        public Event onEvent(Event event) {
            if (event instanceof EosEvent || event instanceof FlushStopEvent) {
                discarding.close();
            }
            return event;
        }
    }
}
