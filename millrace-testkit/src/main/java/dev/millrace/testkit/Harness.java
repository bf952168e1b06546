package dev.millrace.testkit;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.message.Message;
import dev.millrace.query.Allocation;
import dev.millrace.query.Latency;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Drives one element from the test's own thread, on a {@link TestClock}, and collects what comes out. It adds no
 * threads. The element starts playing at the first push or pull. Use it from one thread, and close it.
 *
 * {@snippet :
 * try (Harness harness = Harness.of(new Invert()).input("video/x-raw,format=GRAY8,width=4,height=1")) {
 *     harness.push(Buffer.copyOf(new byte[] {0, 1, 2, 3}));
 *     assertArrayEquals(new byte[] {-1, -2, -3, -4}, harness.pullBytes());
 * }
 * }
 */
public final class Harness implements AutoCloseable {
    private final Pipeline pipeline = new Pipeline();
    private final TestClock clock = new TestClock();
    private final List<Message> messages = new CopyOnWriteArrayList<>();
    private final Feeder feeder = pipeline.add(new Feeder());
    private final Collector collector = new Collector();
    private final Element element;
    private @Nullable Caps inputCaps;
    private boolean playing;

    private Harness(Element element) {
        this.element = pipeline.add(element);
        pipeline.useClock(clock);
        pipeline.bus().addSyncHandler(messages::add);
        if (element.padTemplates().stream().anyMatch(template -> !template.isSource())) {
            feeder.link(element);
        }
        if (element.padTemplates().stream().anyMatch(PadTemplate::isSource)) {
            element.link(pipeline.add(collector));
        }
    }

    /** Links to the element's first input and first output, requesting or awaiting them if need be. */
    public static Harness of(Element element) {
        return new Harness(element);
    }

    /** Drives the element, or the chain, that a launch line describes; see {@link Millrace#parse}. */
    public static Harness parse(String launchLine, Object... values) {
        Bin bin = Millrace.parseBin(launchLine, values);
        if (bin.children().size() > 1) {
            return of(bin);
        }
        Element only = bin.children().getFirst();
        bin.remove(only);
        return of(only);
    }

    /** The element that is driven. */
    public Element element() {
        return element;
    }

    /** The pipeline around the element; the harness closes it. */
    public Pipeline pipeline() {
        return pipeline;
    }

    /** The pipeline's clock. */
    public TestClock clock() {
        return clock;
    }

    /** The pad that feeds the element, for queries and probes. */
    public SrcPad inputPad() {
        return feeder.src;
    }

    /** The pad that the element feeds, for queries, probes and upstream events. */
    public SinkPad outputPad() {
        return collector.sink;
    }

    /** Sets the caps of the buffers that are pushed from now on. */
    public Harness input(String caps) {
        inputCaps = Caps.parse(caps);
        return this;
    }

    /** Sets the caps that downstream takes from now on. */
    public Harness output(String caps) {
        collector.wanted = Caps.parse(caps);
        collector.sink.push(new ReconfigureEvent());
        return this;
    }

    /** Sets downstream's answer to the allocation query. */
    public Harness allocation(Allocation allocation) {
        collector.allocation = allocation;
        return this;
    }

    /** Sets upstream's answer to the latency query; by default it is not live. */
    public Harness upstreamLatency(Latency latency) {
        feeder.latency = latency;
        return this;
    }

    /** Starts the element, if it has not started. */
    public Harness play() {
        if (!playing) {
            playing = true;
            pipeline.play();
        }
        return this;
    }

    /** Pushes a buffer and takes ownership of it, after whichever of stream-start, caps and segment are missing. */
    public FlowResult push(Buffer buffer) {
        try {
            begin(true);
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
        return feeder.src.push(buffer);
    }

    /** Pushes an event, after whichever of stream-start, caps and segment must come before it. */
    public boolean push(Event event) {
        if (event instanceof CapsEvent change) {
            inputCaps = change.caps();
        }
        if (event.isSerialized() && !(event instanceof StreamStartEvent || event instanceof FlushStopEvent)) {
            begin(!(event instanceof SegmentEvent || event instanceof CapsEvent));
        }
        return play().feeder.src.push(event);
    }

    private void begin(boolean withSegment) {
        SrcPad src = play().feeder.src;
        if (src.stickyEvents().isEmpty()) {
            src.push(new StreamStartEvent("harness"));
        }
        if (inputCaps instanceof Caps caps && !src.caps().equals(Optional.of(caps))) {
            src.push(new CapsEvent(caps));
        }
        if (withSegment && src.segment().isEmpty()) {
            src.push(new SegmentEvent(Segment.of(Format.TIME)));
        }
    }

    /** Ends the input. */
    public Harness end() {
        push(new EosEvent());
        return this;
    }

    /** Flushes the element and drops the output that was not pulled. */
    public Harness flush() {
        push(new FlushStartEvent());
        push(new FlushStopEvent(true));
        pipeline.awaitState(Patience.LIMIT);
        return this;
    }

    /**
     * The next output, which the caller owns. Waits for an element that has a thread of its own.
     *
     * @throws PipelineException if the element has failed
     * @throws AssertionError if the stream ends first, or nothing comes in 30 seconds
     */
    public Sample pull() {
        return next(true).orElseThrow(() -> new AssertionError("the stream ended with no further buffer"));
    }

    /** The bytes of the next output; see {@link #pull()}. */
    public byte[] pullBytes() {
        try (Sample sample = pull()) {
            return sample.buffer().toArray();
        }
    }

    /** The next output if it is there already. The caller owns it. */
    public Optional<Sample> tryPull() {
        return next(false);
    }

    /** Maps every output up to the end of the stream; {@code reader} borrows each. */
    public <T> List<T> pullAll(Function<Sample, T> reader) {
        List<T> results = new ArrayList<>();
        for (Optional<Sample> next = next(true); next.isPresent(); next = next(true)) {
            try (Sample sample = next.get()) {
                results.add(reader.apply(sample));
            }
        }
        return results;
    }

    private Optional<Sample> next(boolean wait) {
        Sample sample = play().collector.take(wait);
        if (sample == null && pipeline.failure().isPresent()) {
            throw pipeline.failure().get();
        }
        return Optional.ofNullable(sample);
    }

    /** Every event that has come out of the element's output. */
    public List<Event> events() {
        return List.copyOf(collector.events);
    }

    /** Every event that has come out of the element's input. */
    public List<Event> upstreamEvents() {
        return List.copyOf(feeder.events);
    }

    /** Every message of a type that has been posted. */
    public <M extends Message> List<M> messages(Class<M> type) {
        return messages.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Stops the element and releases what was not pulled. */
    @Override
    public void close() {
        pipeline.close();
    }
}
