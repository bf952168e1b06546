package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** An element's output. */
public class SrcPad extends Pad {
    private final AtomicReference<@Nullable Link> link = new AtomicReference<>();
    private final AtomicBoolean reconfigure = new AtomicBoolean();
    /** Held during an action of {@link #whenIdle}, so that no push finds the link half changed. */
    private final RecordedLock relinking = new RecordedLock(this, "its link to be changed");
    /** The peer that has had a flush-start and is owed the flush-stop, even if it is unlinked meanwhile. */
    private final AtomicReference<@Nullable SinkPad> flushedPeer = new AtomicReference<>();

    volatile @Nullable Meter meter;

    /** Compared by identity: a new one, even to the same peer, replays the sticky events. */
    private static final class Link {
        final SinkPad peer;

        Link(SinkPad peer) {
            this.peer = peer;
        }
    }

    /** An output of a source template, for {@link Element#addPad}. */
    public SrcPad(String name, PadTemplate template) {
        super(name, template, true);
    }

    @Override
    public final Optional<SinkPad> peer() {
        Link current = link.get();
        return current == null ? Optional.empty() : Optional.of(current.peer);
    }

    /** Whether both pads are free and have caps in common. */
    public final boolean canLink(SinkPad sink) {
        return !isLinked() && !sink.isLinked() && !sink.queryCaps(offer()).isEmpty();
    }

    final Caps offer() {
        return caps().orElseGet(() -> queryCaps(Caps.ANY));
    }

    /**
     * Links to an input, which may lie in any bin of the same pipeline. Sticky events are replayed before the next
     * data.
     *
     * @throws PipelineException if either pad is taken, or they have no caps in common
     */
    public final void link(SinkPad sink) {
        if (!isLinked() && !sink.isLinked()) {
            Linker.checkNoLoop(this, sink);
            if (!canLink(sink)) {
                throw new PipelineException(Mismatch.explain(this, sink, offer()));
            }
        }
        linkUnchecked(sink);
    }

    final void linkUnchecked(SinkPad sink) {
        synchronized (sink.sticky) {
            if (sink.isLinked() || !link.compareAndSet(null, new Link(sink))) {
                Pad taken = isLinked() ? this : sink;
                throw new PipelineException("cannot link " + this + " to " + sink + ": " + taken
                        + " is already linked; use a "
                        + (isLinked() ? "tee to feed several elements" : "funnel, mixer or muxer to join streams"));
            }
            sink.peer = this;
        }
        if (isActive()) {
            send(new ReconfigureEvent());
        }
    }

    @Override
    public final void unlink() {
        Link old = link.getAndSet(null);
        if (old != null) {
            synchronized (old.peer.sticky) {
                old.peer.peer = null;
            }
            endAbandonedFlush();
        }
    }

    /**
     * Runs an action while nothing crosses the link, so that it can safely be changed: at once, or else on the
     * streaming thread when the current push returns. A paused sink does not return.
     */
    public final CompletableFuture<@Nullable Void> whenIdle(Runnable action) {
        SinkPad peer = peer().orElse(null);
        return CompletableFuture.<@Nullable Void>supplyAsync(
                () -> {
                    relinking.lock();
                    try {
                        action.run();
                    } finally {
                        relinking.unlock();
                    }
                    return null;
                },
                peer == null ? Runnable::run : peer.streamLock::runWhenFree);
    }

    /** Pushes a buffer downstream and takes ownership of it, whatever the result. */
    public final FlowResult push(Buffer buffer) {
        if (buffer.isReleased()) {
            throw new IllegalStateException(
                    "the buffer pushed on " + this + " was already released; retain() one that you only borrow");
        }
        if (!probes.any() && meter == null) {
            return deliver(buffer);
        }
        try {
            Buffer passed = probes.filter(buffer);
            if (passed != null && meter instanceof Meter counter) {
                counter.countOut(1, passed.size());
            }
            return passed == null ? FlowResult.OK : deliver(passed);
        } catch (RuntimeException e) {
            return report(e);
        }
    }

