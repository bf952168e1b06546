package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.ElementMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentityTest {
    @Test
    void endsOrFailsAtTheGivenBuffer() {
        try (Harness harness = Harness.parse("fakesrc ! identity eos-after=3")) {
            assertThat(harness.pullAll(sample -> 1)).hasSize(2);
        }
        try (Harness harness = Harness.parse("identity error-after=2")) {
            assertThat(harness.push(bytes(1))).isEqualTo(FlowResult.OK);
            assertThat(harness.push(bytes(2))).isEqualTo(FlowResult.ERROR);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta-unit", "0x2000", "8192"})
    void dropsFlaggedBuffersAndMarksTheGap(String flags) {
        try (Harness harness = Harness.parse("identity drop-buffer-flags=" + flags)) {
            harness.push(second(0).set(BufferFlag.DELTA_UNIT, true));
            harness.push(second(1));
            assertThat(harness.end().pullAll(sample -> sample.buffer().has(BufferFlag.DISCONT)))
                    .containsExactly(true);
            assertThat(names(harness.events())).contains("Gap");
        }
    }

    @Test
    void dropsByChanceAndRefusesUnknownFlags() {
        try (Harness harness = Harness.parse("identity drop-probability=1")) {
            harness.push(bytes(1));
            assertThat(harness.tryPull()).isEmpty();
            assertThatThrownBy(() -> harness.element().set("drop-buffer-flags", "red"))
                    .hasMessageContaining("delta-unit");
        }
    }

    @Test
    void makesOneSegmentOfSeveral() {
        try (Harness harness = Harness.parse("identity single-segment=true")) {
            harness.push(second(0));
            harness.push(new SegmentEvent(Segment.of(Format.TIME).withBase(ClockTime.SECOND)));
            harness.push(second(0));
            assertThat(harness.end().pullAll(sample -> sample.buffer().pts())).containsExactly(0L, ClockTime.SECOND);
            assertThat(names(harness.events())).containsOnlyOnce("Segment");
        }
    }

    @Test
    void stampsBytesByTheirRate() {
        try (Harness harness = Harness.parse("fakesrc num-buffers=2 sizetype=fixed sizemax=8 ! identity datarate=4")) {
            assertThat(harness.pullAll(sample -> sample.time().orElseThrow().toSeconds()))
                    .containsExactly(0L, 2L);
        }
    }

    @Test
    void reportsImperfectTimestamps() {
        try (Harness harness = Harness.parse("identity check-imperfect-timestamp=true")) {
            IntStream.of(0, 1, 3).forEach(second -> harness.push(second(second)));
            assertThat(harness.messages(ElementMessage.class)).hasSize(1);
        }
    }

    @Test
    void aFlushEndsItsSleep() throws Exception {
        try (Harness harness = Harness.parse("identity sleep-time=2000000000").play()) {
            var push = blocked(() -> harness.push(bytes(1)));
            harness.inputPad().push(new FlushStartEvent());
            assertThat(push.get()).isEqualTo(FlowResult.FLUSHING);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "identity sync=true, 5",
        "clocksync, 5",
        "clocksync ts-offset=-1000000000, 4",
        "clocksync sync-to-first=true, 2"
    })
    void waitsForTheClock(String element, int lastDue) {
        try (Harness harness = Harness.parse("appsrc name=in ! " + element)) {
            feed(in(harness.pipeline(), "in"), 3, 5);
            harness.play();
            long due = 0;
            while (due < lastDue * ClockTime.SECOND) {
                due = harness.clock().crank();
            }
            assertThat(due).isEqualTo(lastDue * ClockTime.SECOND);
            assertThat(harness.pullAll(Rig::first)).containsExactly(3, 5);
        }
    }
}
