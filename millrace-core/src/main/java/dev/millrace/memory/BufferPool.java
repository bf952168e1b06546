package dev.millrace.memory;

import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reuses the bytes of buffers of one size. Each {@link #acquire()} gives a fresh handle with clean metadata; the bytes
 * come back when the last reference to them goes, so memory that a user swapped in never enters the pool.
 *
 * <p>Thread-safe. Its own lock guards its state and is never held while memory is allocated or freed.
 */
public class BufferPool implements AutoCloseable {
    private final Deque<Slot> idle = new ArrayDeque<>();
    private PoolConfig config;
    private @Nullable Activation activation;
    private boolean flushing;
    private int waiting;

    /** One period of being active. Slots of an earlier one are freed when they return. */
    private final class Activation {
        final PoolConfig config;
        final Account account;
        final Scope reclaimer;
        int slots;

        Activation(PoolConfig config, Account account) {
            this.config = config;
            this.account = account;
            this.reclaimer = account.line.addReclaimer(BufferPool.this::trim);
        }
    }

    /** The bytes of one buffer, and how many handles on them are out. */
    private final class Slot implements Runnable {
        final Buffer model;
        final Activation origin;
        final AtomicInteger lent = new AtomicInteger();

        Slot(Buffer model, Activation origin) {
            this.model = model;
            this.origin = origin;
        }

        Buffer lend() {
            lent.set(model.memories().size());
            return model.copyWith(memory -> memory.lend(this));
        }

        @Override
        public void run() {
            if (lent.decrementAndGet() == 0) {
                takeBack(this);
            }
        }
    }

    /** An inactive pool. */
    public BufferPool(PoolConfig config) {
        this.config = config;
    }

    /** Whether this pool can work with a configuration. A pool that rejects one keeps what it had. */
    protected boolean accepts(PoolConfig proposed) {
        return true;
    }

    /** Makes the memories and metas of one buffer; the pool owns the result. It has at least one memory. */
    protected Buffer allocate(PoolConfig config, Account account) {
        return Buffer.of(config.allocator().allocate(config.size(), config.params(), account));
    }

    /** How many of the most recently released buffers are not handed out again. Constant. */
    protected int heldBack() {
        return 0;
    }

    /** What it makes. */
    public final synchronized PoolConfig config() {
        return config;
    }

    /** Changes the configuration; false if the pool is active or does not {@linkplain #accepts accept} it. */
    public final synchronized boolean configure(PoolConfig proposed) {
        if (activation != null || !accepts(proposed)) {
            return false;
        }
        config = proposed;
        return true;
    }

    /** True between {@link #activate} and {@link #close()}. */
    public final synchronized boolean isActive() {
        return activation != null;
    }

    /** Allocates the minimum and allows acquiring, charging {@code account}. Does nothing if already active. */
    public final void activate(Account account) {
        Activation started;
        synchronized (this) {
            if (activation != null) {
                return;
            }
            started = new Activation(config, account);
            started.slots = config.minBuffers();
            activation = started;
            flushing = false;
        }
        for (int i = 0; i < started.config.minBuffers(); i++) {
            takeBack(newSlot(started));
        }
    }

    /**
     * A buffer that the caller owns, holding whatever bytes it held last. Waits while the maximum is out.
     *
     * @throws FlushingException if the pool is flushing or not active
     */
    public final Buffer acquire() {
        return Objects.requireNonNull(acquire(true));
    }

    private @Nullable Buffer acquire(boolean wait) {
        Activation current;
        Slot slot;
        synchronized (this) {
            while (true) {
                current = activation;
                if (current == null || flushing) {
                    throw new FlushingException(flushing ? "the pool is flushing" : "the pool is not active");
                }
                int max = current.config.maxBuffers();
                slot = idle.size() > heldBack() ? takeIdle() : null;
                if (slot != null) {
                    break;
                } else if (max == 0 || current.slots < Math.max(max, heldBack() + 1)) {
                    current.slots++;
                    break;
                } else if (!wait) {
                    return null;
                }
                waiting++;
                try {
                    Wait.on(
                            this,
                            new WaitReason(
                                    WaitReason.Kind.MEMORY,
                                    current.account,
                                    "one of the " + max + " buffers of its exhausted pool"));
                } finally {
                    waiting--;
                }
            }
        }
        return (slot == null ? newSlot(current) : slot).lend();
    }

    /** The newest is still in the processor's cache; a pool that holds back gives the oldest. */
    private Slot takeIdle() {
        return heldBack() == 0 ? idle.removeLast() : idle.removeFirst();
    }

    /** Like {@link #acquire()}, but empty rather than waiting at the maximum. */
    public final Optional<Buffer> tryAcquire() {
        return Optional.ofNullable(acquire(false));
    }

    /** While set, acquiring throws {@link FlushingException}; threads that are waiting wake up and do so too. */
    public final synchronized void setFlushing(boolean flushing) {
        this.flushing = flushing;
        notifyAll();
    }

    /** Deactivates the pool: frees idle buffers now and the others as they return. It can be activated again. */
    @Override
    public final void close() {
        synchronized (this) {
            if (activation != null) {
                activation.reclaimer.close();
            }
            activation = null;
            notifyAll();
        }
        trim();
    }

    private Slot newSlot(Activation origin) {
        try {
            return new Slot(allocate(origin.config, origin.account), origin);
        } catch (RuntimeException | Error e) {
            synchronized (this) {
                origin.slots--;
                notifyAll();
            }
            throw e;
        }
    }

    private void takeBack(Slot slot) {
        boolean kept;
        synchronized (this) {
            kept = slot.origin.equals(activation);
            if (kept) {
                idle.addLast(slot);
            }
            if (waiting > 0) {
                notifyAll();
            }
        }
        if (kept) {
            slot.origin.account.line.wakeWaiters();
        } else {
            slot.model.close();
        }
    }

    private void trim() {
        List<Slot> freed;
        synchronized (this) {
            freed = List.copyOf(idle);
            idle.clear();
            freed.forEach(slot -> slot.origin.slots--);
            notifyAll();
        }
        freed.forEach(slot -> slot.model.close());
    }
}
