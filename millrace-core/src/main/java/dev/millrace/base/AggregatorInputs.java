package dev.millrace.base;

import dev.millrace.event.Event;
import dev.millrace.event.Stamp;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockEntry;
import dev.millrace.time.ClockTime;
import dev.millrace.time.ClockWait;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The queues on an {@link Aggregator}'s inputs: who waits for whom, and when their flushes make one flush. Its own lock
 * guards its fields and the pads' queues; it is a leaf, apart from the clock's.
 */
final class AggregatorInputs {
    private static final int MOST_QUEUED = 256;

    private final Aggregator owner;
    private final BooleanSupplier ignoreInactive;
    private final WaitReason forData;
    private final List<AggregatorPad> removed = new ArrayList<>();
    private @Nullable ClockEntry deadline;
    private FlowResult downstream = FlowResult.OK;
    private boolean playing;
    private boolean flushing;
    private int seeks;
    private volatile Stamp stamp = Stamp.next();
    /** How long after its running time an output must be made; NONE unless live. */
    private volatile long liveDelay = ClockTime.NONE;

    /** What the aggregator's thread is to do next. */
    sealed interface Turn {}

    record Handle(AggregatorPad pad, Event event) implements Turn {}

    record Aggregate(boolean timedOut) implements Turn {}

    AggregatorInputs(Aggregator owner, BooleanSupplier ignoreInactive) {
        this.owner = owner;
        this.ignoreInactive = ignoreInactive;
        this.forData = new WaitReason(WaitReason.Kind.DATA, owner, "data on every input");
    }

    /** Of the last flush of the whole stream. */
    Stamp stamp() {
        return stamp;
    }

    boolean isLive() {
        return liveDelay != ClockTime.NONE;
    }

    synchronized void reset() {
        downstream = FlowResult.OK;
        flushing = false;
        liveDelay = ClockTime.NONE;
        owner.inputs().forEach(pad -> pad.flushStarted = false);
    }

    synchronized void setLiveDelay(long delay) {
        liveDelay = delay;
        wake();
    }

    synchronized void setPlaying(boolean playing) {
        this.playing = playing;
        wake();
    }

    /** The aggregator's thread has ended with this result, which upstream then gets too. */
    synchronized void refuseWith(FlowResult result) {
        downstream = flushing ? FlowResult.OK : result;
        wake();
    }

    synchronized void wake() {
        notifyAll();
        if (deadline != null) {
            deadline.unschedule();
        }
    }

    /** The pad's front buffer may be in use, so the aggregator's thread drops that. */
    synchronized void remove(AggregatorPad pad) {
        pad.dropQueued();
        removed.add(pad);
        wake();
    }

    synchronized void clear() {
        removed.addAll(owner.inputs());
        dropRemoved();
    }

    private void dropRemoved() {
        removed.forEach(AggregatorPad::forgetStream);
        removed.clear();
    }

    /** Takes ownership of a buffer, waiting for room. */
    FlowResult put(AggregatorPad pad, Buffer buffer) {
        FlowResult result = FlowResult.ERROR;
        try {
            result = enqueue(pad, buffer);
            return result;
        } finally {
            if (result != FlowResult.OK) {
                buffer.close();
            }
        }
    }

    private synchronized FlowResult enqueue(AggregatorPad pad, Buffer buffer) {
        while (isFull(pad) && !pad.isFlushing() && downstream == FlowResult.OK) {
            Wait.on(this, new WaitReason(WaitReason.Kind.SPACE, pad, "the other inputs to catch up"));
        }
        if (pad.isFlushing() || downstream != FlowResult.OK) {
            return pad.isFlushing() ? FlowResult.FLUSHING : downstream;
        }
        pad.enqueue(buffer);
        wake();
        return FlowResult.OK;
    }

    synchronized void put(AggregatorPad pad, Event event) {
        pad.queue.add(event);
        wake();
    }

