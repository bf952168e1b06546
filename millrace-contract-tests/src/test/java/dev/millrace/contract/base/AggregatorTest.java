package dev.millrace.contract.base;

import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.nextMessage;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.useTestClock;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Structure;
import dev.millrace.contract.fixture.Summer;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.graph.PadBlock;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.SegmentDoneMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class AggregatorTest {
    @Test
    void waitsForEveryInputAndEndsWithTheLast() {
        try (Pipeline pipeline =
                launch("summer name=s sink_1::weight=10 ! recorder ticker ticks=5 ! s. ticker ticks=3 ! queue ! s.")) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story()).isEqualTo("StreamStart Caps Segment 0 11 22 3 4 Eos");
        }
    }

    @Test
    void aSeekReachesEveryInputAndIsOneFlushDownstream() {
        try (Pipeline pipeline = launch("summer name=s ! recorder ticker ! s. tickfile ! tickdemux ! queue ! s.")) {
            preroll(pipeline);
            assertThat(pipeline.seek(Seek.to(Duration.ofMillis(100)).withStop(Duration.ofMillis(120))))
                    .isTrue();
            settle(pipeline);
            assertThat(pipeline.position()).contains(Duration.ofMillis(100));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story())
                    .isEqualTo("StreamStart Caps Segment FlushStart FlushStop Segment 20 22 Eos");
        }
    }

    @Test
    void aSegmentSeekLoopsThroughIt() {
        try (Pipeline pipeline = launch("ticker ! summer ! recorder")) {
            preroll(pipeline);
            Seek part = Seek.to(Duration.ofMillis(100)).withStop(Duration.ofMillis(120));
            pipeline.seek(part.with(SeekFlag.SEGMENT));
            pipeline.play();
            nextMessage(pipeline, SegmentDoneMessage.class);
            pipeline.seek(part.without(SeekFlag.FLUSH));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(10, 11, 10, 11);
        }
    }

    @Test
    void aLivePipelineDoesNotWaitForASilentInputPastTheLatency() {
        try (Pipeline pipeline = launch(
                        "summer name=s latency=5000000 ! recorder sync=true ticker is-live=true ! s. ticker is-live=true ! s.");
                PadBlock _ = output(pipeline, "ticker1").block()) {
            TestClock clock = useTestClock(pipeline);
            pipeline.play();
            eventually(
                    "the deadline of the first output",
                    () -> clock.awaitPending(1).contains(ms(15)));
            assertThat(recorder(pipeline, 0).prerolled).isEqualTo(-1);
            clock.advanceTo(ms(15));
            eventually("the first output", () -> recorder(pipeline, 0).prerolled == 0);
        }
    }

    @Test
    void aGapStandsInForDataAndUsersEventsGoOn() {
        try (Harness harness = Harness.of(new Summer()).input("tick/x-raw,kind=1")) {
            Event note = new CustomEvent(Structure.of("note"), Direction.DOWNSTREAM, false);
            harness.push(Tick.of(5));
            harness.push(note);
            harness.push(new GapEvent(ms(60), ms(10)));
            assertThat(harness.end().pullAll(sample -> Tick.read(sample.buffer())))
                    .containsExactly(5, 0);
            assertThat(harness.events()).contains(note);
        }
    }
}
