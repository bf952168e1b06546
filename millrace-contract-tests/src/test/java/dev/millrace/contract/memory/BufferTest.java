package dev.millrace.contract.memory;

import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.text;
import static dev.millrace.contract.fixture.Fixtures.textOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.contract.fixture.Tick;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferPart;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Meta;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BufferTest {
    private record Label(String text) implements Meta {}

    private record Layout() implements Meta {
        @Override
        public boolean describesMemory() {
            return true;
        }
    }

    private static Buffer stamped(String bytes) {
        return text(bytes)
                .setPts(1)
                .setDts(2)
                .setDuration(3)
                .setOffset(4)
                .setEndOffset(5)
                .set(BufferFlag.MARKER, true)
                .addMeta(new Label("a"))
                .addMeta(new Layout());
    }

    private static List<Long> stamps(Buffer buffer) {
        return List.of(buffer.pts(), buffer.dts(), buffer.duration(), buffer.offset(), buffer.endOffset());
    }

    private static MemorySegment segment(String text) {
        return MemorySegment.ofArray(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aShallowCopySharesTheBytesAndADeepOneDoesNot() {
        try (Buffer buffer = stamped("abc");
                Buffer shallow = buffer.copy();
                Buffer deep = buffer.deepCopy()) {
            assertThat(shallow.memories()).isEqualTo(buffer.memories());
            assertThat(deep.memories().getFirst().isWritable()).isTrue();
            for (Buffer copy : List.of(shallow, deep)) {
                assertThat(textOf(copy)).isEqualTo("abc");
                assertThat(stamps(copy)).containsExactly(1L, 2L, 3L, 4L, 5L);
                assertThat(copy.has(BufferFlag.MARKER)).isTrue();
                assertThat(copy.metas()).containsExactly(new Label("a"), new Layout());
            }
        }
    }

    @ParameterizedTest
    @EnumSource(BufferPart.class)
    void metadataIsCopiedByParts(BufferPart part) {
        try (Buffer source = stamped("abc");
                Buffer target = Buffer.empty().copyMetadata(source, part)) {
            assertThat(target.has(BufferFlag.MARKER)).isEqualTo(part == BufferPart.FLAGS);
            assertThat(stamps(target).equals(stamps(source))).isEqualTo(part == BufferPart.TIMESTAMPS);
            assertThat(target.meta(Label.class).isPresent()).isEqualTo(part == BufferPart.METAS);
            assertThat(target.meta(Layout.class)).isEmpty();
        }
    }

    @Test
    void fillExtractAndCompareWorkAcrossFragments() {
        try (Buffer buffer = text("ab").append(text("cd")).append(text("ef"))) {
            assertThat(buffer.memories()).hasSize(3);
            assertThat(buffer.fill(3, segment("XYZ!"))).isEqualTo(3);
            byte[] middle = new byte[3];
            assertThat(buffer.extract(1, MemorySegment.ofArray(middle))).isEqualTo(3);
            assertThat(middle).containsExactly('b', 'c', 'X');
            assertThat(buffer.compare(1, segment("bcXY"))).isZero();
            assertThat(buffer.compare(1, segment("bd"))).isNegative();
            assertThat(buffer.compare(5, segment("ZZ"))).isNegative();
            try (Mapping whole = buffer.map(MapMode.READ)) {
                assertThat(whole.segment().mismatch(segment("abcXYZ"))).isEqualTo(-1);
            }
        }
    }

    @Test
    void aRegionKeepsOnlyTheStampsThatStillHold() {
        try (Buffer buffer = stamped("abcd");
                Buffer whole = buffer.region(0, 4);
                Buffer head = buffer.region(0, 2);
                Buffer tail = buffer.region(2, 2)) {
            assertThat(stamps(whole)).containsExactly(1L, 2L, 3L, 4L, 5L);
            assertThat(stamps(head)).containsExactly(1L, 2L, -1L, 4L, -1L);
            assertThat(stamps(tail)).containsOnly(-1L);
            assertThat(textOf(tail)).isEqualTo("cd");
            assertThat(head.memories().getFirst().isSpan(tail.memories().getFirst()))
                    .isTrue();
        }
    }

    @Test
    void aSpanCrossesTwoBuffers() {
        try (Buffer first = stamped("abc");
                Buffer second = stamped("def").setEndOffset(9);
                Buffer whole = first.span(second, 0, 6);
                Buffer part = first.span(second, 2, 2)) {
            assertThat(stamps(whole)).containsExactly(1L, 2L, 6L, 4L, 9L);
            assertThat(textOf(part)).isEqualTo("cd");
        }
    }

    @Test
    void writableMetadataDoesNotImplyWritableBytes() {
        try (Buffer original = text("abc");
                Buffer own = original.retain().makeWritable().setPts(7)) {
            assertThat(own.memories().getFirst().isWritable()).isFalse();
            own.fill(0, segment("X"));
            assertThat(List.of(textOf(original), textOf(own))).containsExactly("abc", "Xbc");
            assertThat(original.pts()).isEqualTo(ClockTime.NONE);
        }
    }

    @Test
    void aSharedBufferRefusesChanges() {
        try (Buffer buffer = text("abc");
                Buffer shared = buffer.retain()) {
            assertThatThrownBy(() -> shared.setPts(1)).hasMessageContaining("makeWritable");
            assertThatThrownBy(() -> shared.map(MapMode.WRITE)).hasMessageContaining("makeWritable");
        }
    }

    @Test
    void aSampleOwnsItsBufferAndKnowsItsStreamTime() {
        Buffer buffer = Tick.of(3);
        try (Sample sample = Sample.of(
                buffer, Tick.CAPS, Segment.of(Format.TIME).withStart(ms(10)).withTime(ms(500)))) {
            assertThat(sample.time()).contains(Duration.ofMillis(520));
            assertThat(sample.caps()).isEqualTo(Tick.CAPS);
        }
        assertThat(buffer.isReleased()).isTrue();
    }
}
