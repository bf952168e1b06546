package dev.millrace.graph;

import dev.millrace.event.CapsEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An element's input. Its stream lock lets one buffer, serialised event or serialised query in at a time. */
public class SinkPad extends Pad {
    final RecordedLock streamLock = new RecordedLock(this, "another thread to leave the pad");
    volatile @Nullable SrcPad peer;
    volatile @Nullable Meter meter;

    /** An input of a sink template, for {@link Element#addPad}. */
    public SinkPad(String name, PadTemplate template) {
        super(name, template, false);
    }

    @Override
    public final Optional<SrcPad> peer() {
        return Optional.ofNullable(peer);
    }

    @Override
    public final void unlink() {
        peer().ifPresent(SrcPad::unlink);
    }

    /**
     * Pulls a range of bytes from upstream, after {@link Element#onPullOffered} has taken the offer. The caller owns
     * the buffer, which is shorter than asked only at the end of the data, and null past it.
     *
     * @throws FlushingException if the stream is stopping, or upstream has failed and posted its error
     */
    public final @Nullable Buffer pull(long offset, int size) {
        SrcPad source = peer;
        if (source == null || isFlushing()) {
            throw new FlushingException(this + " is flushing");
        }
        Buffer buffer = source.serve(offset, size);
        if (buffer != null && meter instanceof Meter counter) {
            counter.countIn(1, buffer.size());
        }
        return buffer == null ? null : probes.filter(buffer);
    }

    /** The file or address that feeds this pad, in quotes, or "the input"; for messages. */
    public final String describeOrigin() {
        return peerQuery(new UriQuery()).map(location -> "\"" + location + "\"").orElse("the input");
    }

    @Override
    public final boolean push(Event event) {
        checkDirection(event, Direction.UPSTREAM);
        Event passed = probes.filter(shifted(event, false));
        SrcPad source = peer;
        return passed == null || (source != null && source.send(passed));
    }

    @Override
    public final boolean send(Event event) {
        checkDirection(event, Direction.DOWNSTREAM);
        if (event instanceof FlushStartEvent) {
            return setFlushing(true) && dispatch(event);
        } else if (event instanceof FlushStopEvent && !isFlushing()) {
            // A pad that was linked in the middle of a flush has missed its start.
            send(new FlushStartEvent(event.stamp()));
        } else if (!event.isSerialized()) {
            return !isFlushing() && dispatch(event);
        }
        streamLock.lock();
        try {
            if (event instanceof FlushStopEvent) {
                return endFlush(event);
            }
            return !isFlushing()
                    && (!hasEnded() || event instanceof StreamStartEvent)
                    && dispatch(shifted(event, true));
        } finally {
            streamLock.unlock();
        }
    }

    private boolean endFlush(Event event) {
        if (!setFlushing(false)) {
            return false;
        }
        boolean taken = dispatch(event);
        if (element instanceof Element owner) {
            owner.lifecycle.unblockAgainIfStopping();
        }
        return taken;
    }

    @Override
    final boolean accept(Event event) throws Exception {
        if (event instanceof FlushStopEvent || event instanceof StreamStartEvent) {
            element().clearEnded();
        }
        if (event instanceof CapsEvent change) {
            if (change.caps().equals(sticky.caps())) {
                return true;
            } else if (!query(new AcceptCapsQuery(change.caps())).orElse(false) || !handleEvent(event)) {
                return false;
            }
            sticky.store(event);
            for (SrcPad output : element().srcPads()) {
                // One that was requested while the caps went by has missed them.
                if (output.caps().isEmpty()) {
                    element().pads.catchUp(output);
                }
            }
            element().capsChanged(this, change.caps());
            return true;
        }
        if (event.stickyKey().isPresent()) {
            sticky.store(event);
        }
        return handleEvent(event);
    }

    @Override
    public final <R> Optional<R> query(Query<R> query) {
        if (!query.isSerialized()) {
            return super.query(query);
        }
        streamLock.lock();
        try {
            return isFlushing() ? Optional.empty() : super.query(query);
        } finally {
            streamLock.unlock();
        }
    }

    /** Takes a buffer; the caller holds the stream lock. */
    final FlowResult receive(Buffer buffer) {
        if (isFlushing() || hasEnded()) {
            buffer.close();
            return isFlushing() ? FlowResult.FLUSHING : FlowResult.EOS;
        }
        try {
            return meter == null && !probes.any() ? handleBuffer(buffer) : receiveWatched(buffer);
        } catch (Exception | Error e) {
            return report(e);
        }
    }

    private FlowResult receiveWatched(Buffer buffer) throws Exception {
        Buffer passed = probes.filter(buffer);
        if (passed == null) {
            return FlowResult.OK;
        }
        try (Scope _ = Meter.measure(meter, 1, passed.size())) {
            return handleBuffer(passed);
        } finally {
            if (meter instanceof Meter counter) {
                counter.sampleFill(this);
            }
        }
    }

    /** Takes a list; the caller holds the stream lock. */
    final FlowResult receive(BufferList list) {
        if (isFlushing() || hasEnded() || probes.any()) {
            return oneByOne(list, this::receive);
        }
        try (Scope _ = meter == null ? null : Meter.measure(meter, list.length(), list.totalSize())) {
            return handleList(list);
        } catch (Exception | Error e) {
            return report(e);
        }
    }

    interface Taker<X extends Exception> {
        FlowResult take(Buffer buffer) throws X;
    }

    /** Takes a list and hands its buffers over for as long as they are welcome. */
    static <X extends Exception> FlowResult oneByOne(BufferList list, Taker<X> taker) throws X {
        try (BufferList own = list.makeWritable()) {
            FlowResult result = FlowResult.OK;
            while (result == FlowResult.OK && own.length() > 0) {
                result = taker.take(own.take(0));
            }
            return result;
        }
    }

    FlowResult handleBuffer(Buffer buffer) throws Exception {
        Element owner = element;
        if (owner == null) {
            buffer.close();
            return FlowResult.FLUSHING;
        }
        return owner.onBuffer(this, buffer);
    }

    FlowResult handleList(BufferList list) throws Exception {
        return element().onBufferList(this, list);
    }

    boolean handlePullOffer() {
        return element().onPullOffered(this);
    }

    @Override
    void setActive(boolean active) {
        super.setActive(active);
        if (active) {
            peer().ifPresent(SrcPad::replayStickyEvents);
        }
    }

    @Override
    void reset() {
        boolean locked = streamLock.lockUnlessInAction();
        try {
            super.reset();
        } finally {
            if (locked) {
                streamLock.unlock();
            }
        }
    }
}
