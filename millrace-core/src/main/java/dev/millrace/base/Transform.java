package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.message.QosMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An element with one input and one output that works on the thread that pushes to it. A subclass implements
 * {@link #transform}; if its output differs from its input it also overrides {@link #translateCaps} and
 * {@link #configure}.
 *
 * <p>{@link #start()} and {@link #stop()} run on the thread that changes the state, {@link #translateCaps} on any
 * thread, and the other hooks on the streaming thread.
 */
public abstract class Transform extends Element {
    /** Declare it again with another default for an element that should skip late buffers. */
    public static final Property<Boolean> QOS =
            Property.ofBoolean("qos", false, "Drop buffers that would reach the sink too late");

    private final Supplier<Boolean> qos = declare(QOS);
    private final SinkPad sink;
    private final SrcPad src;
    private final OutputPool pool;
    private volatile boolean passthrough;
    private volatile boolean inPlace;
    private volatile boolean renegotiate;
    private volatile long earliest = ClockTime.NONE;
    // Used on the streaming thread.
    private Segment segment = Segment.of(Format.TIME);
    private @Nullable Caps input;
    private @Nullable Caps output;
    private FlowResult pushed = FlowResult.OK;
    private long outputSize;
    private long processed;
    private long dropped;

    /** The caps are all that it could take, and all that it could make. */
    protected Transform(Caps sinkCaps, Caps srcCaps) {
        sink = addSinkPad(sinkCaps);
        src = addSrcPad(srcCaps);
        pool = new OutputPool(src);
    }

    /** An element named {@code lambda} that leaves the caps alone; {@code function} is as {@link #transform}. */
    public static Transform of(Function<Buffer, @Nullable Buffer> function) {
        Transform element = new Transform(Caps.ANY, Caps.ANY) {
            @Override
            protected @Nullable Buffer transform(Buffer input) {
                return function.apply(input);
            }

            @Override
            protected Allocation proposeAllocation(AllocationQuery query) {
                return Allocation.NONE;
            }
        };
        element.setInPlace(true);
        element.setTypeName("lambda");
        return element;
    }

    /**
     * Borrows an input buffer and returns what is to be pushed: the input itself, another buffer whose ownership passes
     * to the caller, or null for nothing. Further buffers go out through {@link #push}.
     */
    protected abstract @Nullable Buffer transform(Buffer input) throws Exception;

    /** Called with new caps. Gives the size of the buffers that {@link #acquire} is to hand out, or 0 for none. */
    protected long configure(Caps input, Caps output) throws Exception {
        return 0;
    }

    /** Chooses among the outputs that downstream takes; by default each field as near to the input's as it can be. */
    protected Caps fixate(Caps input, Caps possible) {
        Caps unchanged = possible.intersect(input);
        Structure chosen = (unchanged.isEmpty() ? possible : unchanged).structure(0);
        for (Map.Entry<String, Object> field : input.structure(0).fields().entrySet()) {
            chosen = chosen.fixateNearest(field.getKey(), field.getValue());
        }
        return Caps.of(chosen);
    }

    /** By default both sides have the same caps. */
    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(caps);
    }

    /** How upstream should allocate; by default as downstream wants, if the buffers themselves go on. */
    protected Allocation proposeAllocation(AllocationQuery query) {
        return passthrough || inPlace ? src.peerQuery(query).orElse(Allocation.NONE) : Allocation.NONE;
    }

    /** Resets whatever is kept from one buffer to the next, before any arrives. */
    protected void start() throws Exception {}

    /** Release whatever is held. */
    protected void stop() throws Exception {}

    /** {@link #push} whatever is held: the stream, its segment or its caps are about to end. */
    protected void drain() throws Exception {}

    /** A flush is over; drop whatever is held. */
    protected void flush() throws Exception {}

    /** Wakes a hook that waits; it then sees that the pads are flushing. Any thread. */
    protected void unblock() {}

    /** How much later than its input the output is ready, in nanoseconds. Any thread. */
    protected long latency() {
        return 0;
    }

    /** The input. */
    protected final SinkPad sinkPad() {
        return sink;
    }

    /** The output. */
    protected final SrcPad srcPad() {
        return src;
    }

    /** The segment of the input. */
    protected final Segment segment() {
        return segment;
    }

    /** While set, buffers and lists go through untouched and {@link #transform} is not called. */
    protected final void setPassthrough(boolean passthrough) {
        this.passthrough = passthrough;
    }

    /** Whether {@link #setPassthrough} is in force. */
    protected final boolean isPassthrough() {
        return passthrough;
    }

    /** While set, {@link #transform} gets a writable buffer, whose bytes are copied on mapping only if shared. */
    protected final void setInPlace(boolean inPlace) {
        this.inPlace = inPlace;
    }

    /** Negotiates and configures again before the next buffer, as after a change of a property. Any thread. */
    protected final void renegotiate() {
        renegotiate = true;
        sink.push(new ReconfigureEvent());
    }

    /** An output buffer with the input's timestamps, flags and metas, from downstream's pool if it offers one. */
    protected final Buffer acquire(Buffer input) {
        return pool.acquire().copyMetadata(input);
    }

    /** Where output buffers come from, and what downstream says about allocation. */
    protected final OutputPool outputPool() {
        return pool;
    }

    /** Pushes a further output buffer and takes ownership of it. */
    protected final FlowResult push(Buffer buffer) {
        FlowResult result = src.push(buffer);
        pushed = pushed == FlowResult.OK ? result : pushed;
        return result;
    }

    @Override
    protected final void onStart() throws Exception {
        input = null;
        output = null;
        earliest = ClockTime.NONE;
        pool.setFlushing(false);
        start();
    }

    @Override
    protected final void onUnblock() {
        pool.setFlushing(true);
        unblock();
    }

    @Override
    protected final void onStop() throws Exception {
        pool.close();
        stop();
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) throws Exception {
        Buffer in = buffer;
        Buffer out = null;
        pushed = FlowResult.OK;
        try {
            if (isControlled()) {
                syncControls(segment.toStreamTime(in.pts()));
            }
            prepare();
            if (passthrough) {
                out = in;
            } else if (earliest == ClockTime.NONE || !isLate(in)) {
                in = inPlace ? in.makeWritable() : in;
                out = transform(in);
            }
        } finally {
            if (!in.equals(out) && !in.isReleased()) {
                in.close();
            }
        }
        return out == null ? pushed : src.push(out);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) throws Exception {
        try {
            prepare();
        } catch (Exception e) {
            list.close();
            throw e;
        }
        return passthrough && !isControlled() ? src.push(list) : super.onBufferList(pad, list);
    }

    private void prepare() throws Exception {
        if (src.takeReconfigure() || renegotiate) {
            boolean forced = renegotiate;
            renegotiate = false;
            // If nothing fits, upstream may be about to send caps that do.
            if (input instanceof Caps caps
                    && !negotiate(caps, forced)
                    && sink.peerCaps(sink.queryCaps(Caps.ANY)).isEmpty()) {
                throw src.negotiationFailure(offer(caps));
            }
        }
        if (input == null && !sink.template().caps().isAny()) {
            throw new PipelineException("it got data with no caps; put a parser, a decoder or a caps filter before it");
        }
    }

    private Caps offer(Caps in) {
        return translateCaps(sink, in)
                .orElse(Caps.ANY)
                .intersectFirst(src.template().caps());
    }

    private boolean negotiate(Caps in, boolean forced) throws Exception {
        Caps possible = src.peerCaps(offer(in));
        if (possible.isEmpty()) {
            return false;
        }
        Caps out = fixate(in, possible).fixate();
        out = out.equals(in) ? in : out;
        if (forced || !in.equals(input) || !out.equals(output)) {
            boolean forwarded = passthrough || inPlace;
            if (input != null) {
                drain();
            }
            outputSize = configure(in, out);
            if (in.equals(input) && forwarded != (passthrough || inPlace)) {
                sink.push(new ReconfigureEvent());
            }
            input = in;
            output = out;
            pool.configure(out, outputSize);
            src.push(new CapsEvent(out));
        } else {
            pool.configure(out, outputSize);
        }
        return true;
    }

    private boolean isLate(Buffer buffer) {
        long runningTime = segment.format() == Format.TIME ? segment.toRunningTime(buffer.pts()) : ClockTime.NONE;
        long limit = earliest;
        if (runningTime == ClockTime.NONE || runningTime + Math.max(0, buffer.duration()) > limit) {
            processed++;
            return false;
        }
        countDrop();
        post(new QosMessage(this, runningTime, limit - runningTime, processed, ++dropped));
        return true;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> {
                src.takeReconfigure();
                if (!negotiate(change.caps(), false)) {
                    throw src.negotiationFailure(offer(change.caps()));
                }
            }
            case SegmentEvent change -> {
                if (input != null
                        && src.segment().isPresent()
                        && !change.segment().equals(segment)) {
                    drain();
                }
                segment = change.segment();
            }
            case EosEvent _, SegmentDoneEvent _ -> {
                if (input != null) {
                    drain();
                }
            }
            case FlushStartEvent _ -> onUnblock();
            case FlushStopEvent _ -> {
                earliest = ClockTime.NONE;
                pool.setFlushing(false);
                flush();
            }
            case QosEvent report ->
                earliest = qos.get() && report.jitter() > 0
                        ? report.runningTime() + report.stamp().runningTimeOffset() + report.jitter()
                        : ClockTime.NONE;
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof AllocationQuery q) {
            return q.answer(proposeAllocation(q));
        } else if (query instanceof LatencyQuery q) {
            return q.answer(sink.peerQuery(q).orElse(Latency.NOT_LIVE).plus(latency(), latency()));
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (passthrough) {
            return;
        } else if (inPlace && outputSize == 0 && plan.isShared(sink)) {
            plan.produces(src, 1, plan.bufferSize(sink), "copy of a shared buffer");
        }
        pool.plan(plan, 1);
    }
}
