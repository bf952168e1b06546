package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Summer;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.TickFile;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadBlock;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.State;
import dev.millrace.testkit.Harness;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PadTest {
    @Test
    void requestPadsAreNumberedNamedAndReleased() {
        Element summer = new Summer();
        Pad first = summer.requestPad("sink_%u");
        summer.requestPad("sink_7");
        summer.requestPad("sink_%u");
        summer.releasePad(first);
        assertThat(summer.sinkPads()).map(Pad::name).containsExactly("sink_7", "sink_1");
        assertThatThrownBy(() -> summer.requestPad("sink_7")).hasMessageContaining("taken");
        assertThatThrownBy(() -> summer.requestPad("video")).hasMessageContaining("sink_%u");
        assertThatThrownBy(() -> summer.releasePad(summer.srcPads().getFirst())).hasMessageContaining("not requested");
    }

    @Test
    void sometimesPadsAppearWithTheirCapsAndGoOnStopping() {
        try (Pipeline pipeline = launch("tickfile ! tickdemux streams=2 name=demux")) {
            Element demux = pipeline.element("demux");
            List<String> heard = new CopyOnWriteArrayList<>();
            demux.addPadListener(pad -> {
                heard.add(pad.name() + " " + pad.caps().orElseThrow());
                Bin branch = pipeline.add(Millrace.parseBin("queue ! fakesink"));
                ((SrcPad) pad).link(branch.sinkPads().getFirst());
                branch.syncStateWithParent();
            });
            demux.addNoMorePadsListener(() -> heard.add("no more"));
            playToEnd(pipeline);
            assertThat(heard)
                    .containsExactly("tick_0 tick/x-raw, kind=(int)1", "tick_1 tick/x-raw, kind=(int)2", "no more");
            pipeline.setState(State.READY);
            assertThat(demux.srcPads()).isEmpty();
        }
    }

    @Test
    void ghostPadsCarryDataEventsQueriesAndPulls() {
        try (Pipeline pipeline = launch("tickfile name=file tickdemux name=demux recorder")) {
            Bin reader = new Bin() {
                {
                    Element file = pipeline.element("file");
                    pipeline.remove(file);
                    addPad(new GhostSrcPad("src", add(file).srcPads().getFirst()));
                }
            };
            pipeline.addLinked(
                    reader,
                    pipeline.element("demux"),
                    Millrace.parseBin("( queue ! tick/x-raw ! identity )"),
                    recorder(pipeline, 0));
            preroll(pipeline);
            assertThat(pipeline.duration()).contains(Duration.ofSeconds(1));
            pipeline.seek(Duration.ofMillis(990));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story())
                    .isEqualTo("StreamStart Caps Segment FlushStart FlushStop Segment 99 Eos");
            assertThat(pipeline.element("file", TickFile.class).readingThread).isEqualTo("demux");
        }
    }

    @Test
    void aGhostPadCanBeGivenAnotherTargetInMidStream() {
        Bin bin = Millrace.parseBin("identity");
        try (Harness harness = Harness.of(bin).input("a/b")) {
            harness.push(Tick.of(0));
            Recorder other = bin.add(new Recorder());
            other.syncStateWithParent();
            ((GhostSinkPad) bin.sinkPads().getFirst())
                    .setTarget(other.sinkPads().getFirst());
            harness.push(Tick.of(1));
            assertThat(other.story()).isEqualTo("StreamStart Caps Segment 1");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aProbeWatchesChangesAndDrops(boolean onOutput) {
        try (Pipeline pipeline = launch("ticker ticks=4 ! recorder")) {
            Pad pad = onOutput ? output(pipeline, "ticker0") : input(pipeline, "recorder0");
            pad.addProbe(new Probe() {
                        @Override
                        public Buffer onBuffer(Buffer buffer) {
                            return null;
                        }
                    })
                    .close();
            pad.addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    return switch (Tick.read(buffer)) {
                        case 1 -> null;
                        case 2 -> Tick.of(20);
                        default -> buffer;
                    };
                }

                @Override
                public Event onEvent(Event event) {
                    return event instanceof SegmentEvent old
                            ? new SegmentEvent(old.segment().withBase(5))
                            : event;
                }
            });
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 20, 3);
            assertThat(recorder(pipeline, 0).runningTimes()).startsWith(5L);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anythingThatAProbeThrowsIsAnErrorOnTheBus(boolean onOutput) {
        try (Harness harness = Harness.parse("identity")) {
            (onOutput ? harness.inputPad() : harness.outputPad()).addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    throw new IllegalStateException("bad probe");
                }
            });
            assertThat(harness.push(Tick.of(0))).isEqualTo(FlowResult.ERROR);
            assertThatThrownBy(harness::pull).hasMessageContaining("bad probe");
        }
    }

    @Test
    void aBlockHoldsDataUntilItIsClosedOrFlushed() {
        try (Harness harness = Harness.parse("identity")) {
            harness.push(Tick.of(0));
            CompletableFuture<FlowResult> held;
            try (PadBlock block = harness.element().srcPads().getFirst().block()) {
                held = blockedIn(() -> harness.push(Tick.of(1)));
                assertThat(block.blocked()).isCompleted();
                harness.flush();
                assertThat(held.join()).isEqualTo(FlowResult.FLUSHING);
                held = blockedIn(() -> harness.push(Tick.of(2)));
                assertThat(harness.tryPull()).isEmpty();
            }
            assertThat(held.join()).isEqualTo(FlowResult.OK);
            assertThat(harness.end().pullAll(sample -> Tick.read(sample.buffer())))
                    .containsExactly(2);
        }
    }

    @Test
    void linksThatCannotWorkAreRefused() {
        try (Pipeline pipeline = launch("identity name=a ! identity name=b identity name=c")) {
            assertThatThrownBy(() -> pipeline.element("b").link(pipeline.element("a")))
                    .hasMessageContaining("circle");
            assertThatThrownBy(() -> pipeline.element("a").link(pipeline.element("c")))
                    .hasMessageContaining("use a tee");
            assertThatThrownBy(() -> pipeline.element("c").link(pipeline.element("b")))
                    .hasMessageContaining("funnel");
        }
    }
}
