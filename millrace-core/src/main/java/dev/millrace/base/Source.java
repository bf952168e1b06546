package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.LatencyEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.RateQuery;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.SegmentQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An element that makes a stream on a thread of its own. A subclass implements {@link #create()}; this class does the
 * events, negotiation, seeking, live pacing and queries.
 *
 * <p>{@link #start()} and {@link #stop()} run on the thread that changes the state, {@link #unblock()} and the hooks
 * that answer questions on any thread, and the others on the streaming thread.
 */
public abstract class Source extends Element {
    private static final Property<Integer> NUM_BUFFERS = Property.ofInt(
                    "num-buffers", -1, "Buffers to make before the stream ends; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE);
    private static final Property<Integer> BLOCKSIZE = Property.ofInt(
                    "blocksize", 4096, "Bytes to read at a time, where the source reads bytes")
            .withRange(1, 1 << 30);
    private static final Property<Boolean> DO_TIMESTAMP =
            Property.ofBoolean("do-timestamp", false, "Stamp buffers that have no time with the running time");

    final Supplier<Integer> numBuffers = declare(NUM_BUFFERS);
    private final Supplier<Integer> blocksize = declare(BLOCKSIZE);
    private final Supplier<Boolean> doTimestamp = declare(DO_TIMESTAMP);
    private final SrcPad src;
    private final OutputPool pool;
    private final ClockGate gate = new ClockGate(this);
    private final StreamTask task = newTask(this::step);
    private final Seeker seeker;
    private final ConcurrentLinkedQueue<Event> pendingEvents = new ConcurrentLinkedQueue<>();
    private volatile Format format;
    private volatile boolean finishing;
    private volatile boolean pulled;
    // Used on the streaming thread.
    private boolean begun;
    private boolean discont;
    private long made;
    private long liveOffset;

    /** {@code caps} are all that it could make, and {@code format} the unit of its segments. */
    protected Source(Caps caps, Format format) {
        this.src = addSrcPad(caps);
        this.pool = new OutputPool(src);
        this.format = format;
        this.seeker = new Seeker(this, task, this::setFlushing);
    }

    /** The next buffer, whose ownership passes to the caller, or null at the end of the stream. */
    protected abstract @Nullable Buffer create() throws Exception;

    /** Opens what the source reads. */
    protected void start() throws Exception {}

    /** Releases what {@link #start()} opened. */
    protected void stop() throws Exception {}

    /** Wakes {@link #create()} if it waits; it then sees {@link #isInterrupted()} and throws {@link FlushingException}. */
    protected void unblock() {}

    /** The end of the stream or of the segment has been sent, for whatever reason. */
    protected void ended() {}

    /** Chooses among the caps that downstream takes; whatever is left open gets its first value. */
    protected Caps fixate(Caps possible) {
        return possible;
    }

    /** The caps are chosen. Gives the size of the buffers that {@link #acquire()} is to hand out, or 0 for none. */
    protected long configure(Caps caps) throws Exception {
        return 0;
    }

    /** What the source can make now; by default its template. ANY means that it sends no caps. */
    protected Caps possibleCaps() {
        return src.template().caps();
    }

    /** Whether {@link #seek} works; false by default. */
    protected boolean isSeekable() {
        return false;
    }

    /** Whether {@link #seek} also handles negative rates, going back from the segment's position. */
    protected boolean canPlayBackwards() {
        return false;
    }

    /** Makes {@link #create()} go on from the segment's position. */
    protected void seek(Segment segment) throws Exception {}

    /** The length of the stream in the source's format, or -1. */
    protected long duration() {
        return ClockTime.NONE;
    }

    /** For a live source, how long after its timestamp a buffer is ready. */
    protected long latency() {
        return 0;
    }

    /** True for a live source that can make data at any speed, so that each buffer must wait for its timestamp. */
    protected boolean needsPacing() {
        return false;
    }

    /** The output. */
    protected final SrcPad srcPad() {
        return src;
    }

    /** The {@code blocksize} property. */
    protected final int blocksize() {
        return blocksize.get();
    }

    /** Changes the unit of segments; call it in {@link #start()} at the latest. */
    protected final void setFormat(Format format) {
        this.format = format;
    }

    /** Whether {@link #create()} should give up waiting. */
    protected final boolean isInterrupted() {
        return src.isFlushing() || finishing;
    }

    /** An output buffer of the size that {@link #configure} gave, from downstream's pool if it offers one. */
    protected final Buffer acquire() {
        return pool.acquire();
    }

    /** From {@link #create()}: announces caps that the source has learnt by itself, followed by the segment. */
    protected final void pushCaps(Caps caps) throws Exception {
        long size = configure(caps);
        pool.configure(caps, size);
        src.push(new CapsEvent(caps));
    }

    /** From {@link #create()}: sends a serialised event, after the segment. A segment event replaces the segment. */
    protected final boolean pushEvent(Event event) {
        if (event instanceof SegmentEvent replacement) {
            seeker.adoptSent(replacement.segment());
        }
        sendSegment();
        return src.push(event);
    }

    /** From {@link #create()}: sends a list ahead of the buffer that it will return, and takes ownership of the list. */
    protected final FlowResult pushList(BufferList list) {
        sendSegment();
        return src.push(list);
    }

    @Override
    protected final void onStart() throws Exception {
        finishing = false;
        pulled = false;
        start();
        seeker.reset(Segment.of(format));
        begun = false;
        made = 0;
        gate.setFlushing(false);
        pool.setFlushing(false);
    }

    @Override
    protected final void onStarted() {
        pulled = canBePulled() && src.offerPull();
        if (!pulled) {
            task.start();
        }
    }

    boolean canBePulled() {
        return false;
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
        setFlushing(true);
    }

    @Override
    protected final void onStop() throws Exception {
        pendingEvents.clear();
        pool.close();
        stop();
    }

    @Override
    protected void onFinishRequested() {
        finishing = true;
        gate.setFlushing(true);
        unblock();
    }

    private void setFlushing(boolean flushing) {
        gate.setFlushing(flushing || finishing);
        pool.setFlushing(flushing);
        if (flushing) {
            unblock();
        }
    }

    private FlowResult step() throws Exception {
        if (!begun) {
            src.push(new StreamStartEvent(path()));
            begun = true;
        }
        if (src.takeReconfigure() || (src.caps().isEmpty() && made == 0)) {
            negotiate();
        }
        if (seeker.hasNews()) {
            applySeek();
        }
        Buffer buffer;
        try {
            buffer = next();
        } catch (FlushingException e) {
            if (!finishing || src.isFlushing()) {
                throw e;
            }
            buffer = null;
        }
        sendSegment();
        for (Event event = pendingEvents.poll(); event != null; event = pendingEvents.poll()) {
            src.push(event);
        }
        FlowResult result = buffer == null ? FlowResult.EOS : src.push(buffer);
        if (result == FlowResult.EOS) {
            seeker.endSegment(finishing || buffer != null || isSpent());
            ended();
            return src.isLinked() ? result : FlowResult.NOT_LINKED;
        }
        return result;
    }

    private boolean isSpent() {
        int limit = numBuffers.get();
        return limit >= 0 && made >= limit;
    }

    private void negotiate() throws Exception {
        Caps own = possibleCaps();
        if (own.isAny()) {
            return;
        }
        Caps possible = src.peerCaps(own);
        if (possible.isEmpty()) {
            throw src.negotiationFailure(own);
        }
        Caps current = src.caps().orElse(null);
        pushCaps(
                current != null && current.isSubsetOf(possible)
                        ? current
                        : fixate(possible).fixate());
    }

    private void applySeek() throws Exception {
        if (seeker.takeSeek(duration())) {
            seek(seeker.segment());
        }
        discont = true;
        liveOffset = ClockTime.NONE;
    }

    private void sendSegment() {
        seeker.sendSegmentIfNew();
    }

    private @Nullable Buffer next() throws Exception {
        boolean live = isLive();
        if (live && !gate.isOpen()) {
            gate.awaitOpen();
        }
        if (finishing || isSpent()) {
            return null;
        }
        if (isControlled()) {
            syncControls(seeker.segment().toStreamTime(seeker.position()));
        }
        Buffer buffer = create();
        if (buffer == null) {
            return null;
        }
        made++;
        if (discont) {
            buffer = buffer.makeWritable().set(BufferFlag.DISCONT, true);
            discont = false;
        }
        if (doTimestamp.get() && buffer.pts() == ClockTime.NONE) {
            long now = runningTime();
            buffer = buffer.makeWritable().setPts(now).setDts(now);
        }
        if (format == Format.BYTES) {
            seeker.advanceTo(seeker.position() + buffer.size());
        } else if (format == Format.TIME && buffer.pts() != ClockTime.NONE) {
            return timed(buffer, live && needsPacing());
        }
        return buffer;
    }

    private @Nullable Buffer timed(Buffer buffer, boolean paced) {
        Segment segment = seeker.segment();
        long end = buffer.pts() + Math.max(0, buffer.duration());
        // Judged by decoding order, so that frames needed for the last one in the segment still go out.
        long first = buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
        if (segment.rate() > 0
                ? segment.stop() != ClockTime.NONE && first >= segment.stop()
                : end <= segment.start() && buffer.pts() < segment.start()) {
            buffer.close();
            return null;
        }
        seeker.advanceTo(segment.rate() > 0 ? end : buffer.pts());
        if (!paced) {
            return buffer;
        }
        if (liveOffset == ClockTime.NONE) {
            // A source that joins a running pipeline starts at the present, not at zero.
            liveOffset = Math.max(0, runningTime() - Math.max(0, segment.toRunningTime(buffer.pts())));
        }
        Buffer shifted = buffer.makeWritable();
        long due = Math.max(0, segment.toRunningTime(shifted.pts())) + liveOffset;
        shifted.setPts(shifted.pts() + liveOffset)
                .setDts(shifted.dts() == ClockTime.NONE ? ClockTime.NONE : shifted.dts() + liveOffset);
        try {
            gate.await(() -> due);
            return shifted;
        } catch (RuntimeException e) {
            shifted.close();
            throw e;
        }
    }

    /** Serialised events join the stream before the next buffer; a flush restarts it with a new segment. */
    @Override
    public boolean send(Event event) {
        if (event instanceof FlushStartEvent || event instanceof FlushStopEvent) {
            return !pulled && seeker.flush(event);
        } else if (event.direction() == Direction.DOWNSTREAM && event.isSerialized() && !(event instanceof EosEvent)) {
            return pendingEvents.add(event);
        }
        return super.send(event);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SeekEvent request) {
            return !pulled
                    && isSeekable()
                    && (request.seek().rate() > 0 || canPlayBackwards())
                    && seeker.request(request, duration());
        }
        return event instanceof ReconfigureEvent || event instanceof LatencyEvent || event instanceof QosEvent;
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery q -> q.answer(possibleCaps());
            case DurationQuery q when q.format() == format && duration() >= 0 -> q.answer(duration());
            case PositionQuery q when q.format() == format -> q.answer(seeker.streamPosition());
            case PositionQuery q
            when q.format() == Format.PERCENT && duration() > 0 ->
                q.answer(ClockTime.scale(seeker.streamPosition(), 1_000_000, duration()));
            case SeekingQuery q ->
                q.answer(q.format() == format ? new Seeking(isSeekable(), 0, duration()) : new Seeking(false, -1, -1));
            case SegmentQuery q -> q.answer(seeker.segment());
            case RateQuery q -> q.answer(seeker.segment().rate());
            case FormatsQuery q -> q.answer(duration() > 0 ? List.of(format, Format.PERCENT) : List.of(format));
            case ConvertQuery q when q.from() == q.to() -> q.answer(q.value());
            case ConvertQuery q
            when q.from() == format && q.to() == Format.PERCENT && duration() > 0 ->
                q.answer(ClockTime.scale(q.value(), 1_000_000, duration()));
            case ConvertQuery q
            when q.from() == Format.PERCENT && q.to() == format && duration() > 0 ->
                q.answer(ClockTime.scale(q.value(), duration(), 1_000_000));
            case LatencyQuery q ->
                q.answer(
                        isLive()
                                ? new Latency(
                                        true, latency(), needsPacing() || latency() == 0 ? ClockTime.NONE : latency())
                                : Latency.NOT_LIVE);
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        pool.plan(plan, 1);
    }
}
