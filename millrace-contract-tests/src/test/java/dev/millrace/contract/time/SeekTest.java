package dev.millrace.contract.time;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.nextMessage;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.textOf;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.Event;
import dev.millrace.event.SeekEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.SegmentDoneMessage;
import dev.millrace.node.State;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of seek, in a source and in a demuxer that pulls or is pushed to. */
class SeekTest {
    private static final String SOURCE = "ticker";
    private static final String PULLED = "tickfile ! tickdemux";
    private static final String PUSHED = "tickfile ! queue ! tickdemux";

    static List<String> origins() {
        return List.of(SOURCE, PULLED, PUSHED);
    }

    private static Seek between(long fromMillis, long toMillis) {
        return Seek.to(Duration.ofMillis(fromMillis)).withStop(Duration.ofMillis(toMillis));
    }

    private static Pipeline sought(String origin, Seek seek) {
        Pipeline pipeline = launch(origin + " ! queue max-size-buffers=2 ! recorder");
        preroll(pipeline);
        assertThat(pipeline.seek(seek)).isTrue();
        settle(pipeline);
        return pipeline;
    }

    @ParameterizedTest
    @MethodSource("origins")
    void anAccurateSeekPrerollsAtItsPositionAndEndsAtItsStop(String origin) {
        try (Pipeline pipeline = sought(origin, between(430, 460).with(SeekFlag.ACCURATE))) {
            assertThat(recorder(pipeline, 0).prerolled).isEqualTo(43);
            assertThat(pipeline.position()).contains(Duration.ofMillis(430));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story())
                    .isEqualTo("StreamStart Caps Segment FlushStart FlushStop Segment 43 44 45 Eos");
            assertThat(recorder(pipeline, 0).runningTimes()).containsExactly(0L, ms(10), ms(20));
            assertThat(pipeline.position()).contains(Duration.ofMillis(460));
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void theEventsOfASeekShareItsSequenceNumber(String origin) {
        try (Pipeline pipeline = launch(origin + " ! recorder")) {
            preroll(pipeline);
            SeekEvent seek = new SeekEvent(between(0, 10));
            pipeline.send(seek);
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).all(Event.class).stream().skip(3).map(Event::stamp))
                    .hasSize(4)
                    .allMatch(seek.stamp()::isSameAction);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {PULLED, PUSHED})
    void aKeyUnitSeekMovesTheStartBack(String origin) {
        try (Pipeline pipeline = sought(origin, between(430, 460).with(SeekFlag.KEY_UNIT))) {
            assertThat(pipeline.position()).contains(Duration.ofMillis(400));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(40, 46));
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void aRateScalesRunningTime(String origin) {
        try (Pipeline pipeline = sought(origin, between(100, 130).withRate(0.5))) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).runningTimes()).containsExactly(0L, ms(20), ms(40));
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void aSeekCanCountFromTheEnd(String origin) {
        try (Pipeline pipeline =
                sought(origin, Seek.to(Duration.ZERO).withStart(new Seek.Bound(Seek.Anchor.END, -ms(20))))) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(98, 99);
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void aSeekPastTheEndJustEnds(String origin) {
        try (Pipeline pipeline = sought(origin, Seek.to(Duration.ofHours(5)))) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story()).endsWith("FlushStop Segment Eos");
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void anEndedStreamCanBeSoughtAndEndsAgain(String origin) {
        try (Pipeline pipeline = launch(origin + " ! queue ! recorder")) {
            playToEnd(pipeline);
            assertThat(pipeline.seek(Duration.ofMillis(980))).isTrue();
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
            assertThat(recorder(pipeline, 0).story()).endsWith("99 Eos FlushStart FlushStop Segment 98 99 Eos");
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void segmentSeeksLoopWithoutAGap(String origin) {
        Seek loop = between(200, 230).with(SeekFlag.SEGMENT);
        try (Pipeline pipeline = sought(origin, loop)) {
            pipeline.play();
            assertThat(nextMessage(pipeline, SegmentDoneMessage.class).position())
                    .isEqualTo(ms(230));
            assertThat(pipeline.seek(loop.without(SeekFlag.FLUSH))).isTrue();
            nextMessage(pipeline, SegmentDoneMessage.class);
            assertThat(pipeline.seek(between(200, 230).without(SeekFlag.FLUSH))).isTrue();
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
            assertThat(recorder(pipeline, 0).story())
                    .endsWith("20 21 22 SegmentDone Segment 20 21 22 SegmentDone Segment 20 21 22 Eos");
            assertThat(recorder(pipeline, 0).runningTimes())
                    .isEqualTo(ticks(0, 9).stream()
                            .map(tick -> tick * Tick.DURATION)
                            .toList());
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void anEmptySegmentStillPrerolls(String origin) {
        try (Pipeline pipeline = sought(origin, between(2000, 3000).with(SeekFlag.SEGMENT))) {
            pipeline.play();
            nextMessage(pipeline, SegmentDoneMessage.class);
            assertThat(pipeline.state()).isEqualTo(State.PLAYING);
        }
    }

    @ParameterizedTest
    @MethodSource("origins")
    void aSeekWithoutAFlushPlaysWhatIsInFlightFirst(String origin) {
        try (Pipeline pipeline = sought(origin, between(500, 520).without(SeekFlag.FLUSH))) {
            playToEnd(pipeline);
            Recorder recorder = recorder(pipeline, 0);
            assertThat(recorder.story()).matches("StreamStart Caps Segment 0( \\d)* Segment 50 51 Eos");
            assertThat(recorder.runningTimes())
                    .isEqualTo(ticks(0, recorder.ticks().size()).stream()
                            .map(tick -> tick * Tick.DURATION)
                            .toList());
        }
    }

    @Test
    void aNegativeRatePlaysBackwardsFromTheStopOrTheEnd() {
        try (Pipeline pipeline = sought(SOURCE, between(100, 130).withRate(-1))) {
            playToEnd(pipeline);
            assertThat(pipeline.seek(Seek.to(Duration.ofMillis(980)).withRate(-2)))
                    .isTrue();
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(12, 11, 10, 99, 98);
            assertThat(recorder(pipeline, 0).runningTimes()).containsExactly(ms(10), ms(20), ms(30), ms(5), ms(10));
        }
    }

    @Test
    void aSeekThatCannotBeDoneIsRefusedAndDisturbsNothing() {
        Map<String, Seek> impossible = Map.of(
                SOURCE,
                between(50, 10),
                PULLED,
                between(0, 50).withRate(-1),
                PUSHED,
                Seek.to(Format.BUFFERS, 1),
                "tickfile seekable=false ! tickdemux",
                between(0, 50));
        impossible.forEach((origin, seek) -> {
            try (Pipeline pipeline = launch(origin + " ! recorder")) {
                preroll(pipeline);
                assertThat(pipeline.seek(seek)).as(origin).isFalse();
                playToEnd(pipeline);
                assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(0, 100));
            }
        });
    }

    @Test
    void aSeekStraightAfterPlayIsNotLost() {
        try (Pipeline pipeline = launch("ticker ! queue ! recorder")) {
            pipeline.play();
            assertThat(pipeline.seek(Duration.ofMillis(980))).isTrue();
            assertThat(pipeline.awaitEnd(LIMIT)).isTrue();
            assertThat(recorder(pipeline, 0).story()).endsWith("Segment 98 99 Eos");
        }
    }

    @Test
    void aSeekThroughTwoSinksIsDoneOnce() {
        try (Pipeline pipeline =
                launch("tickfile ! tickdemux streams=2 name=d d. ! queue ! recorder d. ! queue ! recorder")) {
            preroll(pipeline);
            pipeline.seek(Duration.ofMillis(990));
            playToEnd(pipeline);
            assertThat(List.of(
                            recorder(pipeline, 0).story(), recorder(pipeline, 1).story()))
                    .containsOnly("StreamStart Caps Segment FlushStart FlushStop Segment 99 Eos");
        }
    }

    @Test
    void aFileSeeksInBytes(@TempDir Path folder) throws IOException {
        Path in = Files.writeString(folder.resolve("in"), "0123456789");
        try (Harness harness = Harness.parse("filesrc location=? blocksize=2", in)) {
            assertThat(harness.pullAll(sample -> textOf(sample.buffer()))).hasSize(5);
            assertThat(harness.pipeline().seek(Seek.to(Format.BYTES, 3).withStop(Seek.Bound.at(8))))
                    .isTrue();
            assertThat(harness.pullAll(sample -> sample.buffer().offset() + ":" + textOf(sample.buffer())))
                    .containsExactly("3:34", "5:56", "7:7");
        }
    }
}
