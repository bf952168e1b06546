package dev.millrace.contract.time;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.nextMessage;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static dev.millrace.contract.fixture.Fixtures.useTestClock;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.Ticker;
import dev.millrace.event.GapEvent;
import dev.millrace.event.QosEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.message.ClockLostMessage;
import dev.millrace.message.LatencyMessage;
import dev.millrace.message.NewClockMessage;
import dev.millrace.message.QosMessage;
import dev.millrace.query.JitterQuery;
import dev.millrace.query.RateQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.Clock;
import dev.millrace.time.Seek;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The pipeline's clock, and how sinks keep to it. */
class SynchronisationTest {
    @Test
    void aSinkRendersEachBufferAtItsTimeAndEndsWhenTheLastIsOver() {
        try (Pipeline pipeline = launch("ticker ticks=3 ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            clock.advanceTo(ms(500));
            pipeline.play();
            for (int rendered = 1; rendered <= 3; rendered++) {
                assertThat(clock.awaitPending(1)).containsExactly(ms(500 + 10L * rendered));
                assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(0, rendered));
                assertThat(pipeline.awaitEnd(Duration.ZERO)).isFalse();
                clock.crank();
            }
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
            assertThat(pipeline.baseTime()).isEqualTo(ms(500));
        }
    }

    @Test
    void runningTimeStandsStillWhilePaused() {
        try (Pipeline pipeline = launch("ticker ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            pipeline.play();
            clock.awaitPending(1);
            clock.advanceTo(ms(4));
            assertThat(pipeline.position()).contains(Duration.ofMillis(4));
            preroll(pipeline);
            clock.advanceTo(ms(1004));
            assertThat(pipeline.runningTime()).isEqualTo(ms(4));
            pipeline.play();
            assertThat(clock.awaitPending(1)).containsExactly(ms(1010));
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0);
        }
    }

