package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.takeMessages;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.base.Transform;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.message.ErrorMessage;
import dev.millrace.node.State;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a run ends, in Java's own terms. */
class CompletionTest {
    private static Pipeline through(Function<Buffer, Buffer> function) {
        Pipeline pipeline = launch("ticker ticks=6 ! queue recorder");
        pipeline.addLinked(pipeline.element("queue0"), Transform.of(function), recorder(pipeline, 0));
        return pipeline;
    }

    @Test
    void completesAtTheEndOnAThreadThatMayCloseThePipeline() {
        try (Pipeline pipeline = through(buffer -> buffer)) {
            CompletableFuture<Void> closed = pipeline.completion().thenRun(pipeline::close);
            pipeline.play();
            assertThat(closed).succeedsWithin(LIMIT);
            assertThat(pipeline.state()).isEqualTo(State.NULL);
        }
    }

    @Test
    void failsWithTheElementAndWhatItThrew() {
        RuntimeException thrown = new IllegalStateException("the model is not loaded");
        try (Pipeline pipeline = through(_ -> {
            throw thrown;
        })) {
            pipeline.play();
            assertThatThrownBy(pipeline.completion()::join)
                    .cause()
                    .isInstanceOf(PipelineException.class)
                    .hasMessage("lambda0: the model is not loaded")
                    .hasCause(thrown);
            assertThatThrownBy(() -> pipeline.awaitState(LIMIT)).hasCause(thrown);
            assertThat(takeMessages(pipeline, ErrorMessage.class)).hasSize(1);
        }
    }

    @Test
    void isCancelledByStopping() {
        CompletableFuture<Void> completion;
        try (Pipeline pipeline = through(buffer -> buffer)) {
            preroll(pipeline);
            completion = pipeline.completion();
        }
        eventually("the cancellation", completion::isCancelled);
    }

    @Test
    void anInterruptEndsTheWaitAndClosingStillReleasesEverything() {
        Pipeline pipeline = through(buffer -> buffer);
        try (pipeline) {
            preroll(pipeline);
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> pipeline.awaitEnd(LIMIT)).isInstanceOf(CancellationException.class);
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(pipeline.account().bytes()).isZero();
    }

    @Test
    void finishingEndsAnEndlessStreamInEverySink() {
        try (Pipeline pipeline = launch("fakesrc ! queue ! recorder ticker ticks=2000000000 ! summer ! recorder")) {
            preroll(pipeline);
            assertThat(pipeline.finish(LIMIT)).isTrue();
            assertThat(List.of(
                            recorder(pipeline, 0).story(), recorder(pipeline, 1).story()))
                    .allMatch(story -> story.endsWith(" Eos"));
        }
    }

    @Test
    void aLambdaChangesReplacesAndDropsBuffers() {
        try (Pipeline pipeline = through(buffer -> switch (Tick.read(buffer)) {
            case 1 -> Tick.write(buffer, 10);
            case 2 -> Tick.of(20);
            case 3 -> null;
            default -> buffer;
        })) {
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).containsExactly(0, 10, 20, 4, 5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void streamsOnPlatformThreadsOrOnVirtualOnesAndLeavesNoneBehind(boolean virtual) throws InterruptedException {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        try (Pipeline pipeline = through(buffer -> {
            threads.add(Thread.currentThread());
            return buffer;
        })) {
            if (virtual) {
                pipeline.setThreadFactory(Thread.ofVirtual().factory());
            }
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(0, 6));
        }
        assertThat(threads).map(Thread::isVirtual).containsExactly(virtual);
        assertThat(threads.iterator().next().join(LIMIT)).isTrue();
    }
}
