package dev.millrace.internal.ledger;

import dev.millrace.internal.text.Sizes;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Keeps a root line within a number of bytes. Its own lock guards admission and is a leaf. */
final class Limit {
    private final Line root;
    private final long maxBytes;
    private final List<Runnable> reclaimers = new CopyOnWriteArrayList<>();
    private final Runnable onExhausted;
    private long changes;
    private boolean stopped;

    Limit(Line root, long maxBytes, Runnable onExhausted) {
        this.onExhausted = onExhausted;
        this.root = root;
        this.maxBytes = maxBytes;
    }

    Scope addReclaimer(Runnable reclaimer) {
        reclaimers.add(reclaimer);
        return () -> reclaimers.remove(reclaimer);
    }

    synchronized void stop() {
        stopped = true;
        wake();
    }

    synchronized void wake() {
        changes++;
        notifyAll();
    }

    void admit(Line line, long size) {
        if (size > maxBytes) {
            onExhausted.run();
            throw new IllegalStateException("a buffer of " + Sizes.format(size)
                    + " does not fit in the memory budget of " + Sizes.format(maxBytes) + "; raise the budget");
        }
        while (true) {
            long seen;
            synchronized (this) {
                if (root.bytes() + size <= maxBytes) {
                    line.book(size);
                    return;
                }
                if (stopped || line.isFlushing()) {
                    throw new FlushingException("flushed while waiting for memory");
                }
                seen = changes;
            }
            // Outside the lock, because pools call in here with theirs released and refund as they free.
            reclaimers.forEach(Runnable::run);
            if (root.bytes() + size > maxBytes) {
                onExhausted.run();
            }
            synchronized (this) {
                if (seen == changes) {
                    Wait.on(
                            this,
                            new WaitReason(WaitReason.Kind.MEMORY, line, Sizes.format(size) + " of the memory budget"));
                }
            }
        }
    }
}
