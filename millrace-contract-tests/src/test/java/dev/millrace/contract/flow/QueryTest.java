package dev.millrace.contract.flow;

import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Buffering;
import dev.millrace.query.BufferingQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.DrainQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Location;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.RateQuery;
import dev.millrace.query.Scheduling;
import dev.millrace.query.SchedulingQuery;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.SegmentQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryTest {
    /** A user's query, whose answers add up. */
    private record Census() implements Query<Integer> {
        @Override
        public Integer combine(Integer first, Integer second) {
            return first + second;
        }
    }

    private static Probe answering(Function<Query<?>, Optional<?>> answers) {
        return new Probe() {
            @Override
            public Optional<?> onQuery(Query<?> query) {
                return answers.apply(query);
            }
        };
    }

    @Test
    void aFileAnswersThroughItsPadItsSinkAndItsPipeline(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("a file"), new byte[1000]);
        try (Pipeline pipeline = launch("filesrc location=? blocksize=250 ! identity ! fakesink", file)) {
            preroll(pipeline);
            DurationQuery size = new DurationQuery(Format.BYTES);
            assertThat(List.of(
                            output(pipeline, "identity0").query(size),
                            pipeline.element("fakesink0").query(size),
                            pipeline.query(size)))
                    .containsOnly(Optional.of(1000L));
            assertThat(pipeline.query(new PositionQuery(Format.BYTES))).contains(250L);
            assertThat(pipeline.query(new PositionQuery(Format.PERCENT))).contains(250_000L);
            assertThat(pipeline.query(new SeekingQuery(Format.BYTES))).contains(new Seeking(true, 0, 1000));
            assertThat(pipeline.query(new SegmentQuery()).orElseThrow().format())
                    .isEqualTo(Format.BYTES);
            assertThat(pipeline.query(new RateQuery())).contains(1.0);
            assertThat(pipeline.query(new LatencyQuery())).contains(Latency.NOT_LIVE);
            assertThat(pipeline.query(new UriQuery())).contains(new Location(file.toUri()));
            assertThat(pipeline.query(new BufferingQuery(Format.BYTES))
                            .orElseThrow()
                            .ranges())
                    .containsExactly(new Buffering.Range(0, 1000));
            assertThat(pipeline.duration()).isEmpty();
        }
    }

    @Test
    void aSourceConvertsBetweenTheFormatsThatItNames() {
        try (Pipeline pipeline = launch("ticker ! recorder")) {
            preroll(pipeline);
            assertThat(pipeline.query(new FormatsQuery())).contains(List.of(Format.TIME, Format.PERCENT));
            assertThat(pipeline.query(new ConvertQuery(Format.TIME, ms(250), Format.PERCENT)))
                    .contains(250_000L);
            assertThat(pipeline.query(new ConvertQuery(Format.PERCENT, 500_000, Format.TIME)))
                    .contains(ms(500));
            assertThat(pipeline.query(new ConvertQuery(Format.TIME, 1, Format.BYTES)))
                    .isEmpty();
        }
    }

    @Test
    void aBinCombinesTheAnswersOfItsSinks() {
        try (Pipeline pipeline = launch(
                "ticker ticks=5 ! recorder ( ticker ticks=9 ! queue ! recorder ) tickfile seekable=false ticks=7 ! tickdemux ! recorder")) {
            preroll(pipeline);
            for (String name : List.of("ticker0", "ticker1")) {
                output(pipeline, name)
                        .addProbe(answering(
                                query -> query instanceof Census census ? census.answer(1) : Optional.empty()));
            }
            assertThat(pipeline.duration()).contains(Duration.ofMillis(90));
            assertThat(pipeline.query(new SeekingQuery(Format.TIME))
                            .orElseThrow()
                            .seekable())
                    .isFalse();
            assertThat(pipeline.query(new Census())).contains(2);
        }
    }

    @Test
    void answersKeepTheirOrderAndDetail() {
        List<Buffering.Range> ranges = List.of(new Buffering.Range(50, 60), new Buffering.Range(0, 10));
        assertThat(new Buffering(5, Buffering.Mode.DOWNLOAD, 1, 1, ranges).ranges())
                .isEqualTo(ranges.reversed());
        Location moved = new Location(URI.create("file:/old"), Optional.of(URI.create("file:/new")), true);
        try (Pipeline pipeline = launch("ticker ! queue ! recorder")) {
            output(pipeline, "ticker0")
                    .addProbe(answering(query -> query instanceof UriQuery uri ? uri.answer(moved) : Optional.empty()));
            assertThat(pipeline.query(new UriQuery())).contains(moved);
        }
    }

    @Test
    void aQueryGetsNoAnswerAgainstItsDirection() {
        try (Pipeline pipeline = launch("tickfile ! queue ! recorder")) {
            assertThat(input(pipeline, "queue0").peerQuery(new SchedulingQuery()))
                    .contains(new Scheduling(true, true, 1, -1, 1));
            assertThat(output(pipeline, "queue0").query(new SchedulingQuery())).contains(Scheduling.PUSH);
            assertThat(input(pipeline, "queue0").query(new SchedulingQuery())).isEmpty();
            assertThat(output(pipeline, "queue0").query(new DrainQuery())).isEmpty();
        }
    }

    @Test
    void capsAnswersLieWithinTheFilterAndTheTemplate() {
        try (Pipeline pipeline = launch("ticker ! delay ! queue ! tick/x-raw,kind={7,3,20} ! recorder")) {
            SinkPad pad = input(pipeline, "delay0");
            assertThat(pad.queryCaps(Caps.ANY)).isEqualTo(Caps.parse("tick/x-raw,kind={7,3}"));
            assertThat(pad.queryCaps(Caps.parse("tick/x-raw,kind=[1,5]"))).isEqualTo(Caps.parse("tick/x-raw,kind=3"));
            assertThat(pad.query(new AcceptCapsQuery(Tick.CAPS.with("kind", 7))))
                    .contains(true);
            assertThat(pad.query(new AcceptCapsQuery(Tick.CAPS.with("kind", 4))))
                    .contains(false);
            pad.addProbe(
                    answering(query -> query instanceof CapsQuery caps ? caps.answer(Caps.ANY) : Optional.empty()));
            assertThat(pad.queryCaps(Caps.ANY)).isEqualTo(Tick.CAPS);
        }
    }

    @Test
    void allocationAndDrainWaitForTheDataAheadOfThemInAQueue() {
        for (Query<?> query : List.of(new AllocationQuery(Caps.parse("a/b")), new DrainQuery())) {
            try (Harness harness =
                    Harness.parse("queue min-threshold-buffers=5").input("a/b")) {
                harness.push(Tick.of(0));
                assertThat(harness.inputPad().peerQuery(query)).isPresent();
                harness.tryPull().orElseThrow().close();
            }
        }
    }

    @Test
    void aDrainMakesASinkGiveBackItsLastBuffer() {
        try (Harness harness = Harness.of(new Recorder())) {
            Buffer buffer = Tick.of(0);
            harness.push(buffer);
            assertThat(buffer.isReleased()).isFalse();
            assertThat(harness.inputPad().peerQuery(new DrainQuery())).contains(true);
            assertThat(buffer.isReleased()).isTrue();
        }
    }
}
