package dev.millrace.base;

import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.Slack;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of buffers, lists and events between two threads, which keeps to the memory budget. One thread at a
 * time may put, and one take; any may call the other methods. The two sides share no lock.
 */
public final class BufferQueue {
    private static final int MOST_EVENTS = 4096;

    private final Element owner;
    private final Waiter producer;
    private final Waiter consumer;
    private final QueueEnd head = new QueueEnd(new QueueCell(null));
    private final QueueEnd tail = new QueueEnd(head.cell);
    private volatile Level limit = new Level(200, 10 << 20, ClockTime.SECOND);
    private volatile Level threshold = Level.NONE;
    private volatile Leak leak = Leak.NO;
    private volatile BooleanSupplier mayOverfill = () -> false;
    private volatile @Nullable Runnable onLeak;
    private volatile boolean flushing = true;
    private volatile @Nullable Slack slack;
    private volatile boolean starved;
    private volatile boolean takerInterrupted;
    private Scope slackListener = () -> {};

    /** What a full queue does with a new buffer. */
    public enum Leak {
        /** Waits for room. */
        NO,
        /** Drops the new buffer. */
        UPSTREAM,
        /** Drops the oldest buffer. */
        DOWNSTREAM
    }

    /** An empty queue with GStreamer's limits, flushing until it is {@linkplain #open() opened}. */
    public BufferQueue(Element owner) {
        this.owner = owner;
        this.producer = new Waiter(new WaitReason(WaitReason.Kind.SPACE, owner, "room"));
        this.consumer = new Waiter(new WaitReason(WaitReason.Kind.DATA, owner, "data"));
    }

    /** The queue is full once any of these is reached. */
    public void setLimit(Level limit) {
        this.limit = limit;
        wake();
    }

    /** Buffers are held back while the queue has less than any of these, unless it is full or an event came last. */
    public void setThreshold(Level threshold) {
        this.threshold = threshold;
        wake();
    }

    /** {@code onLeak} runs on the putting thread for each buffer that is dropped. */
    public void setLeak(Leak leak, Runnable onLeak) {
        this.onLeak = onLeak;
        this.leak = leak;
        wake();
    }

    /** Lets a full queue take more while the condition holds; call {@link #wake()} when it may have changed. */
    public void setMayOverfill(BooleanSupplier condition) {
        mayOverfill = condition;
    }

    /** How much is queued now. */
    public Level level() {
        QueueCell first = head.get();
        QueueCell last = tail.get();
        return new Level(
                Math.max(0, last.buffers - first.buffers),
                Math.max(0, last.bytes - first.bytes),
                Math.max(0, last.time - first.time));
    }

    /** Makes both sides look again at what they wait for. */
    public void wake() {
        producer.wake();
        consumer.wake();
    }

    /** Ends flushing. */
    public synchronized void open() {
        slackListener.close();
        slack = owner.slack().isLimited() ? owner.slack() : null;
        slackListener = owner.slack().addListener(producer::wake);
        flushing = false;
    }

    /** Makes both sides give up, until the queue is opened again. */
    public synchronized void beginFlush() {
        slackListener.close();
        flushing = true;
        wake();
    }

    /** Drops everything or, after a flush, all but the events that survive one. Neither side may be at work. */
    public void clear(boolean keepSticky) {
        List<Event> kept = new ArrayList<>();
        for (Object item = poll(); item != null; item = poll()) {
            if (item instanceof RefCounted data) {
                data.close();
            } else if (keepSticky && item instanceof Event event && event.survivesFlush()) {
                kept.add(event);
            }
        }
        tail.lastTime = Long.MIN_VALUE;
        kept.forEach(event -> append(event, 0, 0, 0, 0));
    }

    /** Takes ownership of a buffer, waiting for room; false if the queue is flushing. */
    public boolean put(Buffer buffer) {
        long size = buffer.size();
        return putData(tail.dropped ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : buffer, 1, size);
    }

