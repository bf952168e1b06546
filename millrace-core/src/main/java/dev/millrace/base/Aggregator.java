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
import dev.millrace.event.Stamp;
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
import dev.millrace.time.Clock;
import dev.millrace.time.ClockEntry;
import dev.millrace.time.ClockTime;
import dev.millrace.time.ClockWait;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An element that makes one stream of several, on a thread of its own: a muxer or a mixer. A subclass declares request
 * templates and implements {@link #aggregate}. Output timestamps are running times.
 *
 * <p>{@link #start()} and {@link #stop()} run on the thread that changes the state, and the other hooks on the
 * aggregator's thread, with no lock held.
 */
public abstract class Aggregator extends Element {
    private static final int MOST_QUEUED = 256;
    private static final Property<Long> LATENCY = Property.ofLong(
                    "latency", 0, "Extra nanoseconds to wait for late inputs in a live pipeline")
            .range(0L, Long.MAX_VALUE);

    private final Supplier<Long> extraLatency = declare(LATENCY);
    private final Supplier<Long> minUpstreamLatency = declare(Property.ofLong(
                    "min-upstream-latency",
                    0,
                    "The least latency to assume upstream, for slower inputs that join later")
            .range(0L, Long.MAX_VALUE));
    private final Supplier<Boolean> forceLive =
            declare(Property.ofBoolean("force-live", false, "Keep to the clock even if no input is live"));
    private final Supplier<Boolean> ignoreInactive = declare(Property.ofBoolean(
            "ignore-inactive-pads", false, "After one timeout, stop waiting for inputs that have never had data"));
    private final SrcPad src;
    private final OutputPool pool;
    private final StreamTask task = newTask(this::step);
    private final WaitReason forData = new WaitReason(WaitReason.Kind.DATA, this, "data on every input");
    /** Guards the pads' queues and the fields below; a leaf, apart from the clock's. */
    private final Object lock = new Object();

    private final List<AggregatorPad> removed = new ArrayList<>();
    private @Nullable ClockEntry deadline;
    private FlowResult downstream = FlowResult.OK;
    private boolean playing;
    private boolean flushing;
    private int seeks;
    private Stamp stamp = Stamp.next();
    /** How long after its running time an output must be made; NONE unless live. */
    private volatile long liveDelay = ClockTime.NONE;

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
                    stamp));
        }
    }

    @Override
    public boolean isLive() {
        return forceLive.get();
    }

    @Override
    protected final void onStart() throws Exception {
        synchronized (lock) {
            downstream = FlowResult.OK;
            flushing = false;
            inputs().forEach(pad -> pad.flushStarted = false);
        }
        flushed = false;
        liveDelay = ClockTime.NONE;
        pool.setFlushing(false);
        start();
    }

    @Override
    protected final void onStarted() {
        task.start();
    }

    @Override
    protected final void onPlay() {
        change(() -> playing = true);
    }

    @Override
    protected final void onPause() {
        change(() -> playing = false);
    }

    @Override
    protected final void onUnblock() {
        pool.setFlushing(true);
        change(() -> {});
    }

    @Override
    protected final void onStop() throws Exception {
        synchronized (lock) {
            removed.addAll(inputs());
            dropRemoved();
        }
        pool.close();
        stop();
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        change(() -> {
            ((AggregatorPad) pad).dropQueued();
            removed.add((AggregatorPad) pad);
        });
    }

    private void dropRemoved() {
        for (AggregatorPad pad : removed) {
            pad.dropQueued();
            pad.queue.clear();
            pad.dropHead();
            pad.inputCaps = null;
            pad.hadData = false;
            pad.missedDeadline = false;
        }
        removed.clear();
    }

    private void change(Runnable change) {
        synchronized (lock) {
            change.run();
            wake();
        }
    }

    private void wake() {
        lock.notifyAll();
        if (deadline != null) {
            deadline.unschedule();
        }
    }

    @Override
    protected final FlowResult onBuffer(SinkPad sink, Buffer buffer) {
        AggregatorPad pad = (AggregatorPad) sink;
        boolean queued = false;
        try {
            synchronized (lock) {
                while (isFull(pad) && !pad.isFlushing() && downstream == FlowResult.OK) {
                    Wait.on(lock, new WaitReason(WaitReason.Kind.SPACE, pad, "the other inputs to catch up"));
                }
                if (pad.isFlushing() || downstream != FlowResult.OK) {
                    return pad.isFlushing() ? FlowResult.FLUSHING : downstream;
                }
                pad.queuedBuffers++;
                pad.queuedBytes += buffer.size();
                pad.queuedTime += Math.max(0, buffer.duration());
                queued = pad.queue.add(buffer);
                wake();
                return FlowResult.OK;
            }
        } finally {
            if (!queued) {
                buffer.close();
            }
        }
    }

    private boolean isFull(AggregatorPad pad) {
        if (pad.queuedBytes >= inputCapacityBytes()) {
            return true;
        }
        return pad.queuedBuffers >= inputCapacity()
                && (pad.queuedTime >= liveDelay || pad.queuedBuffers >= MOST_QUEUED);
    }

    private FlowResult step() throws Exception {
        if (src.stickyEvents().isEmpty()) {
            src.push(new StreamStartEvent(path()));
        }
        if (flushed) {
            flushed = false;
            flush();
        }
        FlowResult result = FlowResult.ERROR;
        try {
            result = round();
            if (result == FlowResult.EOS) {
                sendSegment();
                src.push(new EosEvent(stamp));
            }
            return result;
        } catch (FlushingException e) {
            result = FlowResult.FLUSHING;
            throw e;
        } finally {
            FlowResult outcome = result;
            if (outcome != FlowResult.OK) {
                change(() -> downstream = flushing ? FlowResult.OK : outcome);
            }
        }
    }

    /** Handles one event, aggregates once, or waits once. */
    private FlowResult round() throws Exception {
        long due = liveDelay == ClockTime.NONE ? ClockTime.NONE : nextOutputTime();
        AggregatorPad withEvent;
        Event event = null;
        ClockEntry entry = null;
        synchronized (lock) {
            if (src.isFlushing()) {
                return FlowResult.FLUSHING;
            }
            withEvent = fillHeads();
            if (withEvent != null) {
                event = (Event) withEvent.queue.remove();
            } else if (mustWait()) {
                Clock clock = clock().orElse(null);
                if (due == ClockTime.NONE || !playing || clock == null) {
                    Wait.on(lock, forData);
                    return FlowResult.OK;
                }
                entry = clock.newEntry(baseTime() + due + liveDelay);
                deadline = entry;
            }
        }
        if (withEvent != null && event != null) {
            apply(withEvent, event);
            return FlowResult.OK;
        }
        if (entry != null && entry.await().outcome() == ClockWait.Outcome.UNSCHEDULED) {
            return FlowResult.OK;
        } else if (entry != null) {
            inputs().forEach(pad -> pad.missedDeadline = true);
        }
        return aggregate(entry != null || inputs().stream().anyMatch(this::isIgnored));
    }

    private boolean mustWait() {
        List<AggregatorPad> awaited =
                inputs().stream().filter(pad -> !isIgnored(pad)).toList();
        return awaited.isEmpty() || awaited.stream().anyMatch(pad -> pad.head == null && !pad.drained);
    }

    private boolean isIgnored(AggregatorPad pad) {
        return ignoreInactive.get() && pad.missedDeadline && !pad.hadData && !pad.drained;
    }

    /** Moves buffers to the front, and gives a pad that has an event there, if any. */
    private @Nullable AggregatorPad fillHeads() {
        dropRemoved();
        for (AggregatorPad pad : inputs()) {
            if (pad.stale) {
                pad.dropHead();
            }
            if (pad.head == null && pad.queue.peek() instanceof Event) {
                return pad;
            } else if (pad.head == null && pad.queue.poll() instanceof Buffer buffer) {
                pad.head = buffer;
                pad.hadData = true;
                pad.queuedBuffers--;
                pad.queuedBytes -= buffer.size();
                pad.queuedTime -= Math.max(0, buffer.duration());
                lock.notifyAll();
            }
        }
        return null;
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
        if (event instanceof CapsEvent && liveDelay != ClockTime.NONE) {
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
            change(() -> input.flushStarted = false);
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
            change(() -> input.queue.add(event));
        } else {
            return src.push(event);
        }
        return true;
    }

    /** Each upstream flushes in turn; downstream sees one flush that spans them all. */
    private boolean forwardSeek(Event event) throws Exception {
        change(() -> seeks++);
        try {
            return super.onEvent(src, event);
        } finally {
            change(() -> seeks--);
            endFlushIfComplete(true);
        }
    }

    /** A flush of one input stays there, unless a seek caused it or all inputs have one. */
    private void beginFlush(AggregatorPad input, Event event) {
        boolean whole;
        synchronized (lock) {
            input.flushStarted = true;
            input.stale = true;
            input.dropQueued();
            whole = !flushing && (seeks > 0 || inputs().stream().allMatch(pad -> pad.flushStarted));
            if (whole) {
                flushing = true;
                downstream = FlowResult.OK;
                stamp = event.stamp();
            }
            wake();
        }
        if (whole) {
            src.push(event);
            onUnblock();
            task.stop();
        }
    }

    private void endFlushIfComplete(boolean resetTime) {
        synchronized (lock) {
            if (!flushing || seeks > 0 || inputs().stream().anyMatch(pad -> pad.flushStarted)) {
                return;
            }
            flushing = false;
        }
        flushed = true;
        pool.setFlushing(false);
        src.push(new FlushStopEvent(resetTime, stamp));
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
            change(() -> liveDelay = upstream.live() ? upstream.min() + own : ClockTime.NONE);
            return q.answer(upstream.plus(own, own));
        }
        return query.isSerialized() ? Optional.empty() : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        for (AggregatorPad pad : inputs()) {
            long each;
            synchronized (lock) {
                each = pad.queuedBuffers == 0
                        ? 10 * ClockTime.MILLISECOND
                        : Math.max(1, pad.queuedTime / pad.queuedBuffers);
            }
            plan.holds(
                    pad,
                    1 + (int) Math.max(inputCapacity(), Math.min(MOST_QUEUED, Math.ceilDiv(liveDelay, each))),
                    "input queue");
        }
        pool.plan(plan, 1);
    }
}
