package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.LatencyEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.Sample;
import dev.millrace.message.EosMessage;
import dev.millrace.message.QosMessage;
import dev.millrace.message.TagMessage;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.DrainQuery;
import dev.millrace.query.JitterQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.RateQuery;
import dev.millrace.query.SegmentQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An element in which a stream ends. A subclass implements {@link #render}; this class does preroll, synchronisation,
 * latency, QoS, the end of the stream and queries.
 *
 * <p>{@link #start()} and {@link #stop()} run on the thread that changes the state, {@link #unblock()} on any thread,
 * and the other hooks on the streaming thread.
 */
public abstract class Sink extends Element {
    /** Declare it again with another default for a sink that need not wait for the clock. */
    public static final Property<Boolean> SYNC =
            Property.ofBoolean("sync", true, "Render each buffer at its time on the clock");
    /** Declare it again with another default for a sink that drops late buffers. */
    public static final Property<Long> MAX_LATENESS = Property.ofLong(
                    "max-lateness", -1, "Nanoseconds after which a late buffer is dropped; -1 for never")
            .withRange(-1L, Long.MAX_VALUE);
    /** Declare it again with another default for a sink that reports how it keeps up. */
    public static final Property<Boolean> QOS =
            Property.ofBoolean("qos", false, "Tell upstream how well the sink keeps up");
    /** Declare it again with another default for a sink that keeps samples itself. */
    public static final Property<Boolean> ENABLE_LAST_SAMPLE =
            Property.ofBoolean("enable-last-sample", true, "Keep the last buffer for the application");

    private static final Property<Boolean> ASYNC =
            Property.ofBoolean("async", true, "Make the pipeline wait for the first buffer before it plays");
    private static final Property<Long> TS_OFFSET =
            Property.ofLong("ts-offset", 0, "Nanoseconds to add to the time of rendering");
    private static final Property<Long> RENDER_DELAY = Property.ofLong(
                    "render-delay", 0, "Nanoseconds that the device takes to show a buffer")
            .withRange(0L, Long.MAX_VALUE);
    private static final Property<Long> PROCESSING_DEADLINE = Property.ofLong(
                    "processing-deadline",
                    20 * ClockTime.MILLISECOND,
                    "Nanoseconds added to a live pipeline's latency for processing")
            .withRange(0L, Long.MAX_VALUE);

    private final Supplier<Boolean> sync = declare(SYNC);
    private final Supplier<Boolean> async = declare(ASYNC);
    private final Supplier<Long> maxLateness = declare(MAX_LATENESS);
    private final Supplier<Boolean> qos = declare(QOS);
    private final Supplier<Long> tsOffset = declare(TS_OFFSET);
    private final Supplier<Long> renderDelay = declare(RENDER_DELAY);
    private final Supplier<Long> processingDeadline = declare(PROCESSING_DEADLINE);
    private final Supplier<Boolean> keepLast = declare(ENABLE_LAST_SAMPLE);
    private final SinkPad sink;
    private final ClockGate gate = new ClockGate(this);
    private final SinkProgress progress = new SinkProgress();
    private final LastSample last = new LastSample();
    private volatile long latency;
    private volatile boolean needsPreroll;
    private volatile boolean dry;

    /** {@code caps} are all that it could take. */
    protected Sink(Caps caps) {
        sink = addSinkPad(caps);
    }

    /** Borrows a buffer whose time has come. Return {@link FlowResult#EOS} to want no more. */
    protected abstract FlowResult render(Buffer buffer) throws Exception;

    /** Borrows a list, which is synchronised by its first buffer; by default each goes to {@link #render(Buffer)}. */
    protected FlowResult render(BufferList list) throws Exception {
        FlowResult result = FlowResult.OK;
        for (int i = 0; i < list.length() && result == FlowResult.OK; i++) {
            result = render(list.get(i));
        }
        return result;
    }

    /** Borrows the buffer on which the sink pauses; it is rendered once the pipeline plays. */
    protected void preroll(Buffer buffer) throws Exception {}

    /** Opens what the sink writes to. Not called in a dry run, nor is any other of these hooks. */
    protected void start() throws Exception {}

    /** Releases what {@link #start()} opened. */
    protected void stop() throws Exception {}

    /** The buffers that follow have these caps. */
    protected void configure(Caps caps) throws Exception {}

    /** The stream has ended; complete the output. The end is posted afterwards. */
    protected void finish() throws Exception {}

    /** Wakes a hook that waits; it then sees that the pad is flushing and throws {@link FlushingException}. */
    protected void unblock() {}

    /** A flush is over; drop what is held. */
    protected void flush() throws Exception {}

    /** How upstream should allocate. */
    protected Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE;
    }

    /** For a device that queues what it is given: how many nanoseconds early it wants each buffer. Any thread. */
    protected long writeAhead() {
        return 0;
    }

    /** The input. */
    protected final SinkPad sinkPad() {
        return sink;
    }

    /** The segment of the buffers that arrive now. */
    protected final Segment segment() {
        return progress.segment;
    }

    /** The pipeline's latency, which is added to running times. */
    protected final long latency() {
        return latency;
    }

    /** The buffer that was prerolled or rendered last, if {@code enable-last-sample} is set. The caller owns it. */
    public final Optional<Sample> lastSample() {
        return last.get();
    }

    @Override
    protected final void onStart() throws Exception {
        dry = isDryRun();
        if (!dry) {
            start();
        }
        progress.reset();
        gate.setFlushing(false);
        needsPreroll = true;
        setPrerolling(async.get());
    }

    @Override
    protected void onPlay() throws Exception {
        gate.open();
    }

    @Override
    protected void onPause() throws Exception {
        gate.close();
    }

    @Override
    protected final void onUnblock() {
        gate.setFlushing(true);
        if (!dry) {
            unblock();
        }
    }

    @Override
    protected final void onStop() throws Exception {
        last.clear();
        if (!dry) {
            stop();
        }
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) throws Exception {
        boolean kept = false;
        try {
            if (!admit(buffer, buffer)) {
                return progress.isPastSegment(buffer) ? FlowResult.EOS : FlowResult.OK;
            }
            FlowResult result = render(buffer);
            kept = keepLast.get();
            return result;
        } finally {
            if (kept) {
                last.set(buffer, sink, progress.segment);
            } else {
                buffer.close();
            }
        }
    }

    @Override
    protected final FlowResult onBufferList(SinkPad pad, BufferList list) throws Exception {
        try (list) {
            if (list.length() == 0 || !admit(list.get(0), list.get(list.length() - 1))) {
                return FlowResult.OK;
            }
            FlowResult result = render(list);
            if (keepLast.get()) {
                last.set(list.get(list.length() - 1).retain(), sink, progress.segment);
            }
            return result;
        }
    }

    /** Prerolls and waits for the time of the first buffer; false if the data is not to be rendered. */
    private boolean admit(Buffer first, Buffer lastOne) throws Exception {
        long start = first.pts() != ClockTime.NONE ? first.pts() : first.dts();
        long end = lastOne.pts() == ClockTime.NONE || lastOne.duration() == ClockTime.NONE
                ? ClockTime.NONE
                : lastOne.pts() + lastOne.duration();
        boolean timed = start != ClockTime.NONE && progress.segment.format() == Format.TIME;
        // Coded frames outside the segment are still needed to decode those inside.
        if (timed && progress.raw && !progress.segment.overlaps(start, end)) {
            return false;
        }
        if (needsPreroll || !gate.isOpen()) {
            if (timed) {
                progress.reach(start, end);
            }
            if (keepLast.get()) {
                last.set(first.retain(), sink, progress.segment);
            }
            if (!dry) {
                preroll(first);
            }
            awaitPlaying();
        }
        if (timed && !dry) {
            long runningTime = progress.reach(start, end);
            if (isControlled()) {
                syncControls(progress.segment.toStreamTime(start));
            }
            return !sync.get() || runningTime == ClockTime.NONE || isInTime(runningTime, awaitTime(runningTime));
        }
        return !dry;
    }

    private void awaitPlaying() {
        needsPreroll = false;
        setPrerolling(false);
        gate.awaitOpen();
    }

    private long awaitTime(long runningTime) {
        return gate.await(() -> runningTime + latency + tsOffset.get() - renderDelay.get() - writeAhead());
    }

    private boolean isInTime(long runningTime, long jitter) {
        boolean late = progress.judge(runningTime, jitter, maxLateness.get());
        if (qos.get()) {
            sink.push(new QosEvent(progress.proportion, jitter, runningTime));
        }
        if (late) {
            countDrop();
            post(new QosMessage(this, runningTime, jitter, progress.rendered, progress.dropped));
        }
        return !late;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> {
                progress.raw = change.caps().structure(0).name().endsWith("/x-raw");
                if (!dry) {
                    configure(change.caps());
                }
            }
            case SegmentEvent change -> progress.begin(change.segment());
            case TagEvent tags -> post(new TagMessage(this, tags.tags()));
            case GapEvent gap -> {
                awaitPlaying();
                long runningTime = progress.segment.format() == Format.TIME
                        ? progress.reach(
                                gap.timestamp(),
                                gap.duration() == ClockTime.NONE ? ClockTime.NONE : gap.timestamp() + gap.duration())
                        : ClockTime.NONE;
                if (sync.get() && runningTime != ClockTime.NONE) {
                    awaitTime(runningTime);
                }
            }
            case EosEvent _ -> endStream();
            // A segment may hold no data, and the pipeline must still play.
            case SegmentDoneEvent _ -> setPrerolling(false);
            case FlushStartEvent _ -> {
                setPrerolling(true);
                onUnblock();
            }
            case FlushStopEvent stop -> endFlush(stop.resetTime() && pipeline().isPresent());
            default -> {}
        }
        return true;
    }

    private void endStream() throws Exception {
        awaitPlaying();
        if (sync.get() && progress.endRunningTime != ClockTime.NONE) {
            awaitTime(progress.endRunningTime);
        }
        progress.end();
        if (!dry) {
            finish();
        }
        post(new EosMessage(this));
    }

    private void endFlush(boolean resetTime) throws Exception {
        last.clear();
        progress.reset();
        if (!dry) {
            flush();
        }
        needsPreroll = true;
        gate.setFlushing(false);
        if (resetTime) {
            gate.close();
            setPrerolling(true);
            requestReplay(true);
        }
        setPrerolling(async.get());
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof AllocationQuery q) {
            return q.answer(proposeAllocation(q));
        } else if (query instanceof DrainQuery) {
            last.detach();
        }
        return super.onQuery(pad, query);
    }

    @Override
    public boolean send(Event event) {
        if (event instanceof LatencyEvent change) {
            latency = change.latency();
            gate.reconsider();
        }
        return super.send(event);
    }

    @Override
    @SuppressWarnings("unchecked") // Query.answer checks each type.
    public <R> Optional<R> query(Query<R> query) {
        Segment segment = progress.segment;
        Optional<?> answer = switch (query) {
            case PositionQuery q
            when q.format() == Format.TIME && progress.hasPosition() ->
                q.answer(progress.position(
                        sync.get() && gate.isOpen()
                                ? Math.max(0, runningTime() - latency - tsOffset.get())
                                : ClockTime.NONE));
            case LatencyQuery q ->
                q.answer(sink.peerQuery(q)
                        .filter(upstream -> upstream.live() && sync.get())
                        .map(this::withOwnLatency)
                        .orElse(Latency.NOT_LIVE));
            case JitterQuery q when progress.jitter != Long.MIN_VALUE -> q.answer(progress.jitter);
            case RateQuery q when sink.segment().isPresent() -> q.answer(segment.rate() * segment.appliedRate());
            case SegmentQuery q when sink.segment().isPresent() -> q.answer(segment);
            default -> super.query(query);
        };
        return (Optional<R>) answer;
    }

    private Latency withOwnLatency(Latency upstream) {
        long room = upstream.max() == ClockTime.NONE ? Long.MAX_VALUE : Math.max(0, upstream.max() - upstream.min());
        long delay = renderDelay.get() + writeAhead();
        return upstream.plus(delay + Math.min(room, processingDeadline.get()), delay);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (keepLast.get()) {
            plan.holds(sink, 1, "last sample");
        }
    }
}