    /** Takes ownership of a list, waiting for room; false if the queue is flushing. */
    public boolean put(BufferList list) {
        return putData(list, list.length(), list.totalSize());
    }

    /** Puts an event, or a marker of the owner's, in line; false if the queue is flushing. */
    public boolean putMarker(Object marker) {
        if (marker instanceof SegmentEvent change) {
            tail.segment = change.segment();
        }
        if (tail.cell.events - head.get().events >= MOST_EVENTS) {
            producer.await(tail.cell.buffers, () -> flushing || tail.cell.events - head.get().events < MOST_EVENTS);
        }
        if (!flushing) {
            append(marker, 0, 0, 0, 0);
        }
        return !flushing;
    }

    private boolean putData(RefCounted data, int buffers, long bytes) {
        boolean queued = false;
        try {
            long borrowed = 0;
            while (!flushing && (borrowed = admit(bytes)) < 0) {
                Leak mode = leak;
                if (mode == Leak.UPSTREAM) {
                    tail.dropped = true;
                    Objects.requireNonNull(onLeak).run();
                    return true;
                } else if (mode == Leak.DOWNSTREAM) {
                    dropOldest();
                } else {
                    awaitRoom(bytes);
                }
            }
            if (flushing) {
                giveBack(borrowed);
                return false;
            }
            Buffer newest =
                    data instanceof BufferList list ? (buffers == 0 ? null : list.get(buffers - 1)) : (Buffer) data;
            tail.dropped = false;
            append(data, buffers, bytes, newest == null ? 0 : playingTime(newest), borrowed);
            queued = true;
            return true;
        } finally {
            if (!queued) {
                data.close();
            }
        }
    }

    /** The bytes that were borrowed to let a buffer in, or -1 if it has to wait. */
    private long admit(long bytes) {
        Slack shared = slack;
        if (isFull(tail.seen) || shared != null) {
            tail.seen = head.get();
            if (isFull(tail.seen) && !mayOverfill.getAsBoolean()) {
                return -1;
            }
        }
        if (shared == null || tail.cell.buffers == tail.seen.buffers) {
            return 0;
        }
        starved = !shared.tryTake(bytes);
        return starved ? -1 : bytes;
    }

    private void awaitRoom(long bytes) {
        consumer.wake();
        producer.await(tail.cell.buffers, () -> {
            QueueCell first = head.get();
            Slack shared = slack;
            boolean affordable = shared == null || tail.cell.buffers == first.buffers || shared.has(bytes);
            return flushing || leak != Leak.NO || (affordable && (!isFull(first) || mayOverfill.getAsBoolean()));
        });
    }

    private boolean isFull(QueueCell first) {
        QueueCell last = tail.cell;
        return limit.isReachedBy(last.buffers - first.buffers, last.bytes - first.bytes, last.time - first.time);
    }

    /** How much running time a buffer adds. */
    private long playingTime(Buffer buffer) {
        long start = buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
        if (start == ClockTime.NONE || tail.segment.format() != Format.TIME) {
            tail.shortest = 0;
            return 0;
        }
        long duration = Math.max(0, buffer.duration());
        long end = tail.segment.toSignedRunningTime(tail.segment.rate() > 0 ? start + duration : start);
        long added = tail.lastTime == Long.MIN_VALUE ? duration : Math.max(0, end - tail.lastTime);
        tail.lastTime = end < tail.lastTime - ClockTime.SECOND ? end : Math.max(end, tail.lastTime);
        tail.shortest = Math.min(tail.shortest, duration);
        return added;
    }

    private void append(Object item, int buffers, long bytes, long time, long borrowed) {
        QueueCell last = tail.cell;
        QueueCell cell = new QueueCell(item);
        cell.buffers = last.buffers + buffers;
        cell.bytes = last.bytes + bytes;
        cell.time = last.time + time;
        cell.events = last.events + (buffers == 0 ? 1 : 0);
        cell.borrowed = borrowed;
        tail.cell = cell;
        tail.setRelease(cell);
        last.next = cell;
        consumer.wake();
    }

