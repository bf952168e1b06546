package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.message.BufferingMessage;
import dev.millrace.query.Buffering;
import dev.millrace.query.BufferingQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueueTest {
    /** Pushes the seconds from 0 to 9 while the sink holds on to the first, and gives what then comes out. */
    private static List<Integer> throughStalledQueue(String properties) {
        try (Pipeline pipeline = Millrace.parse(
                "appsrc name=in ! queue name=q max-size-time=0 " + properties + " ! appsink name=out sync=false")) {
            pipeline.pause();
            in(pipeline, "in").push(second(0));
            pipeline.awaitState(LONG);
            feed(in(pipeline, "in"), 1, 2, 3, 4, 5, 6, 7, 8, 9);
            until(pipeline.element("q").sinkPads().getFirst()::hasEnded);
            pipeline.play();
            return rest(out(pipeline, "out"));
        }
    }

    @Test
    void keepsOrLeaksAsAsked() {
        assertThat(throughStalledQueue("")).hasSize(10).isSorted();
        assertThat(throughStalledQueue("max-size-buffers=2 leaky=upstream")).containsExactly(0, 1, 2);
        assertThat(throughStalledQueue("max-size-buffers=2 leaky=downstream")).containsExactly(0, 8, 9);
    }

    @Test
    void dropsWhatItHoldsAtTheEndOnRequest() {
        try (Harness harness = Harness.parse("queue flush-on-eos=true min-threshold-buffers=9")) {
            harness.push(bytes(1));
            harness.push(bytes(2));
            assertThat(harness.end().pullAll(Rig::first)).isEmpty();
        }
    }

    @Test
    void queue2ReportsHowFullItIs() {
        try (Pipeline pipeline = Millrace.parse(
                "appsrc name=in ! queue2 name=q use-buffering=true use-rate-estimate=false max-size-bytes=10 high-percent=50 ! fakesink")) {
            pipeline.pause();
            AppSrc in = in(pipeline, "in");
            in.push(bytes(0));
            pipeline.awaitState(LONG);
            in.push(bytes(1, 2));
            awaitPercent(pipeline, 40);
            Buffering state = pipeline.query(new BufferingQuery(Format.BYTES)).orElseThrow();
            assertThat(state.percent()).isEqualTo(40);
            assertThat(state.ranges()).containsExactly(new Buffering.Range(1, 3));
            in.push(bytes(3, 4, 5));
            awaitPercent(pipeline, 100);
            pipeline.play();
            awaitPercent(pipeline, 0);
            in.endOfStream();
            awaitPercent(pipeline, 100);
        }
    }

    private static void awaitPercent(Pipeline pipeline, int percent) {
        until(() -> pipeline.bus()
                        .poll(BufferingMessage.class, LONG)
                        .orElseThrow()
                        .buffering()
                        .percent()
                == percent);
    }

    @Test
    void takesTheLargestLimitsThatLaunchLinesWrite() {
        assertThat(throughStalledQueue("max-size-buffers=4294967295 max-size-bytes=4294967295"))
                .hasSize(10)
                .isSorted();
        try (Pipeline pipeline = Millrace.parse(
                "fakesrc sizetype=fixed sizemax=1024 ! queue max-size-buffers=0 max-size-time=0 max-size-bytes=4294967295 ! fakesink")) {
            assertThat(pipeline.plan().totalBytes().orElseThrow()).isBetween(1L << 32, (1L << 32) + (1 << 20));
        }
    }
}
