package dev.millrace.elements;

import dev.millrace.base.Level;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.elements.internal.app.Capacity;
import dev.millrace.elements.internal.app.SampleQueue;
import dev.millrace.elements.internal.app.SampleSubscription;
import dev.millrace.elements.internal.util.Levels;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Gives a pipeline's data to the application: {@code videotestsrc ! appsink name=out}. Samples wait in a short queue,
 * and a full queue holds the pipeline up, unless {@code drop} is set. Set {@code sync=false} to get the samples as fast
 * as they are made rather than at their time on the clock.
 *
 * <p>Thread-safe. A pull hands over ownership of its sample; callbacks and subscribers borrow theirs. Once the pipeline
 * has failed, a pull that finds no sample throws {@link PipelineException}. An interrupt ends a pull with a {@link
 * java.util.concurrent.CancellationException}.
 */
public final class AppSink extends Sink implements Flow.Publisher<Sample> {
    private static final Duration FOREVER = Duration.ofSeconds(Long.MAX_VALUE);

    private final Supplier<Caps> caps = declare(Property.ofCaps("caps", Caps.ANY, "The formats to take"));
    private final Supplier<Long> maxBuffers =
            declare(Property.ofLong("max-buffers", 4, "Most samples to hold; 0 for no limit")
                    .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Long> maxBytes =
            declare(Property.ofLong("max-bytes", 0, "Most bytes to hold; 0 for no limit")
                    .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Long> maxTime =
            declare(Property.ofLong("max-time", 0, "Most nanoseconds to hold; 0 for no limit")
                    .withRange(0L, Long.MAX_VALUE));
    private final Supplier<Boolean> drop =
            declare(Property.ofBoolean("drop", false, "When full, drop the oldest sample rather than wait"));
    private final Supplier<Boolean> waitOnEos =
            declare(Property.ofBoolean("wait-on-eos", true, "End the stream only when every sample has been pulled"));
    private final SampleQueue queue = new SampleQueue(this, this::pipelineFailure);
    private final Capacity capacity = new Capacity();
    private final AtomicBoolean subscribed = new AtomicBoolean();
    private volatile Function<AllocationQuery, Allocation> allocation = _ -> Allocation.NONE;

    /** An appsink that takes any format. */
    public AppSink() {
        super(Caps.ANY);
        declare(ENABLE_LAST_SAMPLE.withDefault(false));
        declare(Property.ofBoolean("emit-signals", false, "No effect: samples can always be pulled or subscribed to"));
        declareReadOnly(Property.ofBoolean("eos", false, "Whether no further sample will come"), this::isEnded);
        Levels.declare(this::declareReadOnly, queue::level);
        queue.configure(limit(), false);
    }

    /** Waits for the next sample, which the caller owns; empty once the stream has ended or the pipeline is stopped. */
    public Optional<Sample> pull() {
        return pull(FOREVER);
    }

    /** Like {@link #pull()}, but also empty after the timeout; {@link #isEnded()} tells the two apart. */
    public Optional<Sample> pull(Duration timeout) {
        return Optional.ofNullable(queue.take(timeout));
    }

    /**
     * Waits for the sample on which the pipeline has paused, as after a seek; while it plays, that is the next one. The
     * caller owns it, and {@link #pull()} still gives it too. Empty on timeout or at the end.
     */
    public Optional<Sample> pullPreroll(Duration timeout) {
        return Optional.ofNullable(queue.peek(timeout));
    }

    /** Lends each sample to the action, on the calling thread, until the stream ends or the pipeline is stopped. */
    public void forEach(Consumer<? super Sample> action) {
        for (Optional<Sample> next = pull(); next.isPresent(); next = pull()) {
            try (Sample sample = next.get()) {
                action.accept(sample);
            }
        }
    }

    /** Whether every sample up to the end of the stream has been pulled, or the pipeline has been stopped. */
    public boolean isEnded() {
        return queue.isOver();
    }

    /**
     * Lets the application answer the allocation query, on the streaming thread: with a pool of its own for upstream to
     * write into, say, or with the metas that it understands.
     */
    public void setAllocation(Function<AllocationQuery, Allocation> answer) {
        allocation = answer;
        sinkPad().push(new ReconfigureEvent());
    }

    /**
     * Lends the samples to one subscriber at a time, on a thread of its own; {@link Sample#retain()} keeps one past
     * {@code onNext}. The pipeline's failure goes to {@code onError}, as does a {@link
     * java.util.concurrent.CancellationException} if it is stopped before the end.
     */
    @Override
    public void subscribe(Flow.Subscriber<? super Sample> subscriber) {
        SampleSubscription.start(name(), queue, subscribed, Objects.requireNonNull(subscriber));
    }

    private Level limit() {
        return new Level(maxBuffers.get(), maxBytes.get(), maxTime.get());
    }

    private Sample sampleOf(Buffer borrowed) {
        capacity.observe(borrowed);
        return Sample.of(borrowed.retain(), sinkPad().caps().orElse(Caps.ANY), segment());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        queue.configure(limit(), drop.get());
        if (property.name().equals("caps")) {
            sinkPad().push(new ReconfigureEvent());
        }
    }

    @Override
    protected void start() {
        queue.reset(false);
    }

    @Override
    protected void preroll(Buffer buffer) {
        queue.setPrerolled(sampleOf(buffer));
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        for (int dropped = queue.put(sampleOf(buffer)); dropped > 0; dropped--) {
            countDrop();
        }
        return FlowResult.OK;
    }

    @Override
    protected void finish() {
        queue.awaitEmpty(waitOnEos::get);
    }

    @Override
    protected void unblock() {
        queue.beginFlush();
    }

    @Override
    protected void flush() {
        queue.reset(false);
    }

    @Override
    protected void stop() {
        queue.reset(true);
    }

    @Override
    protected void onPipelineFailed(PipelineException failure) {
        queue.wake();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof StreamStartEvent) {
            queue.setEnded(false);
        } else if (event instanceof EosEvent) {
            // Already now, as a paused sink does not get as far as finish().
            queue.setEnded(true);
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return allocation.apply(query);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof CapsQuery q ? q.answer(caps.get()) : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        OptionalInt queued = capacity.buffersUnder(limit(), plan.bufferSize(sinkPad()));
        if (queued.isEmpty()) {
            plan.unbounded("max-buffers");
        }
        plan.holds(sinkPad(), queued.orElse(0) + 1, "max-buffers, and one with the application");
    }
}
