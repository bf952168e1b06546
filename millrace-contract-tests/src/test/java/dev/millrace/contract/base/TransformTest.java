package dev.millrace.contract.base;

import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Delay;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.QosEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.message.QosMessage;
import dev.millrace.node.ControlCurve;
import dev.millrace.node.Property;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class TransformTest {
    private static final String TICKS = "tick/x-raw,kind=3";

    /** Turns any kind of tick into any other, and multiplies its number. */
    private static final class Rekind extends Transform {
        private final Supplier<Integer> factor =
                declare(Property.ofInt("factor", 1, "What to multiply by").asControllable());

        Rekind() {
            super(Tick.CAPS, Tick.CAPS);
        }

        @Override
        protected Optional<Caps> translateCaps(Pad from, Caps caps) {
            return Optional.of(caps.map(s -> s.without("kind")));
        }

        @Override
        protected long configure(Caps input, Caps output) {
            setPassthrough(input.equals(output));
            return Tick.SIZE;
        }

        @Override
        protected Buffer transform(Buffer input) {
            return Tick.write(acquire(input), Tick.read(input) * factor.get());
        }
    }

    private static List<Integer> pullTicks(Harness harness) {
        return harness.end().pullAll(sample -> Tick.read(sample.buffer()));
    }

    @Test
    void passesThroughWhereItCanAndElseComesNearestToItsInput() {
        try (Harness harness = Harness.of(new Rekind()).input(TICKS);
                Buffer buffer = Tick.of(1).set(BufferFlag.MARKER, true)) {
            harness.push(buffer.retain());
            harness.output("tick/x-raw,kind={9,5,7}").push(buffer.retain());
            try (Sample same = harness.pull();
                    Sample converted = harness.pull()) {
                assertThat(same.buffer()).isSameAs(buffer);
                assertThat(converted.buffer()).isNotSameAs(buffer).matches(copy -> copy.has(BufferFlag.MARKER));
                assertThat(converted.caps()).isEqualTo(Tick.CAPS.with("kind", 5));
            }
        }
    }

    @Test
    void workingInPlaceNeverTouchesSharedBytes() {
        try (Harness harness = Harness.of(Transform.of(buffer -> Tick.write(buffer, 9)));
                Buffer shared = Tick.of(1)) {
            harness.push(shared.retain());
            assertThat(pullTicks(harness)).containsExactly(9);
            assertThat(Tick.read(shared)).isEqualTo(1);
        }
    }

    @Test
    void whatIsHeldComesOutBeforeNewCapsANewSegmentAndTheEndButNotAfterAFlush() {
        try (Harness harness = Harness.of(new Delay()).input(TICKS)) {
            harness.push(Tick.of(0));
            harness.flush().push(Tick.of(1));
            harness.input("tick/x-raw,kind=4").push(Tick.of(2));
            harness.push(new SegmentEvent(Segment.of(Format.TIME).withBase(7)));
            harness.push(Tick.of(3));
            assertThat(harness.end()
                            .pullAll(s -> List.of(
                                    Tick.read(s.buffer()),
                                    s.caps().structure(0).getInt("kind").orElseThrow(),
                                    (int) s.segment().base())))
                    .containsExactly(List.of(1, 3, 0), List.of(2, 4, 0), List.of(3, 4, 7));
        }
    }

    @Test
    void aControlledPropertyFollowsStreamTime() {
        try (Harness harness = Harness.of(new Rekind()).input(TICKS).output("tick/x-raw,kind=4")) {
            harness.element()
                    .control(
                            "factor",
                            ControlCurve.linear()
                                    .with(Duration.ofMillis(1000), 0)
                                    .with(Duration.ofMillis(1100), 100));
            harness.push(
                    new SegmentEvent(Segment.of(Format.TIME).withTime(ms(1000)).withBase(ms(50))));
            ticks(1, 4).forEach(tick -> harness.push(Tick.of(tick)));
            assertThat(pullTicks(harness)).containsExactly(10, 2 * 20, 3 * 30);
        }
    }

    @Test
    void withQosItSkipsWhatWouldComeTooLate() {
        try (Harness harness = Harness.of(Transform.of(buffer -> buffer)).play()) {
            harness.element().set("qos", true);
            harness.outputPad().push(new QosEvent(2, ms(20), ms(10)));
            ticks(1, 5).forEach(tick -> harness.push(Tick.of(tick)));
            assertThat(pullTicks(harness)).containsExactly(3, 4);
            assertThat(harness.messages(QosMessage.class))
                    .map(QosMessage::dropped)
                    .containsExactly(1L, 2L);
            assertThat(harness.upstreamEvents()).anyMatch(QosEvent.class::isInstance);
        }
    }

    @Test
    void itAddsItsLatency() {
        try (Harness harness = Harness.of(new Delay()).upstreamLatency(new Latency(true, ms(1), ms(2)))) {
            assertThat(harness.outputPad().peerQuery(new LatencyQuery())).contains(new Latency(true, ms(11), ms(12)));
        }
    }

    @Test
    void dataWithNoCapsOrTheWrongOnesIsExplained() {
        try (Harness bare = Harness.of(new Delay());
                Harness wrong = Harness.of(new Delay()).input("a/b")) {
            bare.push(Tick.of(0));
            assertThat(wrong.push(Tick.of(0))).isEqualTo(FlowResult.NOT_NEGOTIATED);
            assertThatThrownBy(bare::pull).hasMessageContaining("no caps");
            assertThatThrownBy(wrong::pull).hasMessageContainingAll("gives a/b", "takes tick/x-raw");
        }
    }
}
