package dev.millrace.base;

import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.message.SegmentDoneMessage;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The segment of an element that drives a stream, and the order of steps in a seek. Any thread may request one, which
 * takes the seek lock; the streaming thread then takes it up.
 */
final class Seeker {
    /** Bound by a streaming thread that seeks upstream, where a flush that holds the seek lock may be joining it. */
    static final ScopedValue<BooleanSupplier> ASKER_IS_STOPPING = ScopedValue.newInstance();

    private final Element element;
    private final StreamTask task;
    private final Consumer<Boolean> flushing;
    private final ReentrantLock seekLock = new ReentrantLock();
    private final AtomicReference<@Nullable SeekEvent> pending = new AtomicReference<>();
    private final AtomicLong position = new AtomicLong();
    private volatile Segment segment = Segment.of(Format.TIME);
    private volatile Stamp stamp = Stamp.next();
    private volatile @Nullable Stamp lastRequest;
    private volatile boolean news;
    private volatile boolean unsent;

    Seeker(Element element, StreamTask task, Consumer<Boolean> flushing) {
        this.element = element;
        this.task = task;
        this.flushing = flushing;
    }

    void reset(Segment initial) {
        pending.set(null);
        lastRequest = null;
        stamp = Stamp.next();
        adopt(initial);
        news = true;
        unsent = true;
    }

    void adopt(Segment replacement) {
        segment = replacement;
        position.set(replacement.position());
    }

    /** Adopts a segment that the caller sends itself. */
    void adoptSent(Segment replacement) {
        adopt(replacement);
        unsent = false;
    }

    Segment segment() {
        return segment;
    }

    long position() {
        return position.get();
    }

    long streamPosition() {
        Segment current = segment;
        long reached = Math.max(
                current.start(), current.stop() == ClockTime.NONE ? position() : Math.min(position(), current.stop()));
        return Math.max(0, current.toStreamTime(reached));
    }

    void advanceTo(long reached) {
        position.setRelease(reached);
    }

    boolean request(SeekEvent event, long duration) {
        boolean flush = event.seek().has(SeekFlag.FLUSH);
        if (resolve(event, duration).isEmpty()) {
            return false;
        } else if (!flush) {
            // No lock: a flushing seek that holds it may be waiting for this very thread.
            if (isFirstArrival(event)) {
                post(event);
                task.start();
            }
            return true;
        }
        if (!lockForSeek()) {
            return false;
        }
        try {
            if (isFirstArrival(event)) {
                beginFlush(new FlushStartEvent(event.stamp()));
                post(event);
                endFlush(new FlushStopEvent(true, event.stamp()));
            }
            return true;
        } finally {
            seekLock.unlock();
        }
    }

    @SuppressWarnings("LockNotBeforeTry") // The caller unlocks.
    private boolean lockForSeek() {
        if (!ASKER_IS_STOPPING.isBound()) {
            seekLock.lock();
            return true;
        }
        while (!seekLock.tryLock()) {
            if (ASKER_IS_STOPPING.get().getAsBoolean()) {
                return false;
            }
            Wait.park(new WaitReason(WaitReason.Kind.THREAD, element, "a flush to end"), ClockTime.MILLISECOND);
        }
        return true;
    }

    /** A seek comes once from each sink. */
    private synchronized boolean isFirstArrival(SeekEvent event) {
        Stamp previous = lastRequest;
        lastRequest = event.stamp();
        return previous == null || !previous.isSameAction(event.stamp());
    }

    private void post(SeekEvent event) {
        pending.set(event);
        news = true;
    }

    /** A flush that is no seek: the stream goes on where it is. */
    boolean flush(Event event) {
        seekLock.lock();
        try {
            beginFlush(new FlushStartEvent(event.stamp()));
            if (event instanceof FlushStopEvent stop) {
                endFlush(stop);
            }
            return true;
        } finally {
            seekLock.unlock();
        }
    }

    private void beginFlush(FlushStartEvent event) {
        pushToAll(event);
        flushing.accept(true);
        task.stop();
    }

    private void endFlush(FlushStopEvent event) {
        news = true;
        unsent = true;
        pushToAll(event);
        flushing.accept(false);
        // Shutting down may have overtaken this flush, and must not be undone by it.
        if (!element.srcPads().isEmpty() && element.srcPads().stream().allMatch(Pad::isFlushing)) {
            flushing.accept(true);
        }
        task.start();
    }

    /** Whether the stream has started, flushed or been asked to seek since {@link #takeSeek}. */
    boolean hasNews() {
        return news;
    }

    /** Applies a waiting seek to the segment; false if there was none. */
    boolean takeSeek(long duration) {
        news = false;
        SeekEvent event = pending.getAndSet(null);
        Segment next = event == null ? null : resolve(event, duration).orElse(null);
        if (event == null || next == null) {
            return false;
        }
        adopt(next);
        stamp = new Stamp(event.stamp().sequenceNumber(), 0);
        unsent = true;
        return true;
    }

    private Optional<Segment> resolve(SeekEvent event, long duration) {
        // An estimated duration must not cut the stream short, so it counts only where the seek needs it.
        Seek seek = event.seek();
        boolean needed = seek.rate() < 0
                || seek.start().anchor() == Seek.Anchor.END
                || seek.stop().anchor() == Seek.Anchor.END;
        // Seeks are in stream time, from which the timestamps may be a fixed distance away.
        long origin = Math.max(0, segment.start() - segment.time());
        return moved(segment.withPosition(position()), -origin)
                .withDuration(needed ? duration : ClockTime.NONE)
                .apply(seek)
                .map(next -> next.withDuration(duration).withBase(Math.max(0, next.base())))
                .map(next -> seek.rate() < 0 && next.stop() == ClockTime.NONE && duration >= next.start()
                        ? next.withStop(duration)
                        : next)
                .map(next -> moved(next, origin));
    }

    private static Segment moved(Segment segment, long by) {
        return by == 0
                ? segment
                : segment.withStop(ClockTime.NONE)
                        .withStart(segment.start() + by)
                        .withStop(segment.stop() == ClockTime.NONE ? ClockTime.NONE : segment.stop() + by)
                        .withPosition(Math.max(0, segment.position() + by));
    }

    void sendSegmentIfNew() {
        if (unsent) {
            unsent = false;
            pushToAll(segmentEvent());
        }
    }

    SegmentEvent segmentEvent() {
        return new SegmentEvent(segment, stamp);
    }

    /** Sends the end of the stream or, after a segment seek and unless {@code forGood}, of the segment. */
    void endSegment(boolean forGood) {
        Segment current = segment;
        if (forGood || !current.has(SeekFlag.SEGMENT)) {
            pushToAll(new EosEvent(stamp));
            return;
        }
        long end = current.rate() < 0
                ? current.start()
                : current.stop() == ClockTime.NONE ? position() : Math.min(position(), current.stop());
        pushToAll(new SegmentDoneEvent(current.format(), end, stamp));
        element.post(new SegmentDoneMessage(element, current.format(), end));
    }

    private void pushToAll(Event event) {
        for (SrcPad pad : element.srcPads()) {
            pad.push(event);
        }
    }
}
