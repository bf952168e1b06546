package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.takeMessages;
import static dev.millrace.contract.fixture.Fixtures.useTestClock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.contract.fixture.TickFile;
import dev.millrace.graph.Element;
import dev.millrace.graph.PadBlock;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.StateChange;
import dev.millrace.message.AsyncDoneMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.StateChangedMessage;
import dev.millrace.node.State;
import dev.millrace.testkit.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StateTest {
    @Test
    void everyStepIsTakenAndSinksGoFirst() {
        try (Pipeline pipeline = launch("ticker ! identity ! queue ! recorder")) {
            playToEnd(pipeline);
            pipeline.setState(State.NULL);
            List<StateChangedMessage> changes = takeMessages(pipeline, StateChangedMessage.class);
            List<State> steps =
                    List.of(State.READY, State.PAUSED, State.PLAYING, State.PAUSED, State.READY, State.NULL);
            assertThat(changes)
                    .map(change -> change.source().name() + " " + change.current())
                    .isEqualTo(steps.stream()
                            .flatMap(state -> Stream.of("recorder0", "queue0", "identity0", "ticker0", "pipeline0")
                                    .map(name -> name + " " + state))
                            .toList());
        }
    }

    @Test
    void pausingIsAsynchronousUntilEverySinkHasABuffer() {
        try (Pipeline pipeline = launch("ticker ! recorder ticker ! recorder")) {
            try (PadBlock _ = output(pipeline, "ticker1").block()) {
                assertThat(pipeline.setState(State.PAUSED)).isEqualTo(StateChange.ASYNC);
                eventually("one preroll", () -> recorder(pipeline, 0).prerolled == 0);
                assertThat(pipeline.awaitState(Duration.ZERO)).isFalse();
                assertThat(pipeline.state()).isEqualTo(State.READY);
            }
            settle(pipeline);
            assertThat(pipeline.state()).isEqualTo(State.PAUSED);
            assertThat(takeMessages(pipeline, AsyncDoneMessage.class)).hasSize(1);
            assertThat(recorder(pipeline, 1).prerolled).isZero();
            assertThat(recorder(pipeline, 1).ticks()).isEmpty();
        }
    }

    @Test
    void aSinkThatIsNotAsyncHoldsNothingUp() {
        try (Pipeline pipeline = launch("ticker ! recorder async=false");
                PadBlock _ = output(pipeline, "ticker0").block()) {
            assertThat(pipeline.setState(State.PLAYING)).isEqualTo(StateChange.SUCCESS);
        }
    }

    @Test
    void aLiveSourceDoesNotPrerollAndPacesItself() {
        try (Pipeline pipeline = launch("ticker is-live=true ! recorder")) {
            TestClock clock = useTestClock(pipeline);
            assertThat(pipeline.setState(State.PAUSED)).isEqualTo(StateChange.NO_PREROLL);
            assertThat(recorder(pipeline, 0).prerolled).isEqualTo(-1);
            pipeline.play();
            clock.crank();
            assertThat(clock.awaitPending(1)).containsExactly(ms(20));
            assertThat(pipeline.finish(LIMIT)).isTrue();
            assertThat(recorder(pipeline, 0).story()).isEqualTo("StreamStart Caps Segment 0 1 Eos");
        }
    }

    @Test
    void anEmptyStreamPrerollsOnItsEnd() {
        try (Pipeline pipeline = launch("ticker ticks=0 ! queue ! recorder")) {
            preroll(pipeline);
            assertThat(pipeline.awaitEnd(Duration.ZERO)).isFalse();
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story()).isEqualTo("StreamStart Caps Segment Eos");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NULL", "READY"})
    void aStoppedPipelineHoldsNoMemoryAndStartsAfresh(State stopped) {
        try (Pipeline pipeline = launch("tickfile ticks=2 ! queue ! tickdemux ! delay ! summer ! recorder")) {
            for (int run = 0; run < 2; run++) {
                playToEnd(pipeline);
                pipeline.setState(stopped);
                assertThat(pipeline.account().bytes()).isZero();
            }
            assertThat(recorder(pipeline, 0).story())
                    .isEqualTo("StreamStart Caps Segment 0 1 Eos StreamStart Caps Segment 0 1 Eos");
        }
    }

    @Test
    void aFailureToStartLeavesEverythingInNullAndCanBeMended(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("later");
        try (Pipeline pipeline = launch("filesrc location=? ! queue ! recorder", file)) {
            assertThatThrownBy(pipeline::play)
                    .isInstanceOf(PipelineException.class)
                    .hasMessageContainingAll("filesrc0", file.toString(), "no such file");
            assertThat(pipeline.descendants()).map(Element::state).containsOnly(State.NULL);
            assertThat(takeMessages(pipeline, ErrorMessage.class)).hasSize(1);
            Files.write(file, TickFile.contents(0));
            playToEnd(pipeline);
        }
    }

    @Test
    void aStreamingThreadMayStopItsOwnPipeline() {
        try (Pipeline pipeline = launch("ticker ! queue ! recorder")) {
            pipeline.addCapsListener((_, _) -> pipeline.setState(State.NULL));
            pipeline.play();
            eventually("the pipeline to stop", () -> pipeline.state() == State.NULL);
        }
    }

    @Test
    void anUnlinkedOutputIsNamed() {
        try (Pipeline pipeline = launch("ticker ! identity")) {
            assertThatThrownBy(pipeline::run).hasMessageContaining("identity0.src is not linked");
        }
    }

    @Test
    void aPipelineWithNoSinkAtAllDoesNotHangWhenItsStreamEnds() {
        for (String line : List.of(
                "ticker ticks=0 ! identity",
                "ticker ticks=1 ! queue",
                "ticker ticks=1 ! delay",
                "ticker ticks=0 ! summer",
                "tickfile ticks=0 ! tickdemux ! identity")) {
            try (Pipeline pipeline = launch(line)) {
                pipeline.play();
                assertThatThrownBy(() -> pipeline.awaitEnd(LIMIT), line).hasMessageContaining("is not linked");
            }
        }
    }
}
