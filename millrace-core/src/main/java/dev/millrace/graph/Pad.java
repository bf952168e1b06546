package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.internal.ledger.Line;
import dev.millrace.node.Node;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An element's input ({@link SinkPad}) or output ({@link SrcPad}). Thread-safe, though only one thread at a time may
 * push buffers and serialised events out of a pad. Subclass one of the two to give pads properties.
 */
public abstract class Pad extends Node {
    private final String name;
    private final PadTemplate template;
    final StickyEvents sticky = new StickyEvents();
    final Probes probes = new Probes();
    volatile @Nullable Element element;
    private volatile long offset;
    // Changed under the lock of sticky.
    private volatile boolean active;
    private volatile boolean flushing = true;

    Pad(String name, PadTemplate template, boolean source) {
        if (template.isSource() != source) {
            throw new IllegalArgumentException("the template " + template + " is for pads of the other direction");
        }
        this.name = name;
        this.template = template;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final Optional<Element> parent() {
        return Optional.ofNullable(element);
    }

    /** What sort of pad it is, with every caps that it could handle. */
    public final PadTemplate template() {
        return template;
    }

    /** The pad at the other end of the link. */
    public abstract Optional<? extends Pad> peer();

    /** Whether it has a peer. */
    public final boolean isLinked() {
        return peer().isPresent();
    }

    /** Ends the link, if there is one. While data flows, do it in {@link SrcPad#whenIdle} or behind a block. */
    public abstract void unlink();

    /** The caps of the stream that crosses this pad now. */
    public final Optional<Caps> caps() {
        return Optional.ofNullable(sticky.caps());
    }

    /** The segment of the stream that crosses this pad now. */
    public final Optional<Segment> segment() {
        return Optional.ofNullable(sticky.segment());
    }

    /** The sticky events on this pad, in the order of replay. */
    public final List<Event> stickyEvents() {
        return sticky.events();
    }

    /** Whether it refuses data, because of a flush or because its element is not started. */
    public final boolean isFlushing() {
        return flushing;
    }

    /** Whether the end of the stream has crossed it. */
    public final boolean hasEnded() {
        return sticky.hasEnded();
    }

    /** Sends an event out to the peer; false if it was refused. */
    public abstract boolean push(Event event);

    /** Hands an event to this pad's element, as if the peer had pushed it; false if it was refused. */
    public abstract boolean send(Event event);

    /** Asks this pad's element, as if the peer had. */
    @SuppressWarnings("unchecked") // Query.answer checks the type where the answer is made.
    public <R> Optional<R> query(Query<R> query) {
        if (query.direction() == (template.isSource() ? Direction.DOWNSTREAM : Direction.UPSTREAM)) {
            return Optional.empty();
        }
        Optional<?> answer = probes.answer(query);
        if (answer.isEmpty()) {
            answer = handleQuery(query);
        }
        if (query instanceof CapsQuery wanted) {
            Caps caps = answer.isPresent() ? (Caps) answer.get() : template.caps();
            caps = caps.isSubsetOf(template.caps()) ? caps : caps.intersectFirst(template.caps());
            answer = Optional.of(
                    caps.isSubsetOf(wanted.filter()) ? caps : wanted.filter().intersectFirst(caps));
        }
        return (Optional<R>) answer;
    }

    /** Asks the peer; empty if there is none. */
    @SuppressWarnings("unchecked") // Query.answer checks the type where the answer is made.
    public final <R> Optional<R> peerQuery(Query<R> query) {
        Optional<R> answer = (Optional<R>) probes.answer(query);
        Pad peer = peer().orElse(null);
        return answer.isPresent() || peer == null ? answer : peer.query(query);
    }

    /** The caps within {@code filter} that this pad can handle now, the preferred first. */
    public final Caps queryCaps(Caps filter) {
        return query(new CapsQuery(filter)).orElse(filter);
    }

    /** The caps within {@code filter} that the peer can handle now; all of them if there is no peer. */
    public final Caps peerCaps(Caps filter) {
        return peerQuery(new CapsQuery(filter)).orElse(filter);
    }

    /** Shows the probe whatever crosses this pad, until the scope is closed. */
    public final Scope addProbe(Probe probe) {
        probes.add(probe);
        return () -> probes.remove(probe);
    }

    /** Holds the stream at this pad until the block is closed. */
    public final PadBlock block() {
        PadBlock block = new PadBlock(this);
        probes.add(block);
        return block;
    }

    /** What is added to the running time of the data that crosses this pad, in nanoseconds. */
    public final long offset() {
        return offset;
    }

    /** Shifts running time from the next buffer on. */
    public final void setOffset(long nanos) {
        offset = nanos;
        sticky.resendSegment();
        peer().ifPresent(peer -> peer.sticky.resendSegment());
    }

    /** Reads {@code element.pad}. */
    @Override
    public final String toString() {
        return parent().map(Element::name).orElse("") + "." + name;
    }

    final Element element() {
        Element current = element;
        if (current == null) {
            throw new FlushingException("the pad " + name + " belongs to no element");
        }
        return current;
    }

    void setElement(@Nullable Element element) {
        this.element = element;
    }

    boolean handleEvent(Event event) throws Exception {
        return element().onEvent(this, event);
    }

    Optional<?> handleQuery(Query<?> query) {
        Element owner = element;
        return owner == null ? Optional.empty() : owner.onQuery(this, query);
    }

    /** Gives the event to the probes and then to the element. */
    final boolean dispatch(Event event) {
        try {
            Event passed = probes.filter(event);
            return passed == null || accept(passed);
        } catch (Exception | Error e) {
            report(e);
            return false;
        }
    }

    boolean accept(Event event) throws Exception {
        return handleEvent(event);
    }

    /** Turns what an element or a probe threw into a flow result, posting it unless it is a flush. */
    final FlowResult report(Throwable failure) {
        Element owner = element;
        if (failure instanceof FlushingException || owner == null) {
            return FlowResult.FLUSHING;
        }
        owner.fail(failure);
        return FlowResult.ERROR;
    }

    /** Applies this pad's offset to an event that crosses it. */
    final Event shifted(Event event, boolean downstream) {
        long shift = downstream ? offset : -offset;
        if (shift == 0) {
            return event;
        }
        Stamp stamp = new Stamp(event.stamp().sequenceNumber(), event.stamp().runningTimeOffset() + shift);
        return event instanceof SegmentEvent old && old.segment().format() == Format.TIME
                ? new SegmentEvent(old.segment().shiftRunningTime(shift), stamp)
                : event.withStamp(stamp);
    }

    final boolean isActive() {
        return active;
    }

    void setActive(boolean active) {
        synchronized (sticky) {
            this.active = active;
            flushing = !active;
        }
        probes.wakeBlocks();
    }

    /** False if the pad is not active, and so stays flushing. */
    final boolean setFlushing(boolean on) {
        synchronized (sticky) {
            flushing = on || !active;
            if (!flushing) {
                sticky.flush();
            }
        }
        probes.wakeBlocks();
        if (on && element instanceof Element owner) {
            Line.of(owner.account()).wakeWaiters();
        }
        return active;
    }

    /** Forgets the stream, once no thread is left in the pad. */
    void reset() {
        sticky.clear();
    }

    static void checkDirection(Event event, Direction way) {
        if (event.direction() != way && event.direction() != Direction.BOTH) {
            throw new IllegalArgumentException(
                    event.getClass().getSimpleName() + " travels " + event.direction() + ", not " + way);
        }
    }
}
