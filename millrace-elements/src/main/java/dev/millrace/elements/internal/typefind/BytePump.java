package dev.millrace.elements.internal.typefind;

import dev.millrace.event.EosEvent;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.query.DurationQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Pulls bytes from an input and pushes them to an output, for a downstream that will not pull by itself. */
final class BytePump {
    static final int BLOCK = 64 << 10;

    private final SinkPad sink;
    private final SrcPad src;
    private final StreamTask task;
    private final ReentrantLock seekLock = new ReentrantLock();
    private final AtomicReference<@Nullable SegmentEvent> pending = new AtomicReference<>();
    private final AtomicReference<@Nullable Stamp> lastSeek = new AtomicReference<>();
    private volatile Segment segment = Segment.of(Format.BYTES);
    private volatile long position;
    private volatile boolean finishing;

    /** {@code task} is the one that calls {@link #step()}. */
    BytePump(SinkPad sink, SrcPad src, StreamTask task) {
        this.sink = sink;
        this.src = src;
        this.task = task;
    }

    void reset() {
        finishing = false;
        lastSeek.set(null);
        pending.set(new SegmentEvent(Segment.of(Format.BYTES)));
    }

    /** Ends the stream at the next step. */
    void finish() {
        finishing = true;
    }

    FlowResult step() {
        SegmentEvent change = pending.getAndSet(null);
        if (change != null) {
            segment = change.segment();
            position = segment.position();
            src.push(change);
        }
        long from = position;
        long size = segment.stop() < 0 ? BLOCK : Math.min(BLOCK, segment.stop() - from);
        Buffer buffer = finishing || size <= 0 ? null : sink.pull(from, (int) size);
        FlowResult result = FlowResult.EOS;
        if (buffer != null) {
            position = from + buffer.size();
            result = src.push(change == null ? buffer : buffer.makeWritable().set(BufferFlag.DISCONT, true));
        }
        if (result == FlowResult.EOS && pending.get() == null) {
            src.push(new EosEvent());
        }
        return result;
    }

    /** Any thread may call it. */
    boolean seek(SeekEvent event) {
        Seek seek = event.seek();
        if (seek.format() != Format.BYTES || seek.rate() < 0) {
            return false;
        }
        long length = sink.peerQuery(new DurationQuery(Format.BYTES)).orElse(-1L);
        Segment next =
                segment.withPosition(position).withDuration(length).apply(seek).orElse(null);
        if (next == null) {
            return false;
        }
        // A seek comes once from each sink.
        if (lastSeek.getAndSet(event.stamp()) instanceof Stamp previous && previous.isSameAction(event.stamp())) {
            return true;
        }
        if (!seek.has(SeekFlag.FLUSH)) {
            pending.set(new SegmentEvent(next, event.stamp()));
            task.start();
            return true;
        }
        // The streaming thread must not wait for a seek that is waiting for it; that seek wins.
        if (!task.isCurrent()) {
            seekLock.lock();
        } else if (!seekLock.tryLock()) {
            return true;
        }
        try {
            src.push(new FlushStartEvent(event.stamp()));
            task.stop();
            pending.set(new SegmentEvent(next, event.stamp()));
            src.push(new FlushStopEvent(true, event.stamp()));
            task.start();
            return true;
        } finally {
            seekLock.unlock();
        }
    }
}