    /** Pushes a list downstream in one call and takes ownership of it, whatever the result. */
    public final FlowResult push(BufferList list) {
        if (probes.any()) {
            return SinkPad.oneByOne(list, this::push);
        }
        if (meter instanceof Meter counter) {
            counter.countOut(list.length(), list.totalSize());
        }
        return deliver(list);
    }

    /** The link, once a change that has taken it away is complete. */
    private @Nullable Link settledLink() {
        Link current = link.get();
        if (current != null) {
            return current;
        }
        relinking.lock();
        try {
            return link.get();
        } finally {
            relinking.unlock();
        }
    }

    private FlowResult deliver(RefCounted data) {
        FlowResult result;
        while (true) {
            Link current = settledLink();
            if (isFlushing() || hasEnded() || current == null) {
                result = isFlushing() ? FlowResult.FLUSHING : hasEnded() ? FlowResult.EOS : FlowResult.NOT_LINKED;
                break;
            }
            SinkPad peer = current.peer;
            peer.streamLock.lock();
            try {
                if (!current.equals(link.get())) {
                    continue;
                }
                result = sticky.isUpToDate(current) ? FlowResult.OK : sendSticky(current, true);
                if (result != FlowResult.OK) {
                    break;
                }
                return data instanceof Buffer buffer ? peer.receive(buffer) : peer.receive((BufferList) data);
            } finally {
                peer.streamLock.unlock();
            }
        }
        data.close();
        return result;
    }

    /**
     * {@inheritDoc} A sticky event is kept for later links, and those that must follow the caps wait for the caps or
     * for the first data.
     */
    @Override
    public final boolean push(Event event) {
        checkDirection(event, Direction.DOWNSTREAM);
        boolean flush = event instanceof FlushStartEvent || event instanceof FlushStopEvent;
        if (flush ? !setFlushing(event instanceof FlushStartEvent) : isFlushing()) {
            if (isActive() && event.survivesFlush()) {
                sticky.store(event);
            }
            return false;
        }
        Event passed;
        try {
            passed = probes.filter(event);
        } catch (RuntimeException e) {
            report(e);
            return false;
        }
        if (passed == null) {
            return true;
        } else if (flush) {
            return pushFlush(passed);
        } else if (!passed.isSerialized()) {
            return peer().filter(peer -> peer.send(shifted(passed, true))).isPresent();
        }
        return (!hasEnded() || passed instanceof StreamStartEvent) && pushSerialized(passed);
    }

    private boolean pushSerialized(Event event) {
        boolean sticks = event.stickyKey().isPresent();
        if (sticks) {
            sticky.store(event);
        }
        boolean needsDelivery = !sticks || event instanceof EosEvent;
        for (Link current = settledLink(); current != null; current = settledLink()) {
            current.peer.streamLock.lock();
            try {
                if (current.equals(link.get())) {
                    FlowResult result = sendSticky(current, needsDelivery);
                    // What survives a flush waits here, so a peer that is flushing has not refused it.
                    return result == FlowResult.OK
                            ? sticks || current.peer.send(shifted(event, true))
                            : result == FlowResult.FLUSHING && event.survivesFlush();
                }
            } finally {
                current.peer.streamLock.unlock();
            }
        }
        if (event instanceof EosEvent && isDeadEnd()) {
            report(new PipelineException(notLinked(toString())));
        }
        return !needsDelivery;
    }

    /** With no sink to post the end, the application would wait for ever. */
    private boolean isDeadEnd() {
        return template().presence() == PadTemplate.Presence.ALWAYS
                && parent().flatMap(Element::parent).orElse(null) instanceof Pipeline top
                && !top.isSink()
                && top.failure().isEmpty();
    }

    static String notLinked(String pad) {
        return pad + " is not linked, so its data has nowhere to go; link it to a sink, or to fakesink to discard it";
    }

