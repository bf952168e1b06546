package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static dev.millrace.contract.fixture.Fixtures.useTestClock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.base.Transform;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.Ticker;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.testkit.TestClock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changing the graph and the format while data flows. */
class LiveChangeTest {
    /** Pauses the stream with three ticks rendered. */
    private static TestClock playThreeTicks(Pipeline pipeline) {
        TestClock clock = useTestClock(pipeline);
        pipeline.play();
        clock.crank();
        clock.crank();
        clock.awaitPending(1);
        return clock;
    }

    private static void playRest(Pipeline pipeline, TestClock clock) {
        clock.advance(Duration.ofHours(1));
        assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
    }

    @Test
    void anElementIsSwappedWhenItsLinkIsIdleAndNothingIsLost() {
        try (Pipeline pipeline = launch("ticker ticks=6 ! identity name=old ! recorder sync=true")) {
            TestClock clock = playThreeTicks(pipeline);
            CompletableFuture<Void> swapped = output(pipeline, "ticker0").whenIdle(() -> {
                pipeline.remove(pipeline.element("old"));
                Element tenfold = Transform.of(buffer -> Tick.write(buffer, 10 * Tick.read(buffer)));
                pipeline.addLinked(pipeline.element("ticker0"), tenfold, recorder(pipeline, 0));
                tenfold.syncStateWithParent();
            });
            assertThat(swapped).isNotDone();
            playRest(pipeline, clock);
            assertThat(swapped).isCompleted();
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 1, 2, 3, 40, 50);
        }
    }

    @Test
    void aBranchJoinsATeeInMidStream() {
        try (Pipeline pipeline = launch("ticker ticks=6 ! tee ! recorder sync=true")) {
            TestClock clock = playThreeTicks(pipeline);
            Element queue = Millrace.create("queue");
            pipeline.addLinked(queue, new Recorder());
            recorder(pipeline, 1).syncStateWithParent();
            queue.syncStateWithParent();
            pipeline.element("tee0").link(queue);
            playRest(pipeline, clock);
            assertThat(recorder(pipeline, 1).story()).matches("StreamStart Caps Segment( 3)? 4 5 Eos");
        }
    }

    @Test
    void aBranchLeavesATeeAndTheRestPlaysOn() {
        try (Pipeline pipeline = launch("ticker ticks=6 ! tee name=t ! queue ! recorder t. ! recorder sync=true")) {
            TestClock clock = playThreeTicks(pipeline);
            Recorder kept = recorder(pipeline, 1);
            pipeline.element("t").releasePad(output(pipeline, "t"));
            pipeline.remove(pipeline.element("queue0"));
            pipeline.remove(recorder(pipeline, 0));
            playRest(pipeline, clock);
            assertThat(kept.ticks()).isEqualTo(ticks(0, 6));
        }
    }

    @Test
    void removingASinkThatNeverPrerolledLetsThePipelinePlay() {
        try (Pipeline pipeline = launch("ticker ticks=1 ! recorder recorder")) {
            pipeline.play();
            eventually("one preroll", () -> recorder(pipeline, 0).prerolled == 0);
            pipeline.remove(recorder(pipeline, 1));
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
        }
    }

    @Test
    void aSourceThatAPausedSinkHoldsCanBeReplaced() {
        try (Pipeline pipeline = launch("ticker ! identity ! recorder")) {
            preroll(pipeline);
            pipeline.remove(pipeline.element("ticker0"));
            Ticker next = new Ticker();
            next.set("ticks", 2);
            pipeline.addLinked(next, pipeline.element("identity0"));
            next.syncStateWithParent();
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 1);
        }
    }

    @Test
    void aSourceJoinsAndLeavesAnAggregator() {
        try (Pipeline pipeline = launch("ticker ! summer ! recorder sync=true")) {
            TestClock clock = playThreeTicks(pipeline);
            Element guest = new Ticker();
            pipeline.addLinked(guest, pipeline.element("summer0"));
            guest.syncStateWithParent();
            IntStream.range(0, 3).forEach(_ -> clock.crank());
            clock.awaitPending(1);
            Pad pad = guest.srcPads().getFirst().peer().orElseThrow();
            CompletableFuture<Pad> freed = blockedIn(() -> {
                pipeline.remove(guest);
                return pad;
            });
            clock.advance(Duration.ofHours(1));
            pipeline.element("summer0").releasePad(freed.join());
            playRest(pipeline, clock);
            assertThat(recorder(pipeline, 0).ticks())
                    .startsWith(0, 1, 2, 3, 4, 5 + 1, 6 + 2)
                    .endsWith(98, 99)
                    .hasSize(100);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "delay", "queue max-size-buffers=1"})
    void changingAFilterRenegotiatesInMidStream(String between) {
        try (Pipeline pipeline =
                launch("ticker ticks=20 ! " + between + " ! capsfilter caps=tick/x-raw,kind=2 ! recorder sync=true")) {
            TestClock clock = playThreeTicks(pipeline);
            pipeline.element("capsfilter0").set("caps", "tick/x-raw,kind=5");
            playRest(pipeline, clock);
            assertThat(recorder(pipeline, 0).all(CapsEvent.class))
                    .map(event -> event.caps().structure(0).getInt("kind").orElseThrow())
                    .containsExactly(2, 5);
            assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(0, 20));
        }
    }

    @Test
    void aFailedNegotiationNamesTheLinkTheFieldAndBothValues() {
        try (Pipeline pipeline = launch("tickfile ! tickdemux ! queue ! capsfilter ! recorder")) {
            output(pipeline, "queue0").addProbe(new Probe() {
                @Override
                public Event onEvent(Event event) {
                    if (event instanceof CapsEvent) {
                        pipeline.element("capsfilter0").set("caps", "tick/x-raw,kind=5");
                    }
                    return event;
                }
            });
            assertThatThrownBy(() -> playToEnd(pipeline))
                    .hasMessageContainingAll("queue0.src to capsfilter0.sink", "kind=1", "kind=5");
        }
    }
}
