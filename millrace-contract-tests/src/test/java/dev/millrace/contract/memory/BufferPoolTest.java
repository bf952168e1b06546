package dev.millrace.contract.memory;

import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.Ticker;
import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.Meta;
import dev.millrace.memory.PoolConfig;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.FlushingException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BufferPoolTest {
    private record Label() implements Meta {}

    private final Account account = Account.root("test");

    private BufferPool active(int min, int max) {
        BufferPool pool = new BufferPool(PoolConfig.of(16).withBuffers(min, max));
        pool.activate(account);
        return pool;
    }

    @Test
    void allocatesItsMinimumAtOnceAndReusesIt() {
        try (BufferPool pool = active(2, 0)) {
            assertThat(account.bytes()).isEqualTo(32);
            for (int i = 0; i < 10; i++) {
                pool.acquire().close();
            }
            assertThat(account.allocations()).isEqualTo(2);
        }
        assertThat(account.bytes()).isZero();
    }

    @Test
    void blocksAtItsMaximumUntilTheLastShareOfABufferGoes() {
        try (BufferPool pool = active(0, 1)) {
            Buffer region;
            try (Buffer only = pool.acquire()) {
                region = only.region(2, 4);
            }
            CompletableFuture<Buffer> next = blockedIn(pool::acquire);
            assertThat(next).isNotDone();
            assertThat(pool.tryAcquire()).isEmpty();
            region.close();
            next.join().close();
        }
    }

    @Test
    void aFlushWakesThoseWhoWait() {
        try (BufferPool pool = active(0, 1)) {
            try (Buffer _ = pool.acquire()) {
                CompletableFuture<Buffer> next = blockedIn(pool::acquire);
                pool.setFlushing(true);
                assertThatThrownBy(next::join).hasRootCauseInstanceOf(FlushingException.class);
            }
            pool.setFlushing(false);
            pool.acquire().close();
        }
    }

    @Test
    void aReturnedBufferIsResetAndItsOldHandleStaysDead() {
        try (BufferPool pool = active(1, 1)) {
            Buffer used = pool.acquire()
                    .setPts(5)
                    .set(BufferFlag.GAP, true)
                    .addMeta(new Label())
                    .truncate(3);
            used.close();
            try (Buffer again = pool.acquire()) {
                assertThat(List.of(again.size(), again.pts())).containsExactly(16L, ClockTime.NONE);
                assertThat(again.has(BufferFlag.GAP)).isFalse();
                assertThat(again.metas()).isEmpty();
                assertThatThrownBy(used::size).hasMessageContaining("already released");
            }
        }
    }

    @Test
    void replacedMemoryNeverEntersThePool() {
        HeapAllocator heap = new HeapAllocator();
        try (BufferPool pool = active(1, 1)) {
            pool.acquire()
                    .replaceMemory(0, heap.allocate(16, AllocationParams.DEFAULT, account))
                    .close();
            assertThat(heap.freed).hasValue(1);
            try (Buffer again = pool.acquire()) {
                assertThat(again.memories().getFirst().isType("SystemMemory")).isTrue();
            }
        }
    }

    @Test
    void aBufferOutlivesItsPool() {
        Buffer buffer;
        try (BufferPool pool = active(3, 3)) {
            buffer = pool.acquire();
            assertThat(pool.configure(PoolConfig.of(99))).isFalse();
        }
        assertThat(account.bytes()).isEqualTo(16);
        buffer.close();
        assertThat(account.bytes()).isZero();
    }

    @Test
    void anElementTakesTheFirstPoolThatAcceptsAndElseItsOwn() {
        BufferPool fussy = new BufferPool(PoolConfig.of(1)) {
            @Override
            protected boolean accepts(PoolConfig proposed) {
                return proposed.size() == 1;
            }
        };
        BufferPool willing = new BufferPool(PoolConfig.of(64));
        for (Allocation offer : List.of(
                Allocation.NONE.withPool(fussy), Allocation.NONE.withPool(fussy).withPool(willing))) {
            try (Harness harness = Harness.of(new Ticker()).allocation(offer);
                    Sample sample = harness.pull()) {
                assertThat(sample.buffer().size()).isEqualTo(Tick.SIZE);
                assertThat(sample.buffer().memories().getFirst().maxSize())
                        .isEqualTo(offer.pools().contains(willing) ? 64 : Tick.SIZE);
                assertThat(fussy.isActive()).isFalse();
                assertThat(fussy.config().size()).isEqualTo(1);
            }
        }
    }
}
