package dev.millrace.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.base.Source;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.message.ErrorMessage;
import dev.millrace.time.Calibration;
import dev.millrace.time.Format;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HarnessTest {
    private static Buffer bytes(int value) {
        return Buffer.copyOf(new byte[] {(byte) value});
    }

    private static Harness passing() {
        return Harness.of(Transform.of(buffer -> buffer));
    }

    @Test
    void runsTheElementOnTheTestsOwnThreadAfterTheEventsThatMustComeFirst() {
        List<Thread> threads = new ArrayList<>();
        try (Harness harness = Harness.of(Transform.of(buffer -> {
                    threads.add(Thread.currentThread());
                    return buffer;
                }))
                .input("a/b")) {
            assertThat(harness.push(bytes(7))).isEqualTo(FlowResult.OK);
            assertThat(threads).containsExactly(Thread.currentThread());
            assertThat(harness.pullBytes()).containsExactly(7);
            assertThat(harness.tryPull()).isEmpty();
            assertThat(harness.events())
                    .map(event -> event.getClass().getSimpleName())
                    .containsExactly("StreamStartEvent", "CapsEvent", "SegmentEvent");
        }
    }

    @Test
    void eachSampleHasTheCapsOfItsOwnBuffer() {
        try (Harness harness = passing()) {
            harness.input("a/b").push(bytes(1));
            harness.input("c/d").push(bytes(2));
            assertThat(harness.end().pullAll(sample -> sample.caps().toString()))
                    .containsExactly("a/b", "c/d");
            assertThatThrownBy(harness::pull)
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining("the stream ended");
        }
    }

    @Test
    void flushingAndClosingReleaseWhatWasNotPulled() {
        Buffer flushed = bytes(1);
        Buffer left = bytes(2);
        try (Harness harness = passing()) {
            harness.push(flushed);
            harness.flush().push(left);
            assertThat(List.of(flushed, left)).map(Buffer::isReleased).containsExactly(true, false);
        }
        assertThat(left.isReleased()).isTrue();
    }

    @Test
    void theElementsFailureIsThrownByPullAndKeptAsAMessage() {
        try (Harness harness = Harness.of(Transform.of(_ -> {
            throw new PipelineException("broken");
        }))) {
            assertThat(harness.push(bytes(1))).isEqualTo(FlowResult.ERROR);
            assertThatThrownBy(harness::pull)
                    .isInstanceOf(PipelineException.class)
                    .hasMessage("lambda0: broken");
            assertThat(harness.messages(ErrorMessage.class)).hasSize(1);
        }
    }

    @Test
    void aTestMayPushFarMoreThanItHasPulled() {
        try (Harness harness = passing()) {
            IntStream.range(0, 5000).forEach(i -> harness.push(Buffer.empty().setPts(i)));
            assertThat(harness.end().pullAll(sample -> sample.buffer().pts()))
                    .hasSize(5000)
                    .isSorted();
        }
    }

    @Test
    void anEndlessSourceIsHeldBackAndStillStops() {
        AtomicInteger made = new AtomicInteger();
        Source endless = new Source(Caps.parse("a/b,n=[1,9]"), Format.TIME) {
            @Override
            protected Buffer create() {
                return Buffer.empty().setOffset(made.getAndIncrement());
            }
        };
        try (Harness harness = Harness.of(endless).output("a/b,n=4");
                Sample first = harness.pull()) {
            assertThat(first.caps()).hasToString("a/b, n=(int)4");
        }
        assertThat(made).hasValueLessThan(5000);
    }

    @Test
    void theClockMovesOnlyWhenToldAndCranksToTheNextWait() {
        TestClock clock = new TestClock();
        clock.advance(Duration.ofNanos(5));
        clock.advanceTo(2);
        assertThat(clock.time()).isEqualTo(5);
        clock.setCalibration(new Calibration(5, 5, 3, 1));
        CompletableFuture<Long> called = new CompletableFuture<>();
        clock.newEntry(105).onDue(called::complete);
        assertThat(clock.crank()).isEqualTo(105);
        assertThat(clock.time()).isGreaterThanOrEqualTo(105);
        assertThat(called.join()).isEqualTo(105);
    }
}
