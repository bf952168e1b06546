package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An element that makes one stream of several, on a thread of its own: a muxer or a mixer. A subclass declares request
 * templates and implements {@link #aggregate}. Output timestamps are running times.
 *
 * <p>{@link #start()} and {@link #stop()} run on the thread that changes the state, and the other hooks on the
 * aggregator's thread, with no lock held.
 */
public abstract class Aggregator extends Element {
    private static final Property<Long> LATENCY = Property.ofLong(
                    "latency", 0, "Extra nanoseconds to wait for late inputs in a live pipeline")
            .withRange(0L, Long.MAX_VALUE);

    private final Supplier<Long> extraLatency = declare(LATENCY);
    private final Supplier<Long> minUpstreamLatency = declare(Property.ofLong(
                    "min-upstream-latency",
                    0,
                    "The least latency to assume upstream, for slower inputs that join later")
            .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Boolean> forceLive =
            declare(Property.ofBoolean("force-live", false, "Keep to the clock even if no input is live"));
    private final Supplier<Boolean> ignoreInactive = declare(Property.ofBoolean(
            "ignore-inactive-pads", false, "After one timeout, stop waiting for inputs that have never had data"));
    private final SrcPad src;
    private final OutputPool pool;
    private final StreamTask task = newTask(this::step);
    private final AggregatorInputs queues = new AggregatorInputs(this, ignoreInactive::get);
    private volatile boolean flushed;

    /** {@code caps} are all that it could make. */
    protected Aggregator(Caps caps) {
        src = addSrcPad(caps);
        pool = new OutputPool(src);
    }

    /**
     * Takes buffers from the inputs and pushes output. Called when every input has a buffer or is drained, or, with
     * {@code timedOut}, when a live pipeline cannot wait longer. Returning {@link FlowResult#EOS} ends the stream, as
     * it must once all inputs are drained.
     */
    protected abstract FlowResult aggregate(boolean timedOut) throws Exception;

    /** The running time of the next output, after which a live pipeline stops waiting; NONE to wait for ever. */
    protected long nextOutputTime() {
        return ClockTime.NONE;
    }

    /** The aggregator's own delay, such as the length of one output buffer. Any thread. */
    protected long latency() {
        return 0;
    }

    /** How many buffers may wait on an input behind the one that {@link AggregatorPad#peek()} shows. Any thread. */
    protected int inputCapacity() {
        return 1;
    }

    /** An input is also full once this many bytes wait on it. Any thread. */
    protected long inputCapacityBytes() {
        return Long.MAX_VALUE;
    }

    /** A serialised event has come to the front of an input. By default only users' own events go on. */
    protected void onInputEvent(AggregatorPad pad, Event event) throws Exception {
        if (event instanceof CustomEvent
                || !Event.class.getPackageName().equals(event.getClass().getPackageName())) {
            src.push(event);
        }
    }

    /** How upstream should allocate. Called on upstream's thread. */
    protected Allocation proposeAllocation(AggregatorPad pad, AllocationQuery query) {
        return Allocation.NONE;
    }

    /** Resets whatever is kept from one output to the next, before any input arrives. */
    protected void start() throws Exception {}

    /** Release whatever is held. */
    protected void stop() throws Exception {}

    /** The whole stream was flushed: drop whatever is held; running time starts again. */
    protected void flush() throws Exception {}

    /** An override must make an {@link AggregatorPad}. */
    @Override
    protected AggregatorPad createPad(PadTemplate template, String name) {
        return new AggregatorPad(name, template);
    }

    /** The inputs, in the order of their making. */
    protected final List<AggregatorPad> inputs() {
        List<AggregatorPad> all = new ArrayList<>();
        for (SinkPad pad : sinkPads()) {
            all.add((AggregatorPad) pad);
        }
        return all;
    }

    /** The output. */
    protected final SrcPad srcPad() {
        return src;
    }

    /** Where output buffers come from; configure it after pushing caps. */
    protected final OutputPool outputPool() {
        return pool;
    }

    /** Pushes output and takes ownership of it, after a time segment unless the subclass has sent a segment. */
    protected final FlowResult push(Buffer buffer) {
        sendSegment();
        return src.push(buffer);
    }

    private void sendSegment() {
        if (src.segment().isEmpty()) {
            Segment segment = Segment.of(Format.TIME);
            Segment first = inputs().stream()
                    .map(AggregatorPad::inputSegment)
                    .filter(s -> s.format() == Format.TIME)
                    .findFirst()
                    .orElse(segment);
            src.push(new SegmentEvent(
                    segment.withTime(Math.max(0, first.time()))
                            .withAppliedRate(Math.abs(first.rate() * first.appliedRate())),
                    queues.stamp()));
        }
    }

    @Override
    public boolean isLive() {
        return forceLive.get();
    }

    @Override
    protected final void onStart() throws Exception {
        queues.reset();
        flushed = false;
        pool.setFlushing(false);
        start();
    }

    @Override
    protected final void onStarted() {
        task.start();
    }

    @Override
    protected final void onPlay() {
        queues.setPlaying(true);
    }

    @Override
    protected final void onPause() {
        queues.setPlaying(false);
    }

    @Override
    protected final void onUnblock() {
        pool.setFlushing(true);
        queues.wake();
    }

    @Override
    protected final void onStop() throws Exception {
        queues.clear();
        pool.close();
        stop();
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        queues.remove((AggregatorPad) pad);
    }

    @Override
    protected final FlowResult onBuffer(SinkPad sink, Buffer buffer) {
        return queues.put((AggregatorPad) sink, buffer);
    }

    private FlowResult step() throws Exception {
        if (src.stickyEvents().isEmpty()) {
            src.push(new StreamStartEvent(path()));
        }
        if (flushed) {
            flushed = false;
            flush();
        }
        FlowResult result;
        try {
            result = round();
            if (result == FlowResult.EOS) {
                sendSegment();
                src.push(new EosEvent(queues.stamp()));
            }
        } catch (FlushingException e) {
            result = FlowResult.FLUSHING;
        } catch (Exception | Error e) {
            // The cause must be known before the inputs are refused, or upstream reports only that something failed.
            fail(e);
            result = FlowResult.ERROR;
        }
        if (result != FlowResult.OK) {
            queues.refuseWith(result);
        }
        return result;
    }

    /** Handles one event, aggregates once, or waits once. */
    private FlowResult round() throws Exception {
        AggregatorInputs.Turn turn = queues.awaitTurn(queues.isLive() ? nextOutputTime() : ClockTime.NONE);
        if (turn instanceof AggregatorInputs.Handle next) {
            apply(next.pad(), next.event());
        }
        return turn instanceof AggregatorInputs.Aggregate next ? aggregate(next.timedOut()) : FlowResult.OK;
    }

    private void apply(AggregatorPad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> pad.inputCaps = change.caps();
            case SegmentEvent change -> pad.inputSegment = change.segment();
            case EosEvent _ -> pad.drained = true;
            case StreamStartEvent _ -> pad.drained = false;
            default -> {}
        }
        onInputEvent(pad, event);
        if (event instanceof CapsEvent && queues.isLive()) {
            post(new LatencyMessage(this));
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (!(pad instanceof AggregatorPad input)) {
            return event instanceof SeekEvent ? forwardSeek(event) : super.onEvent(pad, event);
        } else if (event instanceof FlushStartEvent) {
            beginFlush(input, event);
        } else if (event instanceof FlushStopEvent stop) {
            queues.endFlush(input);
            endFlushIfComplete(stop.resetTime());
        } else if (event instanceof GapEvent gap) {
            return onBuffer(
                            input,
                            Buffer.empty()
                                    .setPts(gap.timestamp())
                                    .setDuration(gap.duration())
                                    .set(BufferFlag.GAP, true))
                    == FlowResult.OK;
        } else if (event.isSerialized()) {
            queues.put(input, event);
        } else {
            return src.push(event);
        }
        return true;
    }

    private boolean forwardSeek(Event event) throws Exception {
        queues.setSeeking(true);
        try {
            return super.onEvent(src, event);
        } finally {
            queues.setSeeking(false);
            endFlushIfComplete(true);
        }
    }

    private void beginFlush(AggregatorPad input, Event event) {
        if (queues.beginFlush(input, event.stamp())) {
            src.push(event);
            onUnblock();
            task.stop();
        }
    }

    private void endFlushIfComplete(boolean resetTime) {
        if (!queues.completesFlush()) {
            return;
        }
        flushed = true;
        pool.setFlushing(false);
        src.push(new FlushStopEvent(resetTime, queues.stamp()));
        task.start();
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof AllocationQuery q) {
            return q.answer(proposeAllocation((AggregatorPad) pad, q));
        } else if (query instanceof LatencyQuery q) {
            Latency found = super.onQuery(pad, query).map(Latency.class::cast).orElse(Latency.NOT_LIVE);
            long shortfall = Math.max(0, minUpstreamLatency.get() - found.min());
            Latency upstream =
                    new Latency(found.live() || forceLive.get(), found.min(), found.max()).plus(shortfall, shortfall);
            long own = latency() + extraLatency.get();
            queues.setLiveDelay(upstream.live() ? upstream.min() + own : ClockTime.NONE);
            return q.answer(upstream.plus(own, own));
        }
        return query.isSerialized() ? Optional.empty() : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        for (AggregatorPad pad : inputs()) {
            plan.holds(pad, queues.mostHeld(pad), "input queue");
        }
        pool.plan(plan, 1);
    }
}
