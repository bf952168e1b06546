package dev.millrace.contract.flow;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.nextMessage;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.LatencyEvent;
import dev.millrace.event.ProtectionEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.Stamp;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PadBlock;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.message.TagMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.Segment;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EventTest {
    private static final UUID SYSTEM = new UUID(1, 1);

    /** A user's event that overtakes the data. */
    private record Urgent(Stamp stamp) implements Event {
        @Override
        public Direction direction() {
            return Direction.BOTH;
        }

        @Override
        public Event withStamp(Stamp stamp) {
            return new Urgent(stamp);
        }
    }

    private static ProtectionEvent protection(UUID system, String origin, int data) {
        return new ProtectionEvent(system, Bytes.of(new byte[] {(byte) data}), origin);
    }

    @Test
    void eachEventHasItsDirectionOrderAndStickiness() {
        Structure content = Structure.of("content");
        List<Event> sticky = List.of(
                new StreamStartEvent("s"),
                new CapsEvent(Tick.CAPS.fixate()),
                new SegmentEvent(Segment.of(Format.TIME)),
                new TagEvent(content, false),
                protection(SYSTEM, "moov", 1),
                new CustomEvent(content, Direction.DOWNSTREAM, true),
                new EosEvent());
        List<Event> passing = List.of(new GapEvent(0, 1), new SegmentDoneEvent(Format.TIME, 1));
        List<Event> upstream = List.of(
                new SeekEvent(Seek.to(Duration.ZERO)),
                new QosEvent(1, 0, 0),
                new LatencyEvent(0),
                new ReconfigureEvent());
        List<Event> flushes = List.of(new FlushStartEvent(), new FlushStopEvent(true));
        assertThat(sticky)
                .allMatch(e -> e.direction() == Direction.DOWNSTREAM
                        && e.isSerialized()
                        && e.stickyKey().isPresent());
        assertThat(passing)
                .allMatch(e -> e.direction() == Direction.DOWNSTREAM
                        && e.isSerialized()
                        && e.stickyKey().isEmpty());
        assertThat(upstream)
                .allMatch(e -> e.direction() == Direction.UPSTREAM
                        && !e.isSerialized()
                        && e.stickyKey().isEmpty());
        assertThat(flushes)
                .allMatch(e -> e.direction() == Direction.BOTH)
                .map(Event::isSerialized)
                .containsExactly(false, true);
        List<Event> all = Stream.of(sticky, passing, upstream, flushes)
                .flatMap(List::stream)
                .toList();
        assertThat(all).map(e -> e.stamp().sequenceNumber()).doesNotHaveDuplicates();
        assertThat(all)
                .allMatch(e -> e.withStamp(new Stamp(0, 5)).stamp().runningTimeOffset() == 5
                        && e.withStamp(e.stamp()).equals(e));
    }

    @Test
    void anEventCannotGoTheWrongWay() {
        try (Harness harness = Harness.parse("identity").play()) {
            assertThatThrownBy(() -> harness.outputPad().push(new EosEvent()))
                    .hasMessageContaining("travels DOWNSTREAM");
        }
    }

    @Test
    void serialisedEventsKeepTheirPlaceInAQueueAndOthersOvertake() {
        try (Harness harness = Harness.parse("queue");
                PadBlock block = harness.element().srcPads().getFirst().block()) {
            CustomEvent note = new CustomEvent(Structure.of("note"), Direction.DOWNSTREAM, false);
            Urgent urgent = new Urgent(Stamp.next());
            harness.push(Tick.of(0));
            harness.push(note);
            harness.push(urgent);
            assertThat(harness.events()).containsExactly(urgent);
            harness.outputPad().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    return harness.events().contains(note) ? null : buffer;
                }
            });
            release(block);
            assertThat(harness.end().pullAll(sample -> Tick.read(sample.buffer())))
                    .containsExactly(0);
            assertThat(harness.events()).contains(note);
            harness.outputPad().push(urgent);
            assertThat(harness.upstreamEvents()).contains(urgent);
        }
    }

    private static void release(PadBlock block) {
        block.close();
    }

    @Test
    void stickyEventsReplayInOrderOnANewLink() {
        try (Harness harness = Harness.parse("identity").input("a/b")) {
            harness.push(new TagEvent(Structure.parse("tags, title=old"), false));
            harness.push(new TagEvent(Structure.parse("tags, title=new"), false));
            harness.push(new GapEvent(0, 1));
            harness.input("c/d").push(Tick.of(0));
            Recorder late = harness.pipeline().add(new Recorder());
            harness.outputPad().unlink();
            harness.element().link(late);
            late.syncStateWithParent();
            harness.push(Tick.of(1));
            assertThat(late.story()).isEqualTo("StreamStart Caps Segment Tag 1");
            assertThat(late.all(CapsEvent.class).getFirst().caps()).hasToString("c/d");
            assertThat(late.all(TagEvent.class).getFirst().tags().getString("title"))
                    .contains("new");
        }
    }

    @Test
    void theNewestProtectionEventOfEachOriginAndSystemSticks() {
        try (Harness harness = Harness.parse("identity").input("a/b")) {
            List<Event> sent = List.of(
                    protection(SYSTEM, "moov", 1),
                    protection(SYSTEM, "moof", 2),
                    protection(new UUID(2, 2), "moov", 3),
                    protection(SYSTEM, "moov", 4));
            sent.forEach(harness::push);
            assertThat(harness.outputPad().stickyEvents())
                    .filteredOn(ProtectionEvent.class::isInstance)
                    .isEqualTo(sent.subList(1, 4));
        }
    }

    @Test
    void dataIsRefusedAfterTheEndAndDuringAFlush() {
        try (Harness harness = Harness.parse("identity").input("a/b").end()) {
            assertThat(harness.push(Tick.of(0))).isEqualTo(FlowResult.EOS);
            harness.push(new FlushStartEvent());
            assertThat(harness.push(Tick.of(0))).isEqualTo(FlowResult.FLUSHING);
            harness.push(new FlushStopEvent(true));
            assertThat(harness.outputPad().stickyEvents())
                    .map(e -> e.getClass().getSimpleName())
                    .containsExactly("StreamStartEvent", "CapsEvent");
            assertThat(harness.push(Tick.of(0))).isEqualTo(FlowResult.OK);
        }
    }

    @Test
    void aNewStreamFollowsAnEndedOneWithoutItsTags() {
        try (Harness harness = Harness.parse("identity").input("a/b")) {
            TagEvent global = new TagEvent(Structure.of("tags"), true);
            harness.push(global);
            harness.push(new TagEvent(Structure.of("tags"), false));
            harness.end().push(new StreamStartEvent("next"));
            assertThat(harness.push(Tick.of(0))).isEqualTo(FlowResult.OK);
            assertThat(harness.outputPad().stickyEvents())
                    .filteredOn(TagEvent.class::isInstance)
                    .containsExactly(global);
        }
    }

    @Test
    void anEventSentToAPipelineJoinsTheStreamAfterItsSegment() {
        try (Pipeline pipeline = launch("ticker ticks=2 ! recorder")) {
            preroll(pipeline);
            pipeline.send(new TagEvent(Structure.parse("tags, title=late"), true));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story()).isEqualTo("StreamStart Caps Segment 0 Tag 1 Eos");
            assertThat(nextMessage(pipeline, TagMessage.class).tags().getString("title"))
                    .contains("late");
        }
    }
}
