package dev.millrace.elements.internal.app;

import dev.millrace.base.Level;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the application has pushed into an appsrc and the stream has not yet taken. Its own lock is a leaf. */
public final class Feed {
    private static final int MOST_EVENTS = 4096;

    private final Element owner;
    private final Supplier<Optional<PipelineException>> failure;
    private final Runnable onDrop;
    private final Startup startup;
    private final WaitReason forRoom;
    private final WaitReason forApplication;
    private final Deque<Item> items = new ArrayDeque<>();
    private final Holding holding = new Holding();
    private final Capacity capacity = new Capacity();
    private Level limit = Level.NONE;
    private Leak leak = Leak.NONE;
    private Caps caps = Caps.ANY;
    private int events;
    private boolean begun;
    private boolean ended;
    private boolean unwanted;
    private boolean stopped;
    private boolean droppedNewest;
    private boolean droppedOldest;
    private long flushes;

    /** What a full queue does with a new buffer. */
    public enum Leak {
        NONE,
        UPSTREAM,
        DOWNSTREAM
    }

    /**
     * One step of the stream.
     *
     * @param content a buffer, a list, an event, or the exception that ends the stream
     * @param caps the caps that go with it; ANY if there are none
     * @param afterGap whether data was dropped just before it
     */
    public record Item(Object content, Caps caps, boolean afterGap) {
        void release() {
            if (content instanceof RefCounted data) {
                data.close();
            }
        }
    }

