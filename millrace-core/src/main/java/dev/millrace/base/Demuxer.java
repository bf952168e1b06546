package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.DurationMessage;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.DrainQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.FormatsQuery;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * An element that reads a container or an unframed stream of bytes as straight-line code, on a thread of its own. It
 * pulls where it can and otherwise takes what is pushed. A subclass implements {@link #open} and {@link #readNext};
 * this class does the events, flow control, seeking in time and queries.
 *
 * <p>{@link #stop()} runs on the thread that changes the state, the hooks that answer questions on any thread, and the
 * others on the demuxer's thread. A seek can abandon {@link #readNext} at any read; {@link #seek} is called next.
 */
public abstract class Demuxer extends Element {
    private final SinkPad sink;
    private final ByteInput input;
    private final StreamTask task = newTask(this::step);
    private final Seeker seeker = new Seeker(this, task, this::setInterrupted);
    private volatile boolean opened;
    private volatile boolean finishing;
    private volatile boolean jumped;
    private final AtomicBoolean begun = new AtomicBoolean();
    // Used on the demuxer's thread.
    private final Map<SrcPad, FlowResult> results = new HashMap<>();
    private final Set<SrcPad> continuous = new HashSet<>();
    private final List<Event> upstreamEvents = new ArrayList<>();

    /** {@code caps} are all that it could read. The subclass adds an always pad or declares sometimes templates. */
    protected Demuxer(Caps caps) {
        sink = addSinkPad(caps);
        input = new ByteInput(this, sink, this::passOn);
    }

    /** Reads the header and calls {@link #beginOutput} for each stream. */
    protected abstract void open(ByteInput input) throws Exception;

    /** Reads on and calls {@link #push}; false at the end of the input or of the {@link #segment()}. */
    protected abstract boolean readNext(ByteInput input) throws Exception;

    /**
     * Moves the input to where the segment's position can be decoded from. Returns the segment, or for a key-unit seek
     * one whose start, time and position are the key unit's.
     */
    protected Segment seek(ByteInput input, Segment segment) throws Exception {
        throw new PipelineException("it cannot seek");
    }

    /** Whether the format can seek, given an input that can. */
    protected boolean isSeekable() {
        return false;
    }

    /** Whether {@link #seek} and {@link #readNext} also handle negative rates. */
    protected boolean canPlayBackwards() {
        return false;
    }

    /** The length in nanoseconds, or {@link ClockTime#NONE}. Called only once the header is read. */
    protected long duration() {
        return ClockTime.NONE;
    }

    /** Upstream has flushed by itself, and bytes go on from elsewhere; drop what is half read. */
    protected void flush() throws Exception {}

    /** Release whatever {@link #open} made, also if it failed half way. */
    protected void stop() throws Exception {}

    /** The input. */
    protected final SinkPad sinkPad() {
        return sink;
    }

    /** The segment that is being played. */
    protected final Segment segment() {
        return seeker.segment();
    }

    /** Replaces the segment in {@link #open}, for a stream that does not start at zero. */
    protected final void setSegment(Segment segment) {
        seeker.adopt(segment);
    }

    /** Whether the application has ended the stream, so that an input that stops short is no fault. */
    protected final boolean isFinishing() {
        return finishing;
    }

    /** Starts a stream on an always pad, or on a new pad, which is added. Call it again to change the caps. */
    protected final void beginOutput(SrcPad pad, Caps caps) {
        if (results.putIfAbsent(pad, FlowResult.OK) != null) {
            pad.push(new CapsEvent(caps));
            return;
        }
        StreamStartEvent start = new StreamStartEvent(path() + "/" + pad.name());
        if (pad.parent().isEmpty()) {
            addPad(pad, start, new CapsEvent(caps));
        } else {
            pad.push(start);
            pad.push(new CapsEvent(caps));
        }
        if (opened) {
            pad.push(seeker.segmentEvent());
            upstreamEvents.forEach(pad::push);
        }
    }

    /** Pushes a buffer and takes ownership of it. Reading goes on while any output wants data. */
    protected final FlowResult push(SrcPad pad, Buffer buffer) {
        seeker.sendSegmentIfNew();
        if (buffer.pts() != ClockTime.NONE) {
            seeker.advanceTo(
                    segment().rate() < 0
                            ? buffer.pts()
                            : Math.max(seeker.position(), buffer.pts() + Math.max(0, buffer.duration())));
        }
        FlowResult result =
                pad.push(continuous.add(pad) ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : buffer);
        results.put(pad, result);
        return result;
    }

    /** Pushes a serialised event, such as a gap, after the segment. */
    protected final boolean push(SrcPad pad, Event event) {
        if (opened) {
            seeker.sendSegmentIfNew();
        }
        return pad.push(event);
    }

    @Override
    protected final void onStart() {
        opened = false;
        finishing = false;
        jumped = false;
        begun.set(false);
        input.pulling = false;
        setInterrupted(false);
        input.largestRead = 0;
        input.pushed.open();
        seeker.reset(Segment.of(Format.TIME));
    }

    @Override
    protected boolean onPullOffered(SinkPad pad) {
        input.pulling = true;
        begin();
        return true;
    }

    @Override
    protected final void onUnblock() {
        setInterrupted(true);
        input.pushed.beginFlush();
    }

    @Override
    protected final void onStop() throws Exception {
        input.restartAt(0);
        input.pushed.clear(false);
        results.clear();
        continuous.clear();
        upstreamEvents.clear();
        opened = false;
        srcPads().stream()
                .filter(pad -> pad.template().presence() == PadTemplate.Presence.SOMETIMES)
                .forEach(this::removePad);
        stop();
    }

    @Override
    protected final void onFinishRequested() {
        finishing = true;
    }

    /** A seek of ours wakes only the reader: upstream keeps its place until it is asked to move. */
    private void setInterrupted(boolean interrupted) {
        input.interrupted = interrupted;
        input.pushed.setTakerInterrupted(interrupted);
    }

    private FlowResult step() throws Exception {
        FlowResult result = FlowResult.ERROR;
        try {
            result = readOnce();
            return result;
        } catch (FlushingException e) {
            result = FlowResult.FLUSHING;
            throw e;
        } finally {
            if (result == FlowResult.ERROR || result == FlowResult.NOT_NEGOTIATED || result == FlowResult.NOT_LINKED) {

                input.pushed.beginFlush();
            }
        }
    }

    private FlowResult readOnce() throws Exception {
        if (jumped) {
            jumped = false;
            input.losePlace();
            if (opened) {
                flush();
            }
        }
        if (!opened) {
            open(input);
            opened = true;
            for (Event event : upstreamEvents) {
                results.keySet().forEach(pad -> push(pad, event));
            }
            noMorePads();
            post(new DurationMessage(this));
        }

        if (seeker.hasNews()) {
            results.replaceAll((_, _) -> FlowResult.OK);
            continuous.clear();
            if (seeker.takeSeek(duration())) {
                seeker.adopt(seek(input, segment()));
            }
        }
        boolean cutShort = finishing && input.pulling;
        FlowResult result = !cutShort && readNext(input)
                ? results.values().stream().reduce(FlowResult::combine).orElse(FlowResult.OK)
                : FlowResult.EOS;
        if (result == FlowResult.EOS) {
            seeker.sendSegmentIfNew();
            seeker.endSegment(finishing);
            return srcPads().stream().anyMatch(Pad::isLinked) ? result : FlowResult.NOT_LINKED;
        }
        return result;
    }

    private void passOn(Event event) {
        if (event instanceof StreamStartEvent || event instanceof CapsEvent || event instanceof SegmentEvent) {
            return;
        } else if (event.stickyKey().isPresent()) {
            upstreamEvents.removeIf(old -> old.stickyKey().equals(event.stickyKey()));
            upstreamEvents.add(event);
            if (!opened) {
                // It follows the segment, which is known only after the header.
                return;
            }
        }
        results.keySet().forEach(pad -> push(pad, event));
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        begin();
        // A failure here has been posted; upstream only has to stop.
        return input.pushed.put(buffer) ? FlowResult.OK : FlowResult.FLUSHING;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad instanceof SrcPad) {
            return event instanceof SeekEvent request
                    ? canSeek()
                            && (request.seek().rate() > 0 || canPlayBackwards())
                            && seeker.request(request, duration())
                    : super.onEvent(pad, event);
        } else if (event instanceof FlushStartEvent || event instanceof FlushStopEvent) {
            flushFromUpstream(event);
            return true;
        } else if (!event.isSerialized()) {
            return super.onEvent(pad, event);
        }
        if (event instanceof EosEvent) {
            begin();
        }
        return input.pushed.putMarker(event);
    }

    /** The thread starts with the first data, when the caps are known. */
    private void begin() {
        if (!begun.get() && !begun.getAndSet(true)) {
            task.start();
        }
    }

    private void flushFromUpstream(Event event) {
        boolean own = input.ownSeek instanceof Stamp stamp && stamp.isSameAction(event.stamp());
        if (event instanceof FlushStartEvent) {
            input.pushed.beginFlush();
        } else {
            input.pushed.clear(false);
            input.pushed.open();
            if (sink.isFlushing()) {
                // Another flush has overtaken this one, and the thread must not wait through it.
                input.pushed.beginFlush();
            }
            if (!own) {
                jumped = true;
            }
        }
        if (!own) {
            seeker.flush(event);
        }
    }

    private boolean canSeek() {
        return opened && isSeekable() && input.isSeekable();
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        long duration = opened ? duration() : ClockTime.NONE;
        if (pad instanceof SinkPad) {
            return query instanceof DrainQuery ? Optional.empty() : super.onQuery(pad, query);
        }
        return switch (query) {
            case CapsQuery q -> q.answer(pad.caps().orElse(pad.template().caps()));
            case DurationQuery q ->
                q.format() != Format.TIME
                        ? Optional.empty()
                        : duration != ClockTime.NONE ? q.answer(duration) : sink.peerQuery(q);
            case PositionQuery q -> q.format() == Format.TIME ? q.answer(seeker.streamPosition()) : Optional.empty();
            case SeekingQuery q ->
                q.answer(q.format() == Format.TIME ? new Seeking(canSeek(), 0, duration) : new Seeking(false, -1, -1));
            case SegmentQuery q -> q.answer(segment());
            case RateQuery q -> q.answer(segment().rate());
            case FormatsQuery q -> q.answer(List.of(Format.TIME));
            default -> super.onQuery(pad, query);
        };
    }

    /** Declares the input that is in hand; an override adds the buffers that it makes itself. */
    @Override
    protected void planMemory(MemoryPlanner plan) {
        long chunk = plan.bufferSize(sink);
        if (chunk > 0) {
            plan.holds(sink, (int) Math.ceilDiv(input.largestRead, chunk) + 1, "input being parsed");
        }
        if (!input.pulling) {
            input.pushed.plan(plan, sink);
        }
    }
}