    @Test
    void aFlushingSeekRestartsRunningTimeAtTheNewRate() {
        try (Pipeline pipeline = launch("ticker ! queue ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            pipeline.play();
            clock.crank();
            assertThat(pipeline.seek(Seek.to(Duration.ofMillis(500)).withRate(2)))
                    .isTrue();
            settle(pipeline);
            assertThat(clock.awaitPending(1)).containsExactly(ms(15));
            assertThat(pipeline.position()).contains(Duration.ofMillis(500));
            assertThat(pipeline.query(new RateQuery())).contains(2.0);
        }
    }

    @Test
    void offsetsOfSinksAndPadsMoveTheTimeOfRendering() {
        try (Pipeline pipeline = launch("ticker ! recorder sync=true ts-offset=7000000 render-delay=2000000")) {
            TestClock clock = useTestClock(pipeline);
            output(pipeline, "ticker0").setOffset(ms(100));
            pipeline.play();
            assertThat(clock.awaitPending(1)).containsExactly(ms(105));
            assertThat(recorder(pipeline, 0)
                            .all(SegmentEvent.class)
                            .getLast()
                            .stamp()
                            .runningTimeOffset())
                    .isEqualTo(ms(100));
        }
    }

    @Test
    void aSourcesClockIsChosenBeforeASinksAndALostOneIsReplaced() {
        TestClock ofSource = new TestClock();
        TestClock ofSink = new TestClock();
        Ticker source = new Ticker() {
            @Override
            protected Optional<Clock> provideClock() {
                return Optional.of(ofSource);
            }
        };
        Recorder sink = new Recorder() {
            @Override
            protected Optional<Clock> provideClock() {
                return Optional.of(ofSink);
            }
        };
        sink.set("sync", true);
        ofSink.advanceTo(ms(700));
        try (Pipeline pipeline = new Pipeline()) {
            pipeline.add(sink);
            pipeline.addLinked(source, sink);
            pipeline.play();
            assertThat(nextMessage(pipeline, NewClockMessage.class).clock()).isSameAs(ofSource);
            ofSource.crank();
            ofSource.awaitPending(1);
            source.post(new ClockLostMessage(source, ofSource));
            assertThat(nextMessage(pipeline, NewClockMessage.class).clock()).isSameAs(ofSink);
            assertThat(ofSink.awaitPending(1)).containsExactly(ms(710));
        }
    }

    @Test
    void everySinkWaitsForTheLatencyOfTheSlowestBranch() {
        try (Pipeline pipeline = launch("ticker is-live=true latency=30000000 ! delay ! queue ! recorder sync=true "
                + "ticker is-live=true ! queue ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            pipeline.play();
            settle(pipeline);
            assertThat(pipeline.latency()).isEqualTo(Duration.ofMillis(30 + 10 + 20));
            assertThat(clock.awaitPending(3)).containsExactly(ms(10), ms(10), ms(60));
            pipeline.element("ticker0").set("latency", ms(50));
            pipeline.element("ticker0").post(new LatencyMessage(pipeline.element("ticker0")));
            eventually("the new latency", () -> clock.awaitPending(3).contains(ms(80)));
        }
    }

    @Test
    void aFixedLatencyReplacesTheOneThatWasWorkedOut() {
        try (Pipeline pipeline = launch("ticker is-live=true latency=30000000 ! queue ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            pipeline.setLatency(Duration.ofMillis(200));
            pipeline.play();
            settle(pipeline);
            assertThat(pipeline.latency()).isEqualTo(Duration.ofMillis(200));
            eventually("the sink to wait", () -> clock.awaitPending(2).contains(ms(200)));
        }
    }

    @Test
    void aPipelineThatIsNotLiveHasNoLatency() {
        try (Pipeline pipeline = launch("ticker ticks=1 latency=30000000 ! delay ! recorder sync=true")) {
            playToEnd(pipeline);
            assertThat(pipeline.latency()).isZero();
        }
    }

    @Test
    void aLateBufferIsDroppedAndReportedUpstreamAndOnTheBus() {
        Recorder sink = new Recorder();
        sink.set("sync", true);
        sink.set("qos", true);
        sink.set("max-lateness", ms(5));
        try (Harness harness = Harness.of(sink)) {
            harness.push(Tick.of(0));
            harness.clock().advanceTo(ms(50));
            harness.push(Tick.of(1));
            assertThat(harness.pipeline().query(new JitterQuery())).contains(ms(40));
            harness.push(Tick.of(4));
            assertThat(sink.ticks()).containsExactly(0, 4);
            assertThat(harness.messages(QosMessage.class)).containsExactly(new QosMessage(sink, ms(10), ms(40), 1, 1));
            List<QosEvent> reports = harness.upstreamEvents().stream()
                    .filter(QosEvent.class::isInstance)
                    .map(QosEvent.class::cast)
                    .toList();
            assertThat(reports).map(QosEvent::jitter).containsExactly(0L, ms(40), ms(10));
            assertThat(reports.get(1).proportion()).isGreaterThan(1);
        }
    }

    @Test
    void aSinkThatIsAlwaysLateStillRendersOnceASecond() {
        try (Pipeline pipeline = launch("ticker ticks=250 ! recorder sync=true max-lateness=0")) {
            TestClock clock = useTestClock(pipeline);
            output(pipeline, "ticker0").addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    clock.advanceTo(buffer.pts() == 0 ? 0 : buffer.pts() + ms(50));
                    return buffer;
                }
            });
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 95, 195);
        }
    }

    @Test
    void aGapPrerollsAndTakesItsTime() {
        try (Pipeline pipeline = new Pipeline()) {
            TestClock clock = useTestClock(pipeline);
            Recorder sink = new Recorder();
            sink.set("sync", true);
            pipeline.addLinked(
                    new Ticker() {
                        @Override
                        protected Buffer create() {
                            pushEvent(new GapEvent(ms(30), ms(10)));
                            return null;
                        }
                    },
                    sink);
            pipeline.play();
            assertThat(List.of(clock.crank(), clock.crank())).containsExactly(ms(30), ms(40));
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
        }
    }
}
