package dev.millrace.base;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.wait.FlushingException;
import org.jspecify.annotations.Nullable;

/**
 * Where an element gets its output buffers: from a pool that downstream offers and that accepts the configuration, or
 * else from one of its own. Used on the streaming thread, except {@link #setFlushing}.
 */
public final class OutputPool implements AutoCloseable {
    private final SrcPad pad;
    private Caps caps = Caps.ANY;
    private volatile long size;
    private @Nullable Allocation allocation;
    private boolean own;
    private volatile @Nullable BufferPool pool;
    private volatile boolean flushing;

    /** For the buffers that leave by {@code pad}, which are charged to its element. */
    public OutputPool(SrcPad pad) {
        this.pad = pad;
    }

    /** Sets what is needed. Downstream is asked at the next use, so push the caps before that. */
    public void configure(Caps caps, long size) {
        this.caps = caps;
        this.size = size;
        allocation = null;
    }

    /** What downstream has answered to the allocation query. */
    public Allocation allocation() {
        Allocation known = allocation;
        if (known == null) {
            known = pad.peerQuery(new AllocationQuery(caps)).orElse(Allocation.NONE);
            if (pad.isFlushing() || flushing) {
                throw new FlushingException(pad + " is flushing");
            }
            if (size > 0) {
                choosePool(known);
            }
            allocation = known;
        }
        return known;
    }

    /** A buffer of the configured size, which the caller owns. Waits while the pool is exhausted. */
    public Buffer acquire() {
        allocation();
        BufferPool current = pool;
        if (current == null || size == 0) {
            throw new IllegalStateException(pad + " has no output size; set one when the caps are known");
        }
        Buffer buffer = current.acquire();
        return own || buffer.memories().size() > 1 || buffer.size() <= size ? buffer : buffer.truncate(size);
    }

    /** While set, {@link #acquire()} throws {@link FlushingException}. Any thread may call it. */
    public synchronized void setFlushing(boolean flushing) {
        this.flushing = flushing;
        if (pool instanceof BufferPool current) {
            current.setFlushing(flushing);
        }
    }

    /** Declares the output for the memory plan, if a size is configured. */
    public void plan(MemoryPlanner plan, int buffersInHand) {
        if (size > 0) {
            PoolConfig config = pool instanceof BufferPool current ? current.config() : PoolConfig.of(size);
            long each = config.params().prefix()
                    + Math.max(size, config.size())
                    + config.params().padding();
            plan.pools(pad, Math.max(buffersInHand, config.minBuffers()), each);
        }
    }

    /** Lets go of the pool. It can be configured again. */
    @Override
    public void close() {
        use(null);
        allocation = null;
        size = 0;
    }

    private void choosePool(Allocation answer) {
        PoolConfig wanted = PoolConfig.of(size).withCaps(caps);
        if (!answer.allocators().isEmpty()) {
            wanted = wanted.withAllocator(
                    answer.allocators().getFirst().allocator(),
                    answer.allocators().getFirst().params());
        }
        if (own
                && answer.pools().isEmpty()
                && pool instanceof BufferPool current
                && current.config().size() == size
                && current.config().allocator().equals(wanted.allocator())
                && current.config().params().equals(wanted.params())) {
            return;
        }
        use(null);
        for (BufferPool offered : answer.pools()) {
            if (offered.configure(offered.config()
                    .withCaps(caps)
                    .withSize(Math.max(size, offered.config().size())))) {
                own = false;
                use(offered);
                return;
            }
        }
        own = true;
        use(new BufferPool(wanted));
    }

    private void use(@Nullable BufferPool next) {
        if (pool instanceof BufferPool previous) {
            previous.close();
        }
        pool = next;
        if (next != null) {
            next.activate(pad.parent().map(Element::account).orElseGet(Account::current));
            synchronized (this) {
                next.setFlushing(flushing);
            }
        }
    }
}
