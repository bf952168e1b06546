package dev.millrace.contract.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import dev.millrace.memory.MemoryFlag;
import dev.millrace.memory.RefCounted;
import dev.millrace.memory.Sample;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryTest {
    private final AtomicInteger releases = new AtomicInteger();
    private final byte[] bytes = {0, 1, 2, 3, 4, 5, 6, 7};

    private Memory wrapped() {
        return Memory.wrap(bytes, releases::incrementAndGet);
    }

    private static byte[] contents(Memory memory) {
        try (Mapping mapping = memory.map(MapMode.READ)) {
            return mapping.segment().toArray(ValueLayout.JAVA_BYTE);
        }
    }

    @Test
    void wrapsArraysByteBuffersSegmentsAndMappedFiles(@TempDir Path folder) throws IOException {
        try (Arena arena = Arena.ofShared();
                FileChannel file = FileChannel.open(Files.write(folder.resolve("bytes"), bytes))) {
            List<Memory> all = List.of(
                    wrapped(),
                    Memory.wrap(ByteBuffer.wrap(bytes), releases::incrementAndGet),
                    Memory.wrap(arena.allocateFrom(ValueLayout.JAVA_BYTE, bytes), releases::incrementAndGet),
                    Memory.wrap(
                            file.map(FileChannel.MapMode.READ_ONLY, 0, bytes.length, arena),
                            releases::incrementAndGet));
            assertThat(all).allSatisfy(memory -> assertThat(contents(memory)).isEqualTo(bytes));
            assertThat(all).map(Memory::isWritable).containsExactly(true, true, true, false);
            all.forEach(Memory::close);
            assertThat(releases).hasValue(4);
        }
    }

    @Test
    void theCallbackRunsOnceWhenTheLastReferenceOrMappingGoes() {
        Memory memory = wrapped();
        Mapping mapping = memory.retain().map(MapMode.READ);
        memory.close();
        memory.close();
        assertThat(releases).hasValue(0);
        mapping.close();
        mapping.close();
        assertThat(releases).hasValue(1);
    }

    @Test
    void aReleasedHandleStaysDead() {
        Memory memory = wrapped();
        Mapping mapping = memory.map(MapMode.READ);
        mapping.close();
        memory.close();
        for (Runnable use : List.<Runnable>of(
                memory::close, memory::retain, memory::size, () -> memory.map(MapMode.READ), mapping::segment)) {
            assertThatThrownBy(use::run).isInstanceOf(IllegalStateException.class);
        }
        assertThat(releases).hasValue(1);
    }

    @Test
    void aSegmentKeptPastItsMemoryThrowsRatherThanCrashing() {
        MemorySegment stale;
        try (Memory memory = Memory.allocate(16 << 20);
                Mapping mapping = memory.map(MapMode.WRITE)) {
            stale = mapping.segment();
        }
        assertThatThrownBy(() -> stale.fill((byte) 1)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void resizingNeedsAWritableMemoryAndStaysInTheBlock() {
        try (Memory memory = wrapped()) {
            memory.resize(2, 3);
            assertThat(contents(memory)).containsExactly(2, 3, 4);
            assertThatThrownBy(() -> memory.resize(0, 7)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> memory.resize(-3, 1)).isInstanceOf(IndexOutOfBoundsException.class);
            try (Memory shared = memory.retain()) {
                assertThatThrownBy(() -> shared.resize(0, 1)).hasMessageContaining("makeWritable");
            }
            memory.resize(-2, 8);
            assertThat(contents(memory)).isEqualTo(bytes);
        }
    }

    @ParameterizedTest
    @CsvSource({"-2, 14, true, true", "2, 8, false, true", "0, 8, true, false", "1, 8, false, false"})
    void growingThePrefixOrPaddingClearsItsZeroFlag(int shift, int size, boolean prefixed, boolean padded) {
        AllocationParams params = AllocationParams.DEFAULT
                .withPrefix(4)
                .withPadding(4)
                .withFlags(MemoryFlag.ZERO_PREFIXED, MemoryFlag.ZERO_PADDED);
        try (Memory memory = Allocators.system().allocate(10, params, Account.current())) {
            memory.resize(shift, size);
            assertThat(memory.has(MemoryFlag.ZERO_PREFIXED)).isEqualTo(prefixed);
            assertThat(memory.has(MemoryFlag.ZERO_PADDED)).isEqualTo(padded);
        }
    }

    @Test
    void mappingsNestWhenTheInnerAsksForNoMore() {
        try (Memory memory = wrapped()) {
            try (Mapping outer = memory.map(MapMode.READ_WRITE);
                    Mapping inner = memory.map(MapMode.READ)) {
                outer.segment().fill((byte) 9);
                assertThat(inner.segment().get(ValueLayout.JAVA_BYTE, 0)).isEqualTo((byte) 9);
                assertThat(inner.segment().isReadOnly()).isTrue();
            }
            try (Mapping _ = memory.map(MapMode.READ)) {
                assertThatThrownBy(() -> memory.map(MapMode.WRITE)).hasMessageContaining("already mapped");
            }
        }
    }

    @Test
    void sharedOrReadOnlyMemoryIsWrittenOnlyThroughACopy() {
        try (Memory readOnly = Memory.wrap(ByteBuffer.wrap(bytes).asReadOnlyBuffer(), () -> {});
                Memory memory = wrapped();
                Memory shared = memory.retain()) {
            for (Memory locked : List.of(readOnly, shared)) {
                assertThatThrownBy(() -> locked.map(MapMode.WRITE)).hasMessageContaining("shared or read-only");
                try (Mapping copy = locked.retain().makeMapped(MapMode.READ_WRITE)) {
                    assertThat(copy.segment().toArray(ValueLayout.JAVA_BYTE)).isEqualTo(bytes);
                    copy.segment().fill((byte) 9);
                }
            }
            assertThat(bytes).doesNotContain(9);
        }
    }

    @Test
    void aShareIsFreeAndReadOnlyAndKeepsItsParentWhileACopyIsWritable() {
        Memory parent = wrapped();
        try (Memory share = parent.share(2, 4);
                Memory copy = share.copy(1, 2)) {
            assertThat(parent.isWritable()).isFalse();
            parent.close();
            bytes[3] = 9;
            assertThat(contents(share)).containsExactly(2, 9, 4, 5);
            assertThat(contents(copy)).containsExactly(3, 4);
            assertThat(share.isWritable()).isFalse();
            assertThat(copy.isWritable()).isTrue();
            assertThat(releases).hasValue(0);
        }
        assertThat(releases).hasValue(1);
    }

    @Test
    void onlyAdjacentSharesMergeWithoutACopy() {
        try (Memory parent = wrapped();
                Memory left = parent.share(1, 2);
                Memory right = parent.share(3, 2);
                Memory span = Memory.merge(List.of(left, right));
                Memory swapped = Memory.merge(List.of(right, left))) {
            bytes[1] = 9;
            assertThat(left.isSpan(right)).isTrue();
            assertThat(right.isSpan(left)).isFalse();
            assertThat(contents(span)).containsExactly(9, 2, 3, 4);
            assertThat(contents(swapped)).containsExactly(3, 4, 1, 2);
        }
    }

    @Test
    void memoryThatMustNotBeSharedIsCopiedByBuffers() {
        Memory memory = Allocators.system()
                .allocate(4, AllocationParams.DEFAULT.withFlags(MemoryFlag.NO_SHARE), Account.current());
        try (Buffer buffer = Buffer.of(memory);
                Buffer _ = buffer.copy();
                Buffer _ = buffer.region(1, 2)) {
            assertThatThrownBy(() -> memory.share(0, 1)).hasMessageContaining("must not be shared");
            assertThat(memory.isWritable()).isTrue();
        }
    }

    @Test
    void makingWritableCopiesOnlyWithSeveralOwners() {
        try (Memory memory = wrapped();
                Memory copy = memory.retain().makeWritable()) {
            assertThat(copy).isNotSameAs(memory);
            assertThat(contents(copy)).isEqualTo(bytes);
            assertThat(memory.makeWritable()).isSameAs(memory);
        }
    }

    @Test
    void everyCountedObjectTakesUserDataAndReleaseListeners() {
        RefCounted.Key<String> key = new RefCounted.Key<>(String.class);
        for (RefCounted handle :
                List.of(Memory.allocate(1), Buffer.empty(), BufferList.of(), Sample.of(Buffer.empty(), Caps.ANY))) {
            handle.setUserData(key, "mine");
            handle.addReleaseListener(releases::incrementAndGet);
            assertThat(handle.userData(key)).contains("mine");
            assertThat(handle.userData(new RefCounted.Key<>(String.class))).isEmpty();
            handle.retain().close();
            handle.close();
        }
        assertThat(releases).hasValue(4);
    }
}
