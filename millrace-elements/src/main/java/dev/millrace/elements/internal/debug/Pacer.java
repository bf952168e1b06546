package dev.millrace.elements.internal.debug;

import dev.millrace.base.ClockGate;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a stream back in the middle of a pipeline until its time on the clock. As nothing can pass while the pipeline
 * is paused, an element that does so counts as live.
 */
abstract class Pacer extends Element {
    final SinkPad sink = addSinkPad(Caps.ANY);
    final SrcPad src = addSrcPad(Caps.ANY);
    final Supplier<Boolean> sync;
    private final Supplier<Long> offset =
            declare(Property.ofLong("ts-offset", 0, "Nanoseconds to add to the time that sync waits for"));
    private final ClockGate gate = new ClockGate(this);
    private volatile long upstreamLatency;
    private volatile boolean first;

    Pacer(boolean syncs) {
        sync = declare(Property.ofBoolean("sync", syncs, "Pass each buffer on at its time on the clock"));
        setTransparent();
    }

    /** Whether the offset is to be chosen so that the first buffer goes on at once. */
    boolean startsAtFirstBuffer() {
        return false;
    }

    /** The segment that timestamps refer to, if it counts time. */
    @Nullable
    Segment timeSegment() {
        return sink.segment().filter(segment -> segment.format() == Format.TIME).orElse(null);
    }

    /** Borrows a buffer and waits for its time. */
    final void pace(Buffer buffer) {
        pace(buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts());
    }

    private void pace(long timestamp) {
        if (!sync.get() || isDryRun()) {
            return;
        }
        gate.awaitOpen();
        Segment segment = timeSegment();
        long due = segment == null || timestamp == ClockTime.NONE ? ClockTime.NONE : segment.toRunningTime(timestamp);
        if (due != ClockTime.NONE) {
            if (first && startsAtFirstBuffer()) {
                set("ts-offset", runningTime() - due - upstreamLatency);
            }
            first = false;
            gate.await(() -> sync.get() ? due + upstreamLatency + offset.get() : 0);
        }
    }

    @Override
    public final boolean isLive() {
        return sync.get();
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        gate.reconsider();
    }

    @Override
    protected void onStart() {
        first = true;
        gate.setFlushing(false);
    }

    @Override
    protected final void onPlay() {
        gate.open();
    }

    @Override
    protected final void onPause() {
        gate.close();
    }

    @Override
    protected void onUnblock() {
        gate.setFlushing(true);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof GapEvent gap) {
            pace(gap.timestamp());
        } else if (event instanceof FlushStartEvent && pad.equals(sink)) {
            onUnblock();
        } else if (event instanceof FlushStopEvent stop && pad.equals(sink)) {
            first = true;
            gate.setFlushing(false);
            if (stop.resetTime() && sync.get() && pipeline().isPresent()) {
                gate.close();
                requestReplay(true);
            }
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof LatencyQuery q && sync.get()) {
            Latency upstream = sink.peerQuery(q).filter(Latency::live).orElse(Latency.NOT_LIVE);
            upstreamLatency = upstream.min();
            gate.reconsider();
            return q.answer(new Latency(true, upstream.min(), upstream.max()));
        }
        return super.onQuery(pad, query);
    }
}
