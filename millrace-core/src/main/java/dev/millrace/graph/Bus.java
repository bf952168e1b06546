package dev.millrace.graph;

import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.Message;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Brings a pipeline's messages to the application in three independent ways: polling, listeners and synchronous
 * handlers. Thread-safe. It keeps the newest 4096 messages for polling, and never drops an error or an end of stream
 * in favour of something else.
 */
public final class Bus {
    private static final int CAPACITY = 4096;

    private final List<Predicate<Message>> handlers = new CopyOnWriteArrayList<>();
    private final List<Consumer<Message>> listeners = new CopyOnWriteArrayList<>();
    private final WaitReason forMessage = new WaitReason(WaitReason.Kind.EXTERNAL, "the bus", "a message");
    // Guarded by this.
    private final Deque<Message> unpolled = new ArrayDeque<>();
    private final Deque<Message> undelivered = new ArrayDeque<>();
    private boolean delivering;

    Bus() {}

    /** Takes the oldest message, waiting for one up to the timeout. */
    public Optional<Message> poll(Duration timeout) {
        return poll(Message.class, timeout);
    }

    /** Takes the oldest message of a type, waiting for one up to the timeout. Other messages stay. */
    public synchronized <M extends Message> Optional<M> poll(Class<M> type, Duration timeout) {
        Wait.until(this, forMessage, timeout, () -> unpolled.stream().anyMatch(type::isInstance));
        return Optional.ofNullable(removeFirst(unpolled, type::isInstance)).map(type::cast);
    }

    /** Hears later messages in order, on a thread of the bus, where it may do anything to the pipeline. */
    public Scope addListener(Consumer<Message> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /**
     * Sees each message on the thread that posts it, often a streaming thread, which waits meanwhile. Returning false
     * keeps the message from later handlers, listeners and polling.
     */
    public Scope addSyncHandler(Predicate<Message> handler) {
        handlers.add(handler);
        return () -> handlers.remove(handler);
    }

    void post(Message message) {
        for (Predicate<Message> handler : handlers) {
            if (!passes(handler, message)) {
                return;
            }
        }
        synchronized (this) {
            enqueue(unpolled, message);
            notifyAll();
            if (!listeners.isEmpty()) {
                enqueue(undelivered, message);
                if (!delivering) {
                    delivering = true;
                    Thread.ofPlatform().daemon().name("millrace-bus").start(this::deliver);
                }
            }
        }
    }

    private void deliver() {
        for (Message message = nextToDeliver(); message != null; message = nextToDeliver()) {
            for (Consumer<Message> listener : listeners) {
                passes(
                        heard -> {
                            listener.accept(heard);
                            return true;
                        },
                        message);
            }
        }
    }

    /** Lingers a little, so that a stream of messages does not start a thread for each. */
    private synchronized @Nullable Message nextToDeliver() {
        Thread.interrupted();
        delivering = Wait.until(this, forMessage, Duration.ofMillis(200), () -> !undelivered.isEmpty());
        return undelivered.poll();
    }

    private static boolean passes(Predicate<Message> handler, Message message) {
        try {
            return handler.test(message);
        } catch (RuntimeException | AssertionError e) {
            System.getLogger("dev.millrace").log(System.Logger.Level.WARNING, "a bus listener failed on " + message, e);
            return true;
        }
    }

    private static void enqueue(Deque<Message> queue, Message message) {
        queue.addLast(message);
        if (queue.size() > CAPACITY
                && removeFirst(queue, old -> !(old instanceof ErrorMessage || old instanceof EosMessage)) == null) {
            queue.removeLast();
        }
    }

    private static @Nullable Message removeFirst(Deque<Message> queue, Predicate<Message> wanted) {
        for (Iterator<Message> all = queue.iterator(); all.hasNext(); ) {
            Message message = all.next();
            if (wanted.test(message)) {
                all.remove();
                return message;
            }
        }
        return null;
    }
}