    private boolean isFull(AggregatorPad pad) {
        if (pad.queuedBytes >= owner.inputCapacityBytes()) {
            return true;
        }
        return pad.queuedBuffers >= owner.inputCapacity()
                && (pad.queuedTime >= liveDelay || pad.queuedBuffers >= MOST_QUEUED);
    }

    /** The most buffers that can be on an input, the front one included. */
    synchronized int mostHeld(AggregatorPad pad) {
        long each =
                pad.queuedBuffers == 0 ? 10 * ClockTime.MILLISECOND : Math.max(1, pad.queuedTime / pad.queuedBuffers);
        return 1 + (int) Math.max(owner.inputCapacity(), Math.min(MOST_QUEUED, Math.ceilDiv(liveDelay, each)));
    }

    /** Waits at most once, up to the output time {@code due} if there is one; null if something changed meanwhile. */
    @Nullable
    Turn awaitTurn(long due) {
        ClockEntry entry;
        synchronized (this) {
            if (owner.srcPad().isFlushing()) {
                throw new FlushingException(owner + " is flushing");
            } else if (fillHeads() instanceof AggregatorPad pad) {
                return new Handle(pad, (Event) pad.queue.remove());
            } else if (!mustWait()) {
                return new Aggregate(owner.inputs().stream().anyMatch(this::isIgnored));
            }
            Clock clock = owner.clock().orElse(null);
            if (due == ClockTime.NONE || !playing || clock == null) {
                Wait.on(this, forData);
                return null;
            }
            entry = clock.newEntry(owner.baseTime() + due + liveDelay);
            deadline = entry;
        }
        if (entry.await().outcome() == ClockWait.Outcome.UNSCHEDULED) {
            return null;
        }
        owner.inputs().forEach(pad -> pad.missedDeadline = true);
        return new Aggregate(true);
    }

    private boolean mustWait() {
        List<AggregatorPad> awaited =
                owner.inputs().stream().filter(pad -> !isIgnored(pad)).toList();
        return awaited.isEmpty() || awaited.stream().anyMatch(pad -> pad.head == null && !pad.drained);
    }

    private boolean isIgnored(AggregatorPad pad) {
        return ignoreInactive.getAsBoolean() && pad.missedDeadline && !pad.hadData && !pad.drained;
    }

    /** Moves buffers to the front, and gives a pad that has an event there, if any. */
    private @Nullable AggregatorPad fillHeads() {
        dropRemoved();
        for (AggregatorPad pad : owner.inputs()) {
            if (pad.stale) {
                pad.dropHead();
            }
            if (pad.head == null && pad.queue.peek() instanceof Event) {
                return pad;
            } else if (pad.head == null && pad.advance()) {
                notifyAll();
            }
        }
        return null;
    }

    /** While a seek goes upstream, each input flushes in turn; downstream is to see one flush that spans them all. */
    synchronized void setSeeking(boolean begins) {
        seeks += begins ? 1 : -1;
    }

    /** Whether this flushes the whole stream: it does if a seek caused it, or all inputs have one. */
    synchronized boolean beginFlush(AggregatorPad input, Stamp cause) {
        input.flushStarted = true;
        input.stale = true;
        input.dropQueued();
        boolean whole = !flushing && (seeks > 0 || owner.inputs().stream().allMatch(pad -> pad.flushStarted));
        if (whole) {
            flushing = true;
            downstream = FlowResult.OK;
            stamp = cause;
        }
        wake();
        return whole;
    }

    synchronized void endFlush(AggregatorPad input) {
        input.flushStarted = false;
        wake();
    }

    /** True, once, when the last part of a flush of the whole stream has ended. */
    synchronized boolean completesFlush() {
        if (!flushing || seeks > 0 || owner.inputs().stream().anyMatch(pad -> pad.flushStarted)) {
            return false;
        }
        flushing = false;
        return true;
    }
}