    private void dropOldest() {
        QueueCell victim;
        head.lock();
        try {
            QueueCell before = head.cell;
            for (victim = before.next; victim != null && !(victim.item instanceof RefCounted); victim = victim.next) {
                before = victim;
            }
            if (victim == null) {
                return;
            }
            for (QueueCell cell = head.cell; cell != null && !cell.equals(victim); cell = cell.next) {
                cell.copyTotals(victim);
            }
            before.next = victim.next;
            if (victim.equals(tail.cell)) {
                tail.cell = before;
                tail.set(before);
            }
            head.dropped = true;
        } finally {
            head.unlock();
        }
        ((RefCounted) Objects.requireNonNull(victim.item)).close();
        giveBack(victim.borrowed);
        Objects.requireNonNull(onLeak).run();
    }

    /**
     * The next buffer, list or marker, which the caller owns; waits for one.
     *
     * @throws FlushingException if the queue is flushing
     */
    public Object take() {
        while (!flushing && !takerInterrupted) {
            Object item = isReady() ? poll() : null;
            if (item != null) {
                return item;
            }
            consumer.await(head.cell.buffers, () -> flushing || takerInterrupted || isReady());
        }
        throw new FlushingException(owner + " is flushing");
    }

    /** While set, taking gives up as in a flush, but putting goes on. */
    void setTakerInterrupted(boolean interrupted) {
        takerInterrupted = interrupted;
        wake();
    }

    private boolean isReady() {
        QueueCell next = head.cell.next;
        Level least = threshold;
        if (next == null || (least.buffers() | least.bytes() | least.time()) == 0) {
            return next != null;
        }
        Level now = level();
        return !(next.item instanceof RefCounted)
                || !(tail.get().item instanceof RefCounted)
                || starved
                || limit.isReachedBy(now.buffers(), now.bytes(), now.time())
                || (now.buffers() >= least.buffers() && now.bytes() >= least.bytes() && now.time() >= least.time());
    }

    private @Nullable Object poll() {
        Object item;
        QueueCell next;
        boolean discont;
        head.lock();
        try {
            next = head.cell.next;
            if (next == null) {
                return null;
            }
            item = next.item;
            next.item = null;
            // A dead cell in the old generation would otherwise keep all its successors alive.
            head.cell.next = null;
            head.cell = next;
            discont = head.dropped && item instanceof Buffer;
            head.dropped &= !discont;
        } finally {
            head.unlock();
        }
        head.set(next);
        giveBack(next.borrowed);
        producer.wake();
        return discont && item instanceof Buffer buffer ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : item;
    }

    private void giveBack(long bytes) {
        if (bytes > 0) {
            Objects.requireNonNull(slack).giveBack(bytes);
        }
    }

    /** Declares the queue, and the buffer in the taker's hands, for the memory plan. */
    public void plan(MemoryPlanner plan, SinkPad pad) {
        Level most = limit;
        long size = plan.bufferSize(pad);
        long shortest = tail.shortest;
        long count = most.buffers() > 0 ? most.buffers() : Long.MAX_VALUE;
        String reason = "max-size-buffers";
        if (most.bytes() > 0 && size > 0 && Math.ceilDiv(most.bytes(), size) + 1 <= count) {
            count = Math.ceilDiv(most.bytes(), size);
            reason = "max-size-bytes";
        }
        if (most.time() > 0 && shortest > 0 && shortest != Long.MAX_VALUE && most.time() / shortest + 1 < count) {
            count = most.time() / shortest + 1;
            reason = "max-size-time";
        }
        if (leak != Leak.NO) {
            // What it holds need not be the newest buffers.
            plan.holds(pad, 0, "leaky");
        }
        if (count == Long.MAX_VALUE) {
            plan.unbounded("max-size-buffers");
        }
        plan.queues(pad, 2, count == Long.MAX_VALUE ? 2 : count + 1, "queue limit " + reason);
    }
}
