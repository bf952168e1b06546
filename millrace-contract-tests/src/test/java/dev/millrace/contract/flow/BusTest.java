package dev.millrace.contract.flow;

import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.input;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.nextMessage;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.settle;
import static dev.millrace.contract.fixture.Fixtures.takeMessages;
import static dev.millrace.contract.fixture.Fixtures.useTestClock;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Structure;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.message.ApplicationMessage;
import dev.millrace.message.EosMessage;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.InfoMessage;
import dev.millrace.message.Message;
import dev.millrace.message.StateChangedMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.Node;
import dev.millrace.node.State;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.testkit.TestClock;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BusTest {
    private static Message note(Node source, int number) {
        return new ApplicationMessage(source, Structure.of("note").with("n", number));
    }

    @Test
    void pollingTimesOutOrWakesAndLeavesOtherTypes() {
        try (Pipeline pipeline = new Pipeline()) {
            assertThat(pipeline.bus().poll(Duration.ofMillis(1))).isEmpty();
            CompletableFuture<InfoMessage> waiting = blockedIn(() -> nextMessage(pipeline, InfoMessage.class));
            pipeline.post(note(pipeline, 1));
            pipeline.post(new InfoMessage(pipeline, "hello"));
            assertThat(waiting.join().text()).isEqualTo("hello");
            assertThat(pipeline.bus().poll(Duration.ZERO)).contains(note(pipeline, 1));
        }
    }

    @Test
    void aSynchronousHandlerRunsOnThePostingThreadAndMayKeepAMessageBack() {
        try (Pipeline pipeline = new Pipeline()) {
            List<Thread> threads = new ArrayList<>();
            try (Scope _ = pipeline.bus().addSyncHandler(_ -> !threads.add(Thread.currentThread()))) {
                pipeline.post(note(pipeline, 1));
            }
            pipeline.post(note(pipeline, 2));
            assertThat(threads).containsExactly(Thread.currentThread());
            assertThat(takeMessages(pipeline, Message.class)).containsExactly(note(pipeline, 2));
        }
    }

    @Test
    void listenersHearInOrderAndMayStopThePipeline() {
        try (Pipeline pipeline = launch("tickfile ! tickdemux ! recorder sync=true")) {
            TestClock clock = useTestClock(pipeline);
            List<String> heard = new CopyOnWriteArrayList<>();
            pipeline.bus().addListener(message -> {
                if (message instanceof StateChangedMessage change) {
                    if (change.source() instanceof Pipeline) {
                        heard.add(change.current().name());
                    }
                } else {
                    heard.add(message.getClass().getSimpleName().replace("Message", ""));
                }
                if (message instanceof EosMessage) {
                    pipeline.setState(State.NULL);
                }
            });
            pipeline.play();
            settle(pipeline);
            clock.advance(Duration.ofSeconds(1));
            eventually("the pipeline to stop", () -> heard.contains("NULL"));
            assertThat(String.join(" ", heard))
                    .isEqualTo("READY Duration PAUSED AsyncDone NewClock PLAYING Eos PAUSED READY NULL");
        }
    }

    @Test
    void theEndIsPostedOnceWhenEverySinkHasEnded() {
        try (Pipeline pipeline = launch("ticker ticks=1 ! recorder ( ticker ticks=2 ! recorder sync=true )")) {
            TestClock clock = useTestClock(pipeline);
            pipeline.play();
            clock.crank();
            eventually(
                    "the short branch to end",
                    () -> input(pipeline, "recorder0").hasEnded());
            assertThat(takeMessages(pipeline, EosMessage.class)).isEmpty();
            clock.crank();
            playToEnd(pipeline);
            assertThat(takeMessages(pipeline, EosMessage.class)).containsExactly(new EosMessage(pipeline));
        }
    }

    @Test
    void aBusThatNobodyPollsIsBoundedButKeepsItsError() {
        try (Pipeline pipeline = new Pipeline()) {
            Message error = new ErrorMessage(pipeline, "broken", Optional.empty());
            pipeline.post(error);
            IntStream.range(0, 5000).forEach(i -> pipeline.post(note(pipeline, i)));
            assertThat(takeMessages(pipeline, Message.class))
                    .hasSize(4096)
                    .startsWith(error)
                    .endsWith(note(pipeline, 4999));
        }
    }

    @Test
    void aBranchThatCannotHoldTheLatencyIsAWarning() {
        try (Pipeline pipeline = launch(
                "ticker is-live=true latency=90000000 ! recorder sync=true ticker is-live=true ! recorder sync=true")) {
            useTestClock(pipeline);
            output(pipeline, "ticker1").addProbe(new Probe() {
                @Override
                public Optional<?> onQuery(Query<?> query) {
                    return query instanceof LatencyQuery q ? q.answer(new Latency(true, 0, ms(5))) : Optional.empty();
                }
            });
            pipeline.play();
            assertThat(nextMessage(pipeline, WarningMessage.class).text()).contains("110 ms", "5 ms", "add a queue");
        }
    }
}
