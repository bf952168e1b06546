package dev.millrace.elements.internal.queue;

import dev.millrace.base.Level;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.node.Property;
import dev.millrace.query.Buffering;
import dev.millrace.query.BufferingQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * A queue that tells the application how full it is, so that it can pause while a slow input catches up: {@code fdsrc
 * ! queue2 use-buffering=true ! decodebin ! fakesink}. It holds its data in memory.
 */
public final class Queue2 extends SingleQueue {
    private final Supplier<Boolean> useBuffering =
            declare(Property.ofBoolean("use-buffering", false, "Post buffering messages"));
    private final Supplier<Boolean> useRate = declare(Property.ofBoolean(
            "use-rate-estimate", true, "For buffering, work out the time that untimed data holds from the input rate"));
    private final Watermarks watermarks = declareWatermarks();
    private final AtomicLong received = new AtomicLong();
    private final AtomicLong position = new AtomicLong();
    private volatile long firstArrival;
    private volatile long lastSize;
    private volatile boolean timed;

    public Queue2() {
        super(100, 2 << 20, 2 * ClockTime.SECOND);

        declareReadOnly(
                Property.ofLong("avg-in-rate", 0, "Bytes a second that have come in"),
                () -> Math.max(0, rate(received.get())));
        lane.setLevelListener(this::levelChanged);
    }

    @Override
    protected void onStart() throws Exception {
        watermarks.reset();
        received.set(0);
        position.set(0);
        super.onStart();
    }

    private void levelChanged() {
        if (useBuffering.get()) {
            watermarks.update(() -> buffering(Format.BYTES));
        }
    }

    /** Bytes a second since the first arrived, or -1. */
    private long rate(long bytes) {
        long elapsed = System.nanoTime() - firstArrival;
        return received.get() == 0 || elapsed <= 0
                ? -1
                : ClockTime.scale(Math.max(0, bytes), ClockTime.SECOND, elapsed);
    }

    private Buffering buffering(Format format) {
        Level level = lane.queue().level();
        long inputRate = rate(received.get());
        long time = !timed && useRate.get() && inputRate > 0
                ? ClockTime.scale(level.bytes(), ClockTime.SECOND, inputRate)
                : level.time();
        // No more will come at the end of the stream, nor when the memory budget is used up.
        boolean complete = sink.hasEnded() || (level.buffers() > 0 && !slack().has(lastSize));
        double fill = complete ? 1 : Watermarks.fill(new Level(level.buffers(), level.bytes(), time), limit());
        return new Buffering(
                watermarks.percentAt(fill),
                Buffering.Mode.STREAM,
                inputRate,
                rate(received.get() - level.bytes()),
                held(format, level));
    }

    private List<Buffering.Range> held(Format format, Level level) {
        long end = position.get();
        long start = Math.max(0, end - (timed ? level.time() : level.bytes()));
        Format own = timed ? Format.TIME : Format.BYTES;
        long length = format == Format.PERCENT
                ? sink.peerQuery(new DurationQuery(own)).orElse(-1L)
                : -1;
        if (length > 0) {
            return List.of(new Buffering.Range(
                    ClockTime.scale(start, 1_000_000, length), ClockTime.scale(end, 1_000_000, length)));
        }
        return format == own && start < end ? List.of(new Buffering.Range(start, end)) : List.of();
    }

    private void note(Buffer buffer) {
        long size = buffer.size();
        if (received.get() == 0) {
            firstArrival = System.nanoTime();
        }
        received.addAndGet(size);
        lastSize = size;
        if (!timed) {
            position.addAndGet(size);
        } else if (buffer.pts() != ClockTime.NONE) {
            position.accumulateAndGet(buffer.pts() + Math.max(0, buffer.duration()), Math::max);
        }
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        note(buffer);
        return super.onBuffer(pad, buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        list.forEach(this::note);
        return super.onBufferList(pad, list);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SegmentEvent change) {
            timed = change.segment().format() == Format.TIME;
            position.set(change.segment().start());
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof BufferingQuery q ? q.answer(buffering(q.format())) : super.onQuery(pad, query);
    }
}