    /** Neither {@code failure}, which gives the pipeline's first error, nor {@code onDrop} may take a lock. */
    public Feed(Element owner, Supplier<Optional<PipelineException>> failure, Runnable onDrop) {
        this.owner = owner;
        this.failure = failure;
        this.onDrop = onDrop;
        this.startup = new Startup(owner);
        this.forRoom = new WaitReason(WaitReason.Kind.SPACE, owner, "room");
        this.forApplication = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "the application to push");
    }

    public synchronized void configure(Level limit, Leak leak, Caps caps) {
        this.limit = limit;
        this.leak = leak;
        this.caps = caps;
        notifyAll();
    }

    public synchronized Level level() {
        return holding.level();
    }

    public Capacity capacity() {
        return capacity;
    }

    /** Whether a buffer would go in at once, with nothing dropped. */
    public synchronized boolean hasRoom() {
        return !holding.reaches(limit);
    }

    /** Whether nothing that is pushed will be used any more. */
    public synchronized boolean isClosed() {
        return ended || unwanted || stopped || failure.get().isPresent();
    }

    /** Waits until a push would not; false on timeout. */
    public synchronized boolean awaitRoom(Duration timeout) {
        return startup.await(this, forRoom, timeout, () -> hasRoom() || leak != Leak.NONE || isClosed());
    }

    /**
     * Takes ownership of a buffer or a list, also when this throws; false if the stream wants no more. {@code own} are
     * its caps, or ANY for the configured ones.
     */
    public boolean put(RefCounted data, Caps own, Duration timeout) {
        List<Item> surplus = new ArrayList<>(List.of(new Item(data, own, false)));
        try {
            synchronized (this) {
                long flushesBefore = flushes;
                boolean room = awaitRoom(timeout);
                Startup.rethrow(failure.get());
                if (isClosed()) {
                    return false;
                } else if (!room) {
                    throw new IllegalStateException(
                            owner + " is full; call awaitRoom() first, or set block=true or leaky-type");
                } else if (flushes != flushesBefore) {
                    // It belongs before the flush.
                    return true;
                } else if (leak == Leak.UPSTREAM && !hasRoom()) {
                    droppedNewest = true;
                    onDrop.run();
                    return true;
                }
                while (!hasRoom()) {
                    surplus.add(dropOldest());
                }
                eachBuffer(data, holding::add);
                eachBuffer(data, capacity::observe);
                items.add(new Item(data, own.isAny() ? caps : own, droppedNewest));
                surplus.removeFirst();
                droppedNewest = false;
                notifyAll();
                return true;
            }
        } finally {
            surplus.forEach(Item::release);
        }
    }

    /** Puts an event in line; false if the stream wants no more, or thousands are waiting already. */
    public synchronized boolean put(Event event) {
        if (isClosed() || events >= MOST_EVENTS) {
            return false;
        }
        events++;
        items.add(new Item(event, caps, false));
        notifyAll();
        return true;
    }

    /** Ends the stream after what is queued, with an error if there is a {@code cause}. */
    public synchronized void end(@Nullable PipelineException cause) {
        if (cause != null && !isClosed()) {
            items.add(new Item(cause, caps, false));
        }
        ended = !stopped;
        notifyAll();
    }

    /** Whether {@link #take} would have to wait. */
    public synchronized boolean isStarved() {
        return !ended && (items.isEmpty() || (!begun && events == items.size() && caps.isAny()));
    }

    /** The next item, which the caller owns, or null at the end. Events wait until it is clear what the caps are. */
    public synchronized @Nullable Item take(BooleanSupplier interrupted) {
        while (isStarved() && !interrupted.getAsBoolean()) {
            Wait.on(this, forApplication);
        }
        if (interrupted.getAsBoolean()) {
            throw new FlushingException(owner + " is flushing");
        }
        Item item = items.pollFirst();
        if (item == null) {
            return null;
        }
        notifyAll();
        boolean first = !begun;
        begun = true;
        if (item.content instanceof Event) {
            events--;
            return first && item.caps.isAny() ? new Item(item.content, firstCaps(), false) : item;
        }
        eachBuffer(item.content, holding::remove);
        boolean afterGap = item.afterGap || droppedOldest;
        droppedOldest = false;
        return new Item(item.content, item.caps, afterGap);
    }

    /** The next buffer with its caps, retained for the caller and left in the queue; null if there is none. */
    public synchronized @Nullable Item peekBuffer() {
        for (Item item : items) {
            Object first = (item.content instanceof BufferList list && list.length() > 0) ? list.get(0) : item.content;
            if (first instanceof Buffer buffer) {
                return new Item(buffer.retain(), item.caps, false);
            }
        }
        return null;
    }

    private Caps firstCaps() {
        return items.stream()
                .filter(item -> item.content instanceof RefCounted || !item.caps.isAny())
                .map(Item::caps)
                .findFirst()
                .orElse(caps);
    }

    /** A run begins, with whatever was pushed ahead of it. */
    public synchronized void start() {
        stopped = false;
        begun = false;
        startup.begin();
    }

    /** Downstream wants no more. */
    public synchronized void refuse() {
        unwanted = true;
        notifyAll();
    }

    /** Drops everything; pushes are then taken again, unless {@code stop}. */
    public void clear(boolean stop) {
        List<Item> dropped;
        synchronized (this) {
            dropped = List.copyOf(items);
            items.clear();
            holding.clear();
            events = 0;
            flushes++;
            ended = false;
            unwanted = false;
            droppedNewest = false;
            droppedOldest = false;
            stopped |= stop;
            notifyAll();
        }
        dropped.forEach(Item::release);
    }

    /** Makes waiting threads look again. */
    public synchronized void wake() {
        notifyAll();
    }

    private Item dropOldest() {
        for (Iterator<Item> all = items.iterator(); ; ) {
            Item item = all.next();
            if (item.content instanceof RefCounted) {
                all.remove();
                eachBuffer(item.content, holding::remove);
                droppedOldest = true;
                onDrop.run();
                return item;
            }
        }
    }

    private static void eachBuffer(Object content, Consumer<Buffer> action) {
        if (content instanceof BufferList list) {
            list.forEach(action);
        } else if (content instanceof Buffer buffer) {
            action.accept(buffer);
        }
    }
}
