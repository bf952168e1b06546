package dev.millrace.memory;

import dev.millrace.internal.waits.Padded;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A handle with explicit owners. Whoever makes or {@linkplain #retain() retains} it must {@linkplain #close() close}
 * it once, or hand it to a method that says it takes ownership. After the last close it is dead for good: any use
 * throws {@link IllegalStateException}.
 *
 * <p>Retaining, closing and reading are thread-safe. Only a {@linkplain #isWritable() writable} handle may be changed.
 */
public abstract class RefCounted implements AutoCloseable {
    private static final VarHandle COUNTS = Padded.field(MethodHandles.lookup(), "counts", long.class);
    private static final long PIN = 1L << 32;

    /** Owners in the low half; in the high half, mappings, which delay disposal without owning. */
    @SuppressWarnings("FieldCanBeFinal") // Changed through COUNTS.
    private long counts = 1;

    private volatile @Nullable Attachments attachments;

    private static final class Attachments {
        final Map<Key<?>, Object> data = new ConcurrentHashMap<>();
        final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    }

    /**
     * Names a piece of user data. Keys are compared by identity.
     *
     * @param <T> the type of the data
     */
    public static final class Key<T> {
        private final Class<T> type;

        /** A key unlike any other, for data of this class. */
        public Key(Class<T> type) {
            this.type = type;
        }
    }

    RefCounted() {
        LeakTracker.track(this);
    }

    /** Adds an owner and returns this handle. */
    public RefCounted retain() {
        change(1);
        return this;
    }

    /**
     * Gives up one ownership.
     *
     * @throws IllegalStateException if the handle is already dead
     */
    @Override
    public final void close() {
        if (change(-1) == 0) {
            destroy();
        }
    }

    /** Whether the caller is the only owner, and so may change it. */
    public boolean isWritable() {
        return (int) (long) COUNTS.getAcquire(this) == 1;
    }

    /** Whether the last owner has closed it. */
    public final boolean isReleased() {
        return (int) (long) COUNTS.getAcquire(this) == 0;
    }

    /** Attaches data to this handle, or removes it for null. Copies do not inherit it. */
    public final <T> void setUserData(Key<T> key, @Nullable T value) {
        if (value == null) {
            attachments().data.remove(key);
        } else {
            attachments().data.put(key, value);
        }
    }

    /** What {@link #setUserData} has attached under this key. */
    public final <T> Optional<T> userData(Key<T> key) {
        return Optional.ofNullable(key.type.cast(attachments().data.get(key)));
    }

    /** Runs once, on the thread that lets go of the last reference. */
    public final void addReleaseListener(Runnable listener) {
        attachments().listeners.add(listener);
    }

    private synchronized Attachments attachments() {
        checkAlive();
        Attachments current = attachments;
        if (current == null) {
            current = new Attachments();
            attachments = current;
        }
        return current;
    }

    abstract void dispose();

    final void pin() {
        change(PIN);
    }

    final void unpin() {
        if ((long) COUNTS.getAndAdd(this, -PIN) == PIN) {
            destroy();
        }
    }

    final void checkAlive() {
        if ((int) counts == 0) {
            throw dead();
        }
    }

    final void checkWritable() {
        if (!isWritable()) {
            checkAlive();
            throw new IllegalStateException("this " + getClass().getSimpleName()
                    + " is shared or read-only; change the result of makeWritable() instead");
        }
    }

    private long change(long delta) {
        long before = counts;
        while ((int) before != 0) {
            long seen = (long) COUNTS.compareAndExchange(this, before, before + delta);
            if (seen == before) {
                return before + delta;
            }
            before = seen;
        }
        throw dead();
    }

    private void destroy() {
        dispose();
        Attachments attached = attachments;
        if (attached != null) {
            attached.listeners.forEach(Runnable::run);
        }
    }

    private IllegalStateException dead() {
        return new IllegalStateException("this " + getClass().getSimpleName()
                + " was already released; call retain() to keep one that you push, close or only borrow");
    }
}
