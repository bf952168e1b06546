package dev.millrace.elements.internal.route;

import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.query.SchedulingQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Joins requested inputs into one output. One thread at a time has the turn to push, and when the input changes its
 * sticky events go first. {@link #lock} guards the state of this class and its subclasses, and is a leaf.
 */
abstract class Joiner extends Element {
    final Object lock = new Object();
    final SrcPad src = addSrcPad(Caps.ANY);
    private final WaitReason forTurn = new WaitReason(WaitReason.Kind.SPACE, this, "the turn of its input");
    private final StreamTask ender = newTask(this::pushEnd);
    private @Nullable Thread pusher;
    private int depth;
    private @Nullable SinkPad current;
    private int seeks;
    private @Nullable FlushStopEvent heldFlushStop;
    private final Set<SinkPad> flushesPassed = new HashSet<>();
    private @Nullable Stamp lastSeek;
    private boolean lastSeekResult;

    Joiner() {
        declareTemplate(PadTemplate.sink("sink_%u", Caps.ANY).withPresence(PadTemplate.Presence.REQUEST));
        setTransparent();
    }

    /** Whether an input's data goes out now. The caller holds the lock. */
    abstract boolean isSelected(SinkPad pad);

    /** Waits until it is clear whether a buffer, or for null an event or a query, goes out. The caller holds the lock. */
    abstract boolean admit(SinkPad pad, @Nullable Buffer buffer);

    /** Whether the output ends now that this input has. The caller holds the lock. */
    abstract boolean endsWith(SinkPad pad);

    /** The segment to send for an input's. The caller holds the lock. */
    Segment outputSegment(Segment segment) {
        return segment;
    }

    /** Borrows a buffer that is about to go out. The caller holds the lock. */
    void note(SinkPad pad, Buffer buffer) {}

    /** Forgets how far the stream had come. The caller holds the lock. */
    abstract void rewind(boolean resetTime);

    /** Whether the sticky events of an input are sent again each time its turn comes. */
    boolean replaysStickyEvents() {
        return true;
    }

    /** The inputs to which events and queries from downstream go. */
    List<? extends Pad> upstreamPads() {
        return sinkPads();
    }

    /** The inputs to which a flushing seek goes. */
    List<? extends Pad> seekingPads() {
        return upstreamPads();
    }

    /** An input has ended and the output goes on. The caller holds no lock. */
    void afterInputEnded() {}

    /** Whether the last data came from this input. The caller holds the lock. */
    final boolean isCurrent(Pad pad) {
        return pad.equals(current);
    }

    /** Waits, with the lock held, for at most {@code nanos} at a time, until the condition holds or the input flushes. */
    final void await(Pad pad, long nanos, BooleanSupplier condition) {
        while (!pad.isFlushing() && !condition.getAsBoolean()) {
            Wait.on(lock, forTurn, nanos);
        }
        if (pad.isFlushing()) {
            throw new FlushingException(pad + " is flushing");
        }
    }

    /** Ends the output from a thread of its own, for a caller that must not wait for downstream. */
    final void endSoon() {
        ender.start();
    }

    private FlowResult pushEnd() {
        synchronized (lock) {
            takeTurn(src);
        }
        try {
            src.push(new EosEvent());
        } finally {
            endTurn();
        }
        return FlowResult.EOS;
    }

    private void takeTurn(Pad pad) {
        if (!Thread.currentThread().equals(pusher)) {
            await(pad, Long.MAX_VALUE, () -> pusher == null && seeks == 0);
        }
        pusher = Thread.currentThread();
        depth++;
    }

    private void endTurn() {
        synchronized (lock) {
            if (--depth == 0) {
                pusher = null;
            }
            lock.notifyAll();
        }
    }

    /** Takes the turn and brings downstream up to date; false, with no turn, if the item is not to go out. */
    private boolean enter(SinkPad pad, @Nullable Buffer buffer) {
        List<Event> replay = List.of();
        synchronized (lock) {
            if (!admit(pad, buffer)) {
                return false;
            }
            takeTurn(pad);
            if (!isSelected(pad)) {
                endTurn();
                return false;
            }
            if (!pad.equals(current) && (current == null || replaysStickyEvents())) {
                replay = pad.stickyEvents().stream()
                        .filter(event -> !(event instanceof EosEvent))
                        .map(this::adapt)
                        .toList();
            }
            current = pad;
            if (buffer != null) {
                note(pad, buffer);
            }
        }
        replay.forEach(src::push);
        return true;
    }

    private Event adapt(Event event) {
        return event instanceof SegmentEvent change
                ? new SegmentEvent(outputSegment(change.segment()), change.stamp())
                : event;
    }

    @Override
    protected void onStart() {
        synchronized (lock) {
            current = null;
            lastSeek = null;
            flushesPassed.clear();
            rewind(true);
        }
    }

    @Override
    protected final void onUnblock() {
        synchronized (lock) {
            lock.notifyAll();
        }
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        onUnblock();
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        boolean entered = false;
        try {
            entered = enter(pad, buffer);
        } finally {
            if (!entered) {
                buffer.close();
            }
        }
        if (!entered) {
            countDrop();
            return src.hasEnded() ? FlowResult.EOS : FlowResult.OK;
        }
        try {
            FlowResult result = src.push(buffer);
            // Another input's flush must not stop this one for good.
            return result == FlowResult.FLUSHING && src.isFlushing() && !pad.isFlushing() ? FlowResult.OK : result;
        } finally {
            endTurn();
        }
    }

    @Override
    protected final boolean onEvent(Pad pad, Event event) throws Exception {
        if (!(pad instanceof SinkPad input)) {
            return (event instanceof SeekEvent request && request.seek().has(SeekFlag.FLUSH))
                    ? seek(request)
                    : pushUpstream(upstreamPads(), event);
        } else if (event instanceof FlushStartEvent || event instanceof FlushStopEvent) {
            return flush(input, event);
        } else if (event instanceof EosEvent) {
            return end(input, event);
        } else if (event.stickyKey().isPresent()) {
            return passSticky(input, event);
        } else if (!event.isSerialized()) {
            boolean selected;
            synchronized (lock) {
                selected = isSelected(input);
            }
            return !selected || src.push(event);
        } else if (!enter(input, null)) {
            return true;
        }
        try {
            return src.push(event);
        } finally {
            endTurn();
        }
    }

    private static boolean pushUpstream(List<? extends Pad> inputs, Event event) {
        boolean any = false;
        for (Pad input : inputs) {
            any |= input.push(event);
        }
        return any;
    }

    /** The events of the other inputs stay on their pads until their turn. */
    private boolean passSticky(SinkPad pad, Event event) {
        Event adapted;
        synchronized (lock) {
            if (!isStreaming(pad)) {
                return true;
            }
            takeTurn(pad);
            adapted = isStreaming(pad) ? adapt(event) : null;
        }
        try {
            return adapted == null || src.push(adapted);
        } finally {
            endTurn();
        }
    }

    private boolean isStreaming(SinkPad pad) {
        return pad.equals(current) || (current != null && !replaysStickyEvents());
    }

    private boolean end(SinkPad pad, Event event) {
        boolean over;
        boolean needsStart;
        synchronized (lock) {
            lock.notifyAll();
            over = endsWith(pad);
            needsStart = current == null;
        }
        if (!over) {
            afterInputEnded();
            return true;
        }
        if (!needsStart || !enter(pad, null)) {
            synchronized (lock) {
                takeTurn(pad);
            }
        }
        try {
            src.push(event);
            return true;
        } finally {
            endTurn();
        }
    }

    private boolean flush(SinkPad pad, Event event) {
        synchronized (lock) {
            lock.notifyAll();
            if (event instanceof FlushStopEvent stop) {
                if (!flushesPassed.remove(pad)) {
                    return true;
                } else if (seeks > 0) {
                    heldFlushStop = stop;
                    return true;
                }
                current = null;
                rewind(stop.resetTime());
            } else if (isSelected(pad)) {
                flushesPassed.add(pad);
            } else {
                return true;
            }
        }
        return src.push(event);
    }

    /** The inputs flush one after another; downstream sees one flush, lest it lose what the first sends afterwards. */
    private boolean seek(SeekEvent event) {
        synchronized (lock) {
            if (lastSeek != null && lastSeek.isSameAction(event.stamp())) {
                return lastSeekResult;
            }
            seeks++;
        }
        boolean taken = false;
        try {
            taken = pushUpstream(seekingPads(), event);
            return taken;
        } finally {
            endSeek(event, taken);
        }
    }

    private void endSeek(SeekEvent event, boolean taken) {
        FlushStopEvent stop;
        synchronized (lock) {
            lastSeek = event.stamp();
            lastSeekResult = taken;
            stop = heldFlushStop;
            heldFlushStop = null;
            if (stop != null) {
                current = null;
                rewind(stop.resetTime());
            }
        }
        if (stop != null) {
            src.push(stop);
        }
        synchronized (lock) {
            seeks--;
            lock.notifyAll();
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof LatencyQuery) {
            return super.onQuery(pad, query);
        } else if (pad.equals(src)
                && !(query instanceof CapsQuery
                        || query instanceof AcceptCapsQuery
                        || query instanceof SchedulingQuery)) {
            return ask(upstreamPads(), query);
        }
        if (!(pad instanceof SinkPad input) || !query.isSerialized()) {
            return super.onQuery(pad, query);
        }
        try {
            if (!enter(input, null)) {
                return Optional.empty();
            }
        } catch (FlushingException e) {
            return Optional.empty();
        }
        try {
            // A pool cannot serve several makers; combining an answer with itself leaves the rest of it.
            return query instanceof AllocationQuery q
                    ? src.peerQuery(q).map(answer -> q.combine(answer, answer))
                    : super.onQuery(pad, query);
        } finally {
            endTurn();
        }
    }

    private static <R> Optional<R> ask(List<? extends Pad> inputs, Query<R> query) {
        return inputs.stream().flatMap(input -> input.peerQuery(query).stream()).reduce(query::combine);
    }

    /** The running time at which a buffer starts or ends, kept within its segment; NONE if it has none. */
    static long runningTime(SinkPad pad, Buffer buffer, boolean end) {
        Segment segment = pad.segment().orElse(null);
        if (segment == null || segment.format() != Format.TIME || buffer.pts() == ClockTime.NONE) {
            return ClockTime.NONE;
        }
        long position = buffer.pts() + (end == segment.rate() > 0 ? Math.max(0, buffer.duration()) : 0);
        long stop = segment.stop() == ClockTime.NONE ? Long.MAX_VALUE : segment.stop();
        return segment.toRunningTime(Math.clamp(position, segment.start(), stop));
    }
}