    private boolean pushFlush(Event event) {
        Link current = event instanceof FlushStopEvent ? settledLink() : link.get();
        if (event instanceof FlushStopEvent) {
            SinkPad owed = flushedPeer.getAndSet(null);
            if (owed != null && (current == null || !owed.equals(current.peer))) {
                owed.send(event);
            }
            return current != null && current.peer.send(event);
        }
        boolean accepted = current != null && current.peer.send(event);
        if (current != null) {
            flushedPeer.set(current.peer);
            if (!peer().equals(Optional.of(current.peer))) {
                endAbandonedFlush();
            }
        }
        return accepted;
    }

    private void endAbandonedFlush() {
        SinkPad owed = flushedPeer.getAndSet(null);
        if (owed != null) {
            owed.send(new FlushStopEvent(false));
        }
    }

    /** Brings the peer up to date; {@code dataFollows} when it is too late for caps to come or to change. */
    private FlowResult sendSticky(Link current, boolean dataFollows) {
        SinkPad peer = current.peer;
        for (StickyEvents.Entry entry = sticky.nextFor(current); entry != null; entry = sticky.nextFor(current)) {
            if (!dataFollows && sticky.caps() == null && !(entry.event instanceof StreamStartEvent)) {
                break;
            }
            // A peer that starts just now refuses the event, and then no longer looks flushing.
            boolean wasFlushing = peer.isFlushing();
            if (!peer.send(shifted(entry.event, true))) {
                if (wasFlushing || peer.isFlushing() || isFlushing()) {
                    return FlowResult.FLUSHING;
                } else if (entry.event instanceof CapsEvent refused) {
                    return peer.hasEnded() ? FlowResult.EOS : refuse(peer, refused.caps(), dataFollows);
                }
            }
            entry.sentAlong = current;
        }
        return FlowResult.OK;
    }

    private FlowResult refuse(SinkPad peer, Caps caps, boolean fatal) {
        if (fatal
                && parent().filter(element -> element.pipelineFailure().isEmpty())
                        .isPresent()) {
            report(new PipelineException(Mismatch.explain(this, peer, caps)));
        }
        return FlowResult.NOT_NEGOTIATED;
    }

    @Override
    public final boolean send(Event event) {
        checkDirection(event, Direction.UPSTREAM);
        if (event instanceof ReconfigureEvent) {
            reconfigure.set(true);
        }
        return isActive() && dispatch(shifted(event, false));
    }

    /** Whether downstream has asked for a new negotiation since the last call. */
    public final boolean takeReconfigure() {
        return reconfigure.get() && reconfigure.getAndSet(false);
    }

    /** The exception to throw when downstream takes none of {@code offered}; it says why, and what would bridge it. */
    public final PipelineException negotiationFailure(Caps offered) {
        return new PipelineException(
                peer().map(peer -> Mismatch.explain(this, peer, offered)).orElse(this + " has no caps to offer"));
    }

    /**
     * Offers downstream to pull ranges through {@link Element#onPull}; call it in {@link Element#onStarted()} or
     * later. If this returns true downstream drives the stream, and nothing is to be pushed.
     */
    public final boolean offerPull() {
        return peer().filter(peer -> !peer.isFlushing() && peer.handlePullOffer())
                .isPresent();
    }

    final @Nullable Buffer serve(long offset, int size) {
        if (isFlushing()) {
            throw new FlushingException(this + " is flushing");
        }
        try (Scope _ = Meter.measure(meter, 0, 0)) {
            Buffer buffer = handlePull(offset, size);
            if (buffer != null && meter instanceof Meter counter) {
                counter.countOut(1, buffer.size());
            }
            return buffer == null ? null : probes.filter(buffer);
        } catch (Exception e) {
            report(e);
            throw new FlushingException(this + " has stopped");
        }
    }

    @Nullable
    Buffer handlePull(long offset, int size) throws Exception {
        return element().onPull(this, offset, size);
    }

    final void replayStickyEvents() {
        link.updateAndGet(old -> old == null ? null : new Link(old.peer));
        reconfigure.set(true);
    }

    @Override
    void reset() {
        super.reset();
        flushedPeer.set(null);
    }
}
