package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.node.State;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SteadyStateTest {
    private static final String CHAIN =
            "videotestsrc name=source pattern=ball ! video/x-raw,width=50,height=30,framerate=30/1 ! videoflip method=clockwise ! videocrop left=3 ! videorate "
                    + "! video/x-raw,framerate=50/1 ! compositor sink_0::width=20 sink_0::alpha=0.5 ! y4menc";

    private static Pipeline chain(int frames) {
        Pipeline pipeline = new Pipeline();
        Bin bin = Millrace.parseBin(CHAIN);
        bin.element("source").set("num-buffers", frames);
        pipeline.addLinked(bin, Millrace.create("fakesink"));
        return pipeline;
    }

    @Test
    void allocationsDoNotGrowWithTheStream() {
        try (Pipeline pipeline = chain(300)) {
            pipeline.run();
            assertThat(pipeline.account().allocations()).isBetween(1L, 30L);
        }
    }

    @Test
    void runsAgainAfterAStop() {
        try (Pipeline pipeline = chain(3)) {
            AtomicInteger buffers = new AtomicInteger();
            pipeline.children().getLast().sinkPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    buffers.incrementAndGet();
                    return buffer;
                }
            });
            for (int run = 0; run < 2; run++) {
                pipeline.run();
                pipeline.setState(State.NULL);
                assertThat(buffers.getAndSet(0))
                        .as("the header and five frames")
                        .isEqualTo(6);
            }
        }
    }
}
