package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
import dev.millrace.memory.Sample;
import dev.millrace.memory.Storage;
import dev.millrace.query.Allocation;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AppSinkTest {
    private static Pipeline chain(String properties) {
        return Millrace.parse("appsrc name=in caps=test/a ! appsink name=out sync=false " + properties);
    }

    @Test
    void givesEverySampleAndThenTheEnd() {
        try (Pipeline pipeline = chain("")) {
            pipeline.play();
            feed(in(pipeline, "in"), 0, 1, 2, 3, 4, 5, 6);
            assertThat(rest(out(pipeline, "out"))).containsExactly(0, 1, 2, 3, 4, 5, 6);
            assertThat(out(pipeline, "out").isEnded()).isTrue();
            assertThat(pipeline.awaitEnd(LONG)).isTrue();
        }
    }

    @Test
    void holdsThePipelineUpWhenFull() {
        try (Pipeline pipeline = chain("")) {
            pipeline.play();
            feed(in(pipeline, "in"), 0, 1, 2, 3, 4, 5, 6, 7);
            untilHolding(out(pipeline, "out"), 4);
            untilHolding(in(pipeline, "in"), 3);
            assertThat(out(pipeline, "out").get("current-level-time")).isEqualTo(4 * ClockTime.SECOND);
        }
    }

    @Test
    void dropsTheOldestOnRequest() {
        try (Pipeline pipeline = chain("max-buffers=2 drop=true wait-on-eos=false")) {
            feed(in(pipeline, "in"), 0, 1, 2, 3, 4);
            pipeline.run();
            assertThat(rest(out(pipeline, "out"))).containsExactly(3, 4);
        }
    }

    @Test
    void aTimedPullGivesUp() {
        try (Pipeline pipeline = chain("")) {
            pipeline.play();
            assertThat(out(pipeline, "out").pull(Duration.ofMillis(5))).isEmpty();
            assertThat(out(pipeline, "out").isEnded()).isFalse();
        }
    }

    @Test
    void aWaitingPullThrowsWhenThePipelineFails() {
        try (Pipeline pipeline = chain("")) {
            pipeline.play();
            var pull = blocked(out(pipeline, "out")::pull);
            in(pipeline, "in").onError(new IOException("cable cut"));
            assertThatThrownBy(pull::get)
                    .hasCauseInstanceOf(PipelineException.class)
                    .hasMessageContaining("cable cut");
        }
    }

    @Test
    void aWaitingPullEndsWhenThePipelineIsClosed() throws Exception {
        Pipeline pipeline = chain("");
        pipeline.play();
        var pull = blocked(out(pipeline, "out")::pull);
        pipeline.close();
        assertThat(pull.get()).isEmpty();
    }

    @Test
    void givesThePrerolledSampleWhilePaused() {
        try (Pipeline pipeline = chain("")) {
            feed(in(pipeline, "in"), 7, 8);
            pipeline.pause();
            try (Sample sample = out(pipeline, "out").pullPreroll(LONG).orElseThrow()) {
                assertThat(sample.time()).contains(Duration.ofSeconds(7));
            }
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).containsExactly(7, 8);
        }
    }

    @Test
    void limitsTheFormats() {
        try (Pipeline pipeline =
                Millrace.parse("appsrc name=in caps=\"test/a,n=[1,9]\" ! appsink name=out caps=test/a,n=4")) {
            feed(in(pipeline, "in"), 0);
            pipeline.play();
            try (Sample sample = out(pipeline, "out").pull().orElseThrow()) {
                assertThat(sample.caps()).isEqualTo(Caps.parse("test/a,n=4"));
            }
        }
    }

    @Test
    void aSampleKeepsTheCapsOfItsOwnBuffer() {
        AppSink sink = new AppSink();
        sink.set("sync", false);
        try (Harness harness = Harness.of(sink).input("test/a")) {
            harness.push(bytes(1));
            harness.input("test/b").push(bytes(2));
            assertThat(pullCaps(sink)).isEqualTo("test/a");
            harness.push(new CapsEvent(Caps.parse("test/c")));
            harness.flush().push(bytes(3));
            assertThat(pullCaps(sink)).isEqualTo("test/c");
            assertThat(sink.pull(Duration.ZERO)).isEmpty();
        }
    }

    private static String pullCaps(AppSink sink) {
        try (Sample sample = sink.pull().orElseThrow()) {
            return sample.caps().toString();
        }
    }

    @Test
    void upstreamWritesIntoTheApplicationsPool() {
        Allocator own = new Allocator() {
            @Override
            public String type() {
                return "Own";
            }

            @Override
            public Storage newStorage(long size, long alignment) {
                return Allocators.system().newStorage(size, alignment);
            }
        };
        Source maker = new Source(Caps.parse("test/a"), Format.TIME) {
            @Override
            protected long configure(Caps caps) {
                return 16;
            }

            @Override
            protected Buffer create() {
                return acquire();
            }
        };
        maker.set("num-buffers", 9);
        AppSink sink = new AppSink();
        try (BufferPool pool = new BufferPool(
                        PoolConfig.of(16).withBuffers(0, 2).withAllocator(own, AllocationParams.DEFAULT));
                Pipeline pipeline = new Pipeline()) {
            sink.setAllocation(_ -> Allocation.NONE.withPool(pool));
            pipeline.addLinked(maker, sink);
            pipeline.play();
            List<String> types = new ArrayList<>();
            sink.forEach(sample ->
                    types.add(sample.buffer().memories().getFirst().allocator().type()));
            assertThat(types).hasSize(9).containsOnly("Own");
        }
    }

    @Test
    void publishesStraightToAnAppSrc() {
        try (Pipeline first = chain("");
                Pipeline second = Millrace.parse("appsrc name=in max-buffers=1 ! appsink name=out sync=false")) {
            out(first, "out").subscribe(in(second, "in"));
            first.play();
            second.play();
            feed(in(first, "in"), 0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
            assertThat(rest(out(second, "out"))).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
            assertThat(first.awaitEnd(LONG)).isTrue();
        }
    }
}
