package dev.millrace.contract.memory;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import dev.millrace.memory.MemoryFlag;
import dev.millrace.memory.Sample;
import dev.millrace.query.Allocation;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("replaces the default allocator")
class AllocatorTest {
    private final HeapAllocator heap = new HeapAllocator();
    private final Account account = Account.root("test");

    @Test
    void allocationTakesFlagsAlignmentPrefixAndPadding() {
        AllocationParams params = AllocationParams.DEFAULT
                .withAlignment(4096)
                .withPrefix(16)
                .withPadding(8)
                .withFlags(MemoryFlag.PHYSICALLY_CONTIGUOUS);
        try (Memory memory = Allocators.system().allocate(100, params, account);
                Mapping mapping = memory.map(MapMode.READ)) {
            assertThat(List.of(memory.offset(), memory.size(), memory.maxSize(), memory.alignment()))
                    .containsExactly(16L, 100L, 124L, 4096L);
            assertThat(mapping.segment().address() % 4096).isEqualTo(16);
            assertThat(memory.has(MemoryFlag.PHYSICALLY_CONTIGUOUS)).isTrue();
            assertThat(account.bytes()).isEqualTo(124);
        }
        assertThat(account.bytes()).isZero();
    }

    @Test
    void reusedBytesAreZeroAgain() {
        text("secret").close();
        try (Buffer buffer = Buffer.allocate(6)) {
            assertThat(buffer.toArray()).containsOnly(0);
        }
    }

    @Test
    void anAbsurdSizeIsRefusedBeforeAnythingIsAllocated() {
        assertThatThrownBy(() -> heap.allocate(1L << 40, AllocationParams.DEFAULT, account))
                .hasMessageContaining("the limit for one buffer");
        assertThat(account.peakBytes()).isZero();
    }

    @Test
    void allocatorsAreFoundByName() {
        String name = UUID.randomUUID().toString();
        assertThat(Allocators.find(name)).isEmpty();
        Allocators.register(name, heap);
        assertThat(Allocators.find(name)).contains(heap);
        assertThat(Allocators.find("SystemMemory")).contains(Allocators.getDefault());
    }

    @Test
    void theDefaultCanBeReplacedByAUsersOwn() {
        Allocator before = Allocators.getDefault();
        Allocators.setDefault(heap);
        try (Memory memory = Memory.allocate(4)) {
            assertThat(memory.isType("Heap")).isTrue();
            assertThat(memory.isType("SystemMemory")).isFalse();
        } finally {
            Allocators.setDefault(before);
        }
        assertThat(heap.freed).hasValue(1);
    }

    @Test
    void unmappableMemoryOpensOnlyToItsAllocatorsFlag() {
        MapMode device = MapMode.READ.with(MapMode.allocatorFlag(0));
        try (Memory memory = heap.allocate(4, AllocationParams.DEFAULT.withFlags(MemoryFlag.NOT_MAPPABLE), account)) {
            assertThatThrownBy(() -> memory.map(MapMode.READ)).hasMessageContaining("no access");
            memory.map(device).close();
            assertThat(heap.mappings).containsExactly(device);
        }
    }

    @Test
    void aSourceUsesTheAllocatorThatDownstreamPrefers() {
        try (Pipeline pipeline = launch("ticker ticks=3 ! queue ! recorder")) {
            recorder(pipeline, 0).allocation = Allocation.NONE
                    .withAllocator(heap, AllocationParams.DEFAULT.withPrefix(8))
                    .withAllocator(Allocators.system(), AllocationParams.DEFAULT);
            playToEnd(pipeline);
            try (Sample last = recorder(pipeline, 0).lastSample().orElseThrow()) {
                assertThat(last.buffer().memories().getFirst().allocator()).isSameAs(heap);
                assertThat(last.buffer().memories().getFirst().offset()).isEqualTo(8);
            }
        }
    }
}
