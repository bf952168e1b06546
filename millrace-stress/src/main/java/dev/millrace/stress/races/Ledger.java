package dev.millrace.stress.races;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Memory;
import dev.millrace.memory.PoolConfig;
import dev.millrace.memory.Storage;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** An allocator that counts, so that a race can be judged by what became of the bytes. Thread-safe. */
final class Ledger implements Allocator {
    private final Account account = Account.root("race");
    private final AtomicInteger live = new AtomicInteger();
    private volatile boolean freedTwice;

    private final class Counted implements Storage {
        private final MemorySegment bytes = MemorySegment.ofArray(new byte[1]);
        private final AtomicBoolean freed = new AtomicBoolean();

        @Override
        public long size() {
            return bytes.byteSize();
        }

        @Override
        public Storage.View map(MapMode mode) {
            return () -> bytes;
        }

        @Override
        public void free() {
            if (freed.getAndSet(true)) {
                freedTwice = true;
            }
            live.decrementAndGet();
        }
    }

    @Override
    public String type() {
        return "Counted";
    }

    @Override
    public Storage newStorage(long size, long alignment) {
        live.incrementAndGet();
        return new Counted();
    }

    /** One byte, so that bytes in the account count blocks. */
    Memory memory() {
        return allocate(1, AllocationParams.DEFAULT, account);
    }

    Buffer buffer(int number) {
        return Buffer.of(memory()).setOffset(number);
    }

    BufferPool poolOfOne() {
        BufferPool pool =
                new BufferPool(PoolConfig.of(1).withBuffers(0, 1).withAllocator(this, AllocationParams.DEFAULT));
        pool.activate(account);
        return pool;
    }

    int live() {
        return live.get();
    }

    long peak() {
        return account.peakBytes();
    }

    String verdict() {
        return freedTwice ? "freed twice" : live() != 0 || account.bytes() != 0 ? "leaked" : "clean";
    }
}
