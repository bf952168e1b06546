package dev.millrace.elements;

import dev.millrace.base.Level;
import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.elements.internal.app.Demand;
import dev.millrace.elements.internal.app.Feed;
import dev.millrace.elements.internal.app.FeedSubscriber;
import dev.millrace.elements.internal.util.Formats;
import dev.millrace.elements.internal.util.Levels;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.memory.Sample;
import dev.millrace.message.DurationMessage;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes data from the application: {@code appsrc name=in caps=audio/x-raw,… ! wavenc ! filesink location=out.wav}.
 * Buffers wait in a bounded queue, and a push into a full one blocks, unless {@code leaky-type} is set.
 *
 * <p>Thread-safe. A push takes ownership of its data whatever comes of it. It gives false when the stream wants no more
 * (it has ended, or the pipeline was stopped), and throws {@link PipelineException} once the pipeline has failed. Events
 * given to {@link #send} keep their place among the buffers, and wait until the caps are known.
 */
public final class AppSrc extends Source implements Flow.Subscriber<Sample> {
    private static final Duration FOREVER = Duration.ofSeconds(Long.MAX_VALUE);

    private final Supplier<Caps> caps =
            declare(Property.ofCaps("caps", Caps.ANY, "The format of the buffers that are pushed from now on"));
    private final Supplier<Format> format = declare(Property.of(
            "format",
            Format.class,
            Format.BYTES,
            "The unit of segments; if it is not set, time when the first buffer has a timestamp",
            Formats::parse));
    private final Supplier<Boolean> live =
            declare(Property.ofBoolean("is-live", false, "Give data only while the pipeline plays"));
    private final Supplier<Boolean> block =
            declare(Property.ofBoolean("block", true, "A push waits while the queue is full; otherwise it throws"));
    private final Supplier<Long> maxBytes = amount("max-bytes", 200_000, 0, "Most bytes to hold; 0 for no limit");
    private final Supplier<Long> maxBuffers = amount("max-buffers", 0, 0, "Most buffers to hold; 0 for no limit");
    private final Supplier<Long> maxTime = amount("max-time", 0, 0, "Most nanoseconds to hold; 0 for no limit");
    private final Supplier<Feed.Leak> leak = declare(Property.ofEnum(
            "leaky-type", Feed.Leak.NONE, "When full, drop the newest (upstream) or oldest (downstream) buffer"));
    private final Supplier<Long> minLatency =
            amount("min-latency", -1, -1, "With is-live, nanoseconds by which data comes late");
    private final Supplier<Long> maxLatency = amount(
            "max-latency", -1, -1, "With is-live, nanoseconds that the application can hold data; -1 for any time");
    private final Supplier<Long> size = amount("size", -1, -1, "The stream's length in bytes; -1 if unknown");
    private final Supplier<Long> length = amount("duration", -1, -1, "The stream's nanoseconds; -1 if unknown");
    private final Supplier<StreamType> streamType =
            declare(Property.ofEnum("stream-type", StreamType.STREAM, "Whether the seek listener can move the stream"));
    private final Supplier<Boolean> followSegments = declare(
            Property.ofBoolean("handle-segment-change", false, "Send the segment of each sample that is pushed"));
    private final Feed feed = new Feed(this, this::pipelineFailure, this::countDrop);
    private final Demand demand = new Demand(feed);
    private final Flow.Subscriber<Sample> samples = new FeedSubscriber<>(feed, demand, sample -> push(sample.retain()));
    private final AtomicReference<@Nullable Segment> lastSegment = new AtomicReference<>();
    private volatile @Nullable Runnable needDataListener;
    private volatile @Nullable LongConsumer seekListener;
    private volatile boolean formatGiven;
    private volatile Format unit = Format.BYTES;

    // Used on the streaming thread.
    private Caps announced = Caps.ANY;
    private boolean unitSettled;
    private boolean rehearsed;

    private enum StreamType {
        STREAM,
        SEEKABLE,
        RANDOM_ACCESS
    }

    /** An appsrc with no caps. */
    public AppSrc() {
        super(Caps.ANY, Format.BYTES);
        declare(Property.ofBoolean("emit-signals", true, "No effect: listeners are called whenever they are set"));
        Levels.declare(this::declareReadOnly, feed::level);
        feed.configure(limit(), leak.get(), caps.get());
    }

    private Supplier<Long> amount(String name, long initial, long least, String description) {
        return declare(Property.ofLong(name, initial, description).withRange(least, Long.MAX_VALUE));
    }

    /** Sets the {@code caps} property. Buffers that are queued keep the caps that they were pushed with. */
    public void setCaps(Caps caps) {
        set("caps", caps);
    }

    /** Queues a buffer and takes ownership of it; false if the stream wants no more. */
    public boolean push(Buffer buffer) {
        return put(buffer, Caps.ANY);
    }

    /** Queues a list, which goes downstream in one call, and takes ownership of it. */
    public boolean push(BufferList list) {
        return put(list, Caps.ANY);
    }

    /** Queues a buffer with caps of its own, and takes ownership of the sample. */
    public boolean push(Sample sample) {
        try (sample) {
            if (followSegments.get() && !sample.segment().equals(lastSegment.getAndSet(sample.segment()))) {
                feed.put(new SegmentEvent(sample.segment()));
            }
            if (!sample.caps().isAny() && !sample.caps().equals(caps.get())) {
                setCaps(sample.caps());
            }
            return put(sample.buffer().retain(), sample.caps());
        }
    }

    private boolean put(RefCounted data, Caps own) {
        if (data.isReleased()) {
            throw new IllegalStateException("the data pushed into " + this + " was already released");
        }
        return feed.put(data, own, block.get() ? FOREVER : Duration.ZERO);
    }

    /** Waits until a push would not block; false on timeout. */
    public boolean awaitRoom(Duration timeout) {
        return feed.awaitRoom(timeout);
    }

    /** Ends the stream after the buffers that are queued. */
    public void endOfStream() {
        feed.end(null);
        demand.update();
    }

    /** Runs on the streaming thread whenever the queue has run empty. It may push one buffer, or end the stream. */
    public void setNeedDataListener(Runnable listener) {
        needDataListener = listener;
    }

    /**
     * Hears, on the streaming thread, the position from which the pushes must go on after a seek, in the unit of the
     * {@code format} property. Seeks need it and {@code stream-type=seekable}.
     */
    public void setSeekListener(LongConsumer listener) {
        seekListener = listener;
    }

    /**
     * A subscriber for any kind of item, in place of this element itself, which takes samples. {@code toBuffer} gives a
     * buffer whose ownership passes to this element.
     */
    public <T> Flow.Subscriber<T> subscriber(Function<? super T, Buffer> toBuffer) {
        return new FeedSubscriber<>(feed, demand, item -> push(toBuffer.apply(item)));
    }

    /** Requests items while the queue has room, and cancels when the stream wants no more. */
    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        samples.onSubscribe(subscription);
    }

    /** Borrows a sample, so that an {@link AppSink} can publish straight to here. */
    @Override
    public void onNext(Sample sample) {
        samples.onNext(sample);
    }

    /** Fails the pipeline, after the buffers that are queued. */
    @Override
    public void onError(Throwable failure) {
        samples.onError(failure);
    }

    /** Ends the stream, after the buffers that are queued. */
    @Override
    public void onComplete() {
        samples.onComplete();
    }

    private Level limit() {
        return new Level(maxBuffers.get(), maxBytes.get(), maxTime.get());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        feed.configure(limit(), leak.get(), caps.get());
        switch (property.name()) {
            case "format" -> formatGiven = true;
            case "size", "duration" -> post(new DurationMessage(this));
            case "min-latency", "max-latency" -> post(new LatencyMessage(this));
            default -> {}
        }
    }

    /** The {@code is-live} property. */
    @Override
    public boolean isLive() {
        return live.get();
    }

    /** Queues a serialised event behind the buffers that were pushed; a caps event sets the caps instead. */
    @Override
    public boolean send(Event event) {
        if (event instanceof CapsEvent change) {
            setCaps(change.caps());
            return true;
        } else if (event instanceof FlushStopEvent) {
            // The streaming thread must have left before the queue is emptied.
            super.send(new FlushStartEvent(event.stamp()));
            discard(false);
        } else if (event.direction() == Direction.DOWNSTREAM && event.isSerialized() && !(event instanceof EosEvent)) {
            return feed.put(event);
        }
        return super.send(event);
    }

    @Override
    protected void start() {
        useUnit(!formatGiven && get("do-timestamp").equals(true) ? Format.TIME : format.get());
        unitSettled = formatGiven || unit == Format.TIME;
        announced = Caps.ANY;
        rehearsed = false;
        feed.start();
    }

    private void useUnit(Format chosen) {
        unit = chosen;
        setFormat(chosen);
    }

    @Override
    protected @Nullable Buffer create() throws Exception {
        while (true) {
            Feed.Item item = isDryRun() ? rehearse() : take();
            if (item == null) {
                announce(announced.isAny() ? caps.get() : announced);
                return null;
            }
            prepareFor(item);
            switch (item.content()) {
                case Buffer buffer -> {
                    return item.afterGap() ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : buffer;
                }
                case BufferList list -> {
                    FlowResult result = pushList(list);
                    if (result == FlowResult.EOS) {
                        return null;
                    } else if (result == FlowResult.NOT_LINKED) {
                        throw new PipelineException("its data has nowhere to go; link it to a sink");
                    } else if (result != FlowResult.OK) {
                        throw new FlushingException(this + " has stopped");
                    }
                }
                case Event event -> pushEvent(event);
                default -> throw (PipelineException) item.content();
            }
        }
    }

    private Feed.@Nullable Item take() {
        if (needDataListener instanceof Runnable listener && feed.isStarved()) {
            listener.run();
        }
        return feed.take(this::isInterrupted);
    }

    /** A run that only plans neither waits for the application nor uses up what it has pushed. */
    private Feed.@Nullable Item rehearse() {
        boolean first = !rehearsed;
        rehearsed = true;
        return first ? feed.peekBuffer() : null;
    }

    /** Sends the caps and the segment that must come before an item, and releases the item if that fails. */
    private void prepareFor(Feed.Item item) throws Exception {
        try {
            demand.update();
            announce(item.caps());
            if (item.content() instanceof SegmentEvent change) {
                useUnit(change.segment().format());
                unitSettled = true;
            } else if (!unitSettled && item.content() instanceof RefCounted data) {
                unitSettled = true;
                Object first = data instanceof BufferList list && list.length() > 0 ? list.get(0) : data;
                if (first instanceof Buffer buffer && buffer.pts() != ClockTime.NONE) {
                    useUnit(Format.TIME);
                    pushEvent(new SegmentEvent(Segment.of(Format.TIME)));
                }
            }
        } catch (Exception e) {
            if (item.content() instanceof RefCounted data) {
                data.close();
            }
            throw e;
        }
    }

    private void announce(Caps next) throws Exception {
        if (!next.isAny() && !next.equals(announced)) {
            Caps possible = next.isFixed() ? next : srcPad().peerCaps(next);
            if (possible.isEmpty()) {
                throw srcPad().negotiationFailure(next);
            }
            pushCaps(possible.fixate());
            announced = next;
        }
    }

    @Override
    protected boolean isSeekable() {
        return streamType.get() != StreamType.STREAM && seekListener != null;
    }

    @Override
    protected void seek(Segment segment) {
        unitSettled = true;
        discard(false);
        Objects.requireNonNull(seekListener).accept(segment.position());
    }

    @Override
    protected long duration() {
        return unit == Format.TIME ? length.get() : unit == Format.BYTES ? size.get() : -1;
    }

    @Override
    protected void unblock() {
        feed.wake();
    }

    @Override
    protected void ended() {
        if (!isDryRun()) {
            feed.refuse();
            demand.update();
        }
    }

    @Override
    protected void onFinishRequested() {
        endOfStream();
    }

    @Override
    protected void onPipelineFailed(PipelineException failure) {
        feed.wake();
        demand.update();
    }

    @Override
    protected void stop() {
        discard(true);
    }

    @Override
    protected void onClose() {
        discard(true);
    }

    private void discard(boolean stop) {
        if (!isDryRun()) {
            lastSegment.set(null);
            feed.clear(stop);
            demand.update();
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery q -> q.answer(caps.get());
            case LatencyQuery q
            when isLive() -> q.answer(new Latency(true, Math.max(0, minLatency.get()), maxLatency.get()));
            case DurationQuery q when q.format() == Format.TIME && length.get() >= 0 -> q.answer(length.get());
            case DurationQuery q when q.format() == Format.BYTES && size.get() >= 0 -> q.answer(size.get());
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        long each = feed.capacity().largest() > 0 ? feed.capacity().largest() : blocksize();
        OptionalInt queued = feed.capacity().buffersUnder(limit(), each);
        if (queued.isEmpty()) {
            plan.unbounded("max-bytes");
        }
        plan.producesAbout(srcPad(), queued.orElse(0) + 1, each, "buffers from the application");
    }
}
