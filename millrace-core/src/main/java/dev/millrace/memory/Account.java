package dev.millrace.memory;

import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A line in the ledger of buffer memory. Every allocation is charged to an account and to all accounts above it: an
 * element's, its bins' and its pipeline's. Thread-safe.
 */
public final class Account {
    private static final ThreadLocal<Account> CURRENT = ThreadLocal.withInitial(() -> new Account("application", null));

    private final String name;
    private final @Nullable Account parent;
    private final Account root;
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong peak = new AtomicLong();
    private final AtomicLong allocations = new AtomicLong();
    private final AtomicLong copies = new AtomicLong();
    private volatile @Nullable Limit limit;

    private Account(String name, @Nullable Account parent) {
        this.name = name;
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
    }

    /** A new account with none above it. */
    public static Account root(String name) {
        return new Account(name, null);
    }

    /** Where this thread's allocations go when no account is named: on a streaming thread, to its element. */
    public static Account current() {
        return CURRENT.get();
    }

    /** A new account beneath this one. */
    public Account child(String name) {
        return new Account(name, this);
    }

    /** Makes this the {@link #current()} account of the calling thread until the scope is closed. */
    public Scope enter() {
        Account previous = CURRENT.get();
        CURRENT.set(this);
        return () -> CURRENT.set(previous);
    }

    /** The bytes that are allocated now, including those that lie idle in pools. */
    public long bytes() {
        return bytes.get();
    }

    /** The highest that {@link #bytes()} has been. */
    public long peakBytes() {
        return peak.get();
    }

    /** Starts the peak again from the present bytes, as a pipeline does at each start. */
    public void resetPeak() {
        peak.set(bytes.get());
    }

    /** How many blocks have been allocated; taking one from a pool again does not count. */
    public long allocations() {
        return allocations.get();
    }

    /** How many times bytes were copied because they were shared, scattered or not mappable. */
    public long copies() {
        return copies.get();
    }

    /**
     * Limits the whole ledger, or lifts the limit for 0. An allocation that does not fit first takes back idle pool
     * memory, then runs {@code onExhausted}, which may throw, and then waits.
     *
     * @throws IllegalStateException unless this is a root account
     */
    public void setLimit(long maxBytes, Runnable onExhausted) {
        if (parent != null) {
            throw new IllegalStateException("only a top-level pipeline can have a memory limit, not " + name);
        }
        limit = maxBytes == 0 ? null : new Limit(this, maxBytes, onExhausted);
    }

    /** While set, allocations beneath this root that would wait for the limit throw {@link FlushingException}. A new limit clears it. */
    public void setFlushing(boolean flushing) {
        if (limit instanceof Limit current) {
            current.setFlushing(flushing);
        }
    }

    /** Charges bytes that are not held by a {@link Memory}, waiting for room if there is a limit. */
    public void charge(long size) {
        if (root.limit instanceof Limit current) {
            current.admit(this, size);
        } else {
            book(size);
        }
    }

    /** Takes back a {@link #charge}. */
    public void refund(long size) {
        for (Account account = this; account != null; account = account.parent) {
            account.bytes.addAndGet(-size);
        }
        wakeWaiters();
    }

    void book(long size) {
        for (Account account = this; account != null; account = account.parent) {
            long now = account.bytes.addAndGet(size);
            if (now > account.peak.get()) {
                account.peak.accumulateAndGet(now, Math::max);
            }
            account.allocations.incrementAndGet();
        }
    }

    void countCopy() {
        for (Account account = this; account != null; account = account.parent) {
            account.copies.incrementAndGet();
        }
    }

    /** Offers memory that can be freed when the limit is reached. */
    Scope addReclaimer(Runnable reclaimer) {
        return root.limit instanceof Limit current ? current.addReclaimer(reclaimer) : () -> {};
    }

    void wakeWaiters() {
        if (root.limit instanceof Limit current) {
            current.wake();
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
