package dev.millrace.contract.base;

import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Structure;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.TickDemuxer;
import dev.millrace.contract.fixture.TickFile;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DemuxerTest {
    @ParameterizedTest
    @CsvSource({"tickfile, tickdemux0", "tickfile seekable=false, tickfile0", "tickfile blocksize=3 ! queue, tickfile0"
    })
    void pullsWhereItCanAndReadsTheSameWhenPushedTo(String origin, String readingThread) {
        try (Pipeline pipeline = launch(origin + " ! tickdemux ! recorder")) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(0, 100));
            assertThat(recorder(pipeline, 0).all(Recorder.Rendered.class))
                    .allMatch(r -> r.discont() == (r.tick() == 0));
            assertThat(pipeline.duration()).contains(Duration.ofSeconds(1));
            assertThat(pipeline.element("tickfile0", TickFile.class).readingThread)
                    .isEqualTo(readingThread);
        }
    }

    @Test
    void anUnlinkedStreamDoesNotStopTheOthers() {
        try (Pipeline pipeline = launch("tickfile ! tickdemux streams=3 name=d d.tick_1 ! recorder")) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).hasSize(100);
            assertThat(input(pipeline, "recorder0").caps()).contains(Tick.CAPS.with("kind", 2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "queue ! "})
    void aBadInputFailsWithTheNameOfTheFile(String between, @TempDir Path folder) throws IOException {
        Path empty = Files.createFile(folder.resolve("empty.ticks"));
        try (Pipeline pipeline = launch("filesrc location=? ! " + between + "tickdemux ! recorder", empty)) {
            assertThatThrownBy(() -> playToEnd(pipeline)).hasMessage("tickdemux0: \"" + empty + "\" has no header");
        }
    }

    @Test
    void itsInputGoesBackAndForthInAFileLargerThanItsQueue() {
        try (Pipeline pipeline = launch("tickfile ticks=200000 ! queue ! tickdemux ! recorder")) {
            preroll(pipeline);
            for (int tick : List.of(150_000, 20, 500, 199_990)) {
                pipeline.seek(Duration.ofNanos(tick * Tick.DURATION));
                settle(pipeline);
                assertThat(recorder(pipeline, 0).prerolled).isEqualTo(tick);
            }
        }
    }

    @Test
    void upstreamsEventsReachStreamsThatAppearLater() {
        try (Harness harness = Harness.of(new TickDemuxer()).input("tick/x-file")) {
            Event tags = new TagEvent(Structure.parse("tags, title=x"), true);
            harness.push(tags);
            harness.push(Buffer.copyOf(TickFile.contents(2)));
            assertThat(harness.end().pullAll(sample -> Tick.read(sample.buffer())))
                    .containsExactly(0, 1);
            assertThat(harness.events())
                    .map(event -> event.getClass().getSimpleName())
                    .containsExactly("StreamStartEvent", "CapsEvent", "SegmentEvent", "TagEvent", "EosEvent");
        }
    }

    @Test
    void aSeekFindsItsPlaceAfterAFlushFromUpstream() {
        try (Pipeline pipeline = launch("tickfile ticks=5000 blocksize=16 ! queue ! tickdemux ! recorder")) {
            preroll(pipeline);
            pipeline.send(new FlushStartEvent());
            pipeline.send(new FlushStopEvent(true));
            settle(pipeline);
            pipeline.seek(Duration.ofSeconds(30));
            settle(pipeline);
            assertThat(recorder(pipeline, 0).prerolled).isEqualTo(3000);
        }
    }

    @Test
    void aFlushFromUpstreamDropsWhatIsHalfRead() {
        try (Harness harness = Harness.of(new TickDemuxer())) {
            harness.push(Buffer.copyOf(Arrays.copyOf(TickFile.contents(9), 10)));
            assertThat(harness.pullBytes()).containsOnly(0);
            harness.flush().push(Tick.of(7));
            assertThat(harness.end().pullAll(sample -> Tick.read(sample.buffer())))
                    .containsExactly(7);
        }
    }
}
