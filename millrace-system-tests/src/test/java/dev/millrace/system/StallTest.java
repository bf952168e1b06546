package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.message.StallMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StallTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static String report(Pipeline pipeline) {
        String report =
                pipeline.bus().poll(StallMessage.class, PATIENCE).orElseThrow().report();
        assertThat(pipeline.bus()
                        .poll(WarningMessage.class, PATIENCE)
                        .orElseThrow()
                        .text())
                .isEqualTo(report);
        assertThat(pipeline.failure()).isEmpty();
        return report;
    }

    private static String reportOf(String line) {
        try (Pipeline pipeline = Millrace.parse(line)) {
            pipeline.play();
            return report(pipeline);
        }
    }

    @Test
    void aTeeBranchWithNoQueueEndsTheCommand() {
        Command result =
                Command.line("launch videotestsrc ! tee name=t ! fakesink name=first t. ! fakesink name=second");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("stalled", "first waits in preroll", "second", "put a queue");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "videotestsrc ! tee name=t ! queue ! fakesink t. ! queue ! valve name=gate drop=true ! fakesink name=dry",
                "fakesrc num-buffers=5 ! valve name=gate drop=true ! fakesink name=dry",
                "fakesrc ! identity sleep-time=1000 ! valve name=gate drop=true ! fakesink name=dry"
            })
    void aClosedValveIsNamedWithItsSink(String line) {
        assertThat(reportOf(line)).contains("dry is starved by the closed valve gate");
    }

    @Test
    void aMuxerThatWaitsOnOneInputNamesTheFullQueue() {
        assertThat(reportOf("""
                audiotestsrc ! tee name=t  audiomixer name=mix ! fakesink
                t. ! queue name=short max-size-buffers=2 ! mix.
                t. ! queue min-threshold-buffers=30 ! mix.""")).contains("mix waits for data on mix.sink_1", "short", "is full", "max-size-buffers");
    }

    @Test
    void anAppsinkThatNobodyPullsIsNamed() {
        assertThat(reportOf("fakesrc ! appsink name=out")).contains("nobody pulls from out");
    }

    @Test
    void anExhaustedPoolIsNamed() {
        List<Buffer> hoard = new CopyOnWriteArrayList<>();
        try (Pipeline pipeline = new Pipeline()) {
            pipeline.addLinked(Millrace.create("audiotestsrc"), new Sink(Caps.ANY) {
                @Override
                protected Allocation proposeAllocation(AllocationQuery query) {
                    return Allocation.NONE.withPool(
                            new BufferPool(PoolConfig.of(0).withBuffers(0, 3)));
                }

                @Override
                protected FlowResult render(Buffer buffer) {
                    hoard.add(buffer.retain());
                    return FlowResult.OK;
                }
            });
            pipeline.play();
            assertThat(report(pipeline)).contains("the pool of audiotestsrc0 is exhausted", "3 buffers");
        } finally {
            hoard.forEach(Buffer::close);
        }
    }

    @Test
    void pausedSlowAndQuietPipelinesAreNoStalls() throws Exception {
        CompletableFuture<Void> release = new CompletableFuture<>();
        try (Pipeline paused = Millrace.parse("videotestsrc ! queue ! fakesink");
                Pipeline quiet = Millrace.parse("appsrc is-live=true ! queue ! fakesink");
                Pipeline slow = new Pipeline()) {
            slow.addLinked(
                    Millrace.create("fakesrc"),
                    Millrace.create("queue"),
                    Transform.of(buffer -> {
                        release.join();
                        return buffer;
                    }),
                    Millrace.create("fakesink"));
            paused.pause();
            quiet.play();
            slow.play();
            try {
                // By the time a later, real stall is reported, the watchdog has had as many looks at these.
                assertThat(reportOf("fakesrc ! tee name=t ! fakesink t. ! fakesink"))
                        .contains("stalled");
                assertThat(List.of(paused, quiet, slow))
                        .allMatch(pipeline -> pipeline.bus()
                                .poll(StallMessage.class, Duration.ZERO)
                                .isEmpty());
            } finally {
                release.complete(null);
            }
        }
    }
}
