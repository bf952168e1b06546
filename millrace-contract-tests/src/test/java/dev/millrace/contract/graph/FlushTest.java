package dev.millrace.contract.graph;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.blockedIn;
import static dev.millrace.contract.fixture.Fixtures.eventually;
import static dev.millrace.contract.fixture.Fixtures.launch;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.node.State;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class FlushTest {
    @Test
    void aSeekWakesAThreadThatWaitsForTheBudget() throws Exception {
        try (Pipeline pipeline = launch("ticker ! fakesink name=end")) {
            long budget = 1 << 20;
            pipeline.setMemoryBudget(budget);
            AtomicReference<Thread> waiter = new AtomicReference<>();
            pipeline.element("end").sinkPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    if (waiter.compareAndSet(null, Thread.currentThread())) {
                        Buffer.allocate(budget).close();
                    }
                    return buffer;
                }
            });
            pipeline.pause();
            eventually(
                    "the source's thread to wait",
                    () -> waiter.get() != null && waiter.get().getState() == Thread.State.WAITING);

            assertThat(CompletableFuture.supplyAsync(() -> pipeline.seek(Duration.ZERO)))
                    .succeedsWithin(LIMIT)
                    .isEqualTo(true);
            assertThat(pipeline.awaitState(LIMIT)).isTrue();
        }
    }

    @Test
    void aFlushThatEndsWhileTheElementStopsLeavesItUnblocked() throws Exception {
        AtomicBoolean unblocked = new AtomicBoolean();
        CountDownLatch stopping = new CountDownLatch(1);
        Element element = new Element() {
            {
                addSinkPad(Caps.ANY);
            }

            @Override
            protected boolean onEvent(Pad pad, Event event) throws InterruptedException {
                if (event instanceof FlushStopEvent) {
                    stopping.await();
                    unblocked.set(false);
                }
                return true;
            }

            @Override
            protected void onUnblock() {
                unblocked.set(true);
                stopping.countDown();
            }
        };
        element.setState(State.PAUSED);
        CompletableFuture<Boolean> flush = blockedIn(() -> element.send(new FlushStopEvent(true)));

        element.setState(State.NULL);

        assertThat(flush).succeedsWithin(LIMIT);
        assertThat(unblocked).isTrue();
    }
}
