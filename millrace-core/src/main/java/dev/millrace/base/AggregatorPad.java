package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An input of an {@link Aggregator}, with its short queue. Subclass it for pad properties. Its own methods are for the
 * aggregator's thread; {@link #caps()} and {@link #segment()} tell what arrived last, which may still be queued.
 */
public class AggregatorPad extends SinkPad {
    // Guarded by the lock of AggregatorInputs.
    final Deque<Object> queue = new ArrayDeque<>();
    int queuedBuffers;
    long queuedBytes;
    long queuedTime;
    boolean flushStarted;
    boolean stale;
    // Used on the aggregator's thread.
    @Nullable
    Buffer head;

    @Nullable
    Caps inputCaps;

    Segment inputSegment = Segment.of(Format.TIME);
    boolean drained;
    boolean hadData;
    boolean missedDeadline;

    /** An input of a sink template; see {@link Aggregator#createPad}. */
    public AggregatorPad(String name, PadTemplate template) {
        super(name, template);
    }

    /** Borrows the next buffer, or gives null if there is none. A gap is an empty buffer with the gap flag. */
    public final @Nullable Buffer peek() {
        return head;
    }

    /** Takes the next buffer, which the caller then owns; its successor is there in the next round. */
    public final Buffer take() {
        Buffer taken = Objects.requireNonNull(head, "no buffer is waiting; peek() first");
        head = null;
        return taken;
    }

    /** Whether its stream has ended and all its buffers are taken. */
    public final boolean isDrained() {
        return drained;
    }

    /** The caps of the next buffer. */
    public final Optional<Caps> inputCaps() {
        return Optional.ofNullable(inputCaps);
    }

    /** The segment of the next buffer. */
    public final Segment inputSegment() {
        return inputSegment;
    }

    final void enqueue(Buffer buffer) {
        queuedBuffers++;
        queuedBytes += buffer.size();
        queuedTime += Math.max(0, buffer.duration());
        queue.add(buffer);
    }

    /** Moves a buffer that is first in the queue to the front; false if the queue is empty. */
    final boolean advance() {
        if (!(queue.poll() instanceof Buffer buffer)) {
            return false;
        }
        head = buffer;
        hadData = true;
        queuedBuffers--;
        queuedBytes -= buffer.size();
        queuedTime -= Math.max(0, buffer.duration());
        return true;
    }

    final void forgetStream() {
        dropQueued();
        queue.clear();
        dropHead();
        inputCaps = null;
        hadData = false;
        missedDeadline = false;
    }

    /** Drops what is queued, apart from events that survive a flush. */
    final void dropQueued() {
        queue.removeIf(item -> {
            if (item instanceof Buffer buffer) {
                buffer.close();
            }
            return !(item instanceof Event event && event.survivesFlush());
        });
        queuedBuffers = 0;
        queuedBytes = 0;
        queuedTime = 0;
    }

    final void dropHead() {
        if (head != null) {
            take().close();
        }
        drained = false;
        stale = false;
    }
}
