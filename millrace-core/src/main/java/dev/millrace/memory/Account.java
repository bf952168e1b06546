package dev.millrace.memory;

import dev.millrace.internal.ledger.Line;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;

/**
 * A line in the ledger of buffer memory. Every allocation is charged to an account and to all accounts above it: an
 * element's, its bins' and its pipeline's. Thread-safe.
 */
public final class Account {
    private static final ThreadLocal<Account> CURRENT = ThreadLocal.withInitial(() -> root("application"));

    static {
        Line.reachAccountsBy(account -> ((Account) account).line);
    }

    final Line line;

    private Account(Line line) {
        this.line = line;
    }

    /** A new account with none above it. */
    public static Account root(String name) {
        return new Account(new Line(name, null));
    }

    /** Where this thread's allocations go when no account is named: on a streaming thread, to its element. */
    public static Account current() {
        return CURRENT.get();
    }

    /** A new account beneath this one. */
    public Account child(String name) {
        return new Account(new Line(name, line));
    }

    /** Makes this the {@link #current()} account of the calling thread until the scope is closed. */
    public Scope enter() {
        Account previous = CURRENT.get();
        CURRENT.set(this);
        return () -> CURRENT.set(previous);
    }

    /** The bytes that are allocated now, including those that lie idle in pools. */
    public long bytes() {
        return line.bytes();
    }

    /** The highest that {@link #bytes()} has been; in a pipeline, since its last start. */
    public long peakBytes() {
        return line.peakBytes();
    }

    /** How many blocks have been allocated; taking one from a pool again does not count. */
    public long allocations() {
        return line.allocations();
    }

    /** How many times bytes were copied because they were shared, scattered or not mappable. */
    public long copies() {
        return line.copies();
    }

    /**
     * Charges bytes that are not held by a {@link Memory}, waiting for room if the pipeline has a budget.
     *
     * @throws FlushingException rather than wait while the account's element is flushing or stopping
     */
    public void charge(long size) {
        line.charge(size);
    }

    /** Takes back a {@link #charge}. */
    public void refund(long size) {
        line.refund(size);
    }

    @Override
    public String toString() {
        return line.toString();
    }
}
