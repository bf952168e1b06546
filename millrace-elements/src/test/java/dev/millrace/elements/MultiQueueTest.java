package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.message.BufferingMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MultiQueueTest {
    private static final String TWO_LANES = " appsrc name=a ! q.sink_0 appsrc name=b ! q.sink_1"
            + " q.src_0 ! appsink name=x sync=false q.src_1 ! appsink name=y sync=false";

    @Test
    void aFullLaneGrowsWhileAnotherIsEmpty() {
        try (Pipeline pipeline = Millrace.parse("multiqueue name=q" + TWO_LANES)) {
            pipeline.play();
            int[] many = IntStream.range(0, 100).toArray();
            feed(in(pipeline, "a"), many);
            untilHolding(in(pipeline, "a"), 0);
            feed(in(pipeline, "b"), 7);
            assertThat(rest(out(pipeline, "y"))).containsExactly(7);
            assertThat(rest(out(pipeline, "x")))
                    .isEqualTo(IntStream.of(many).boxed().toList());
        }
    }

    @Test
    void growthHasABound() {
        try (Pipeline pipeline = Millrace.parse("multiqueue name=q max-overfill-bytes=20" + TWO_LANES)) {
            feed(in(pipeline, "a"), IntStream.range(0, 100).toArray());
            pipeline.play();
            // One buffer prerolls the sink, and one waits to get in.
            untilHolding(in(pipeline, "a"), 100 - 20 - 2);
        }
    }

    @Test
    void aLaneThatIsEmptyBecauseItIsAheadCausesNoGrowth() {
        try (Pipeline pipeline = Millrace.parse(
                "multiqueue name=q max-size-time=0 appsrc name=a ! q.sink_0 appsrc name=b ! q.sink_1 q.src_0 ! fakesink q.src_1 ! fakesink")) {
            pipeline.pause();
            in(pipeline, "b").push(bytes(0).setPts(60 * ClockTime.SECOND).setDuration(ClockTime.MILLISECOND));
            Element quick = pipeline.element("fakesink1");
            while (((Sink) quick)
                    .lastSample()
                    .map(sample -> {
                        sample.close();
                        return false;
                    })
                    .orElse(true)) {
                assertThat(pipeline.awaitEnd(Duration.ofMillis(5))).isFalse();
            }
            IntStream.range(0, 100)
                    .forEach(i -> in(pipeline, "a")
                            .push(bytes(i).setPts(i * ClockTime.MILLISECOND).setDuration(ClockTime.MILLISECOND)));
            // One buffer prerolls the sink, five fill the lane, and one waits to get in.
            assertThat(pipeline.awaitState(LONG)).isTrue();
            untilHolding(in(pipeline, "a"), 100 - 7);
        }
    }

    @Test
    void anUnlinkedLaneNeverBlocks() {
        try (Harness harness = Harness.parse("multiqueue")) {
            SinkPad loose = (SinkPad) harness.element().requestPad("sink_%u");
            SrcPad feeder = new Loose(harness.pipeline()).src;
            feeder.link(loose);
            harness.play();
            for (int i = 0; i < 100; i++) {
                assertThat(feeder.push(bytes(i))).isIn(FlowResult.OK, FlowResult.NOT_LINKED);
            }
            feeder.push(new EosEvent());
            harness.push(bytes(5));
            assertThat(harness.end().pullAll(Rig::first)).containsExactly(5);
            harness.element().releasePad(loose);
            assertThat(harness.element().srcPads()).hasSize(1);
            assertThat(harness.pipeline().failure()).isEmpty();
        }
    }

    @Test
    void oneLaneWorksAsAQueue() {
        try (Pipeline pipeline =
                Millrace.parse("appsrc name=in ! multiqueue use-buffering=true ! appsink name=out sync=false")) {
            pipeline.play();
            feed(in(pipeline, "in"), 0, 1, 2, 3, 4, 5, 6, 7);
            assertThat(rest(out(pipeline, "out"))).hasSize(8).isSorted();
            assertThat(pipeline.bus().poll(BufferingMessage.class, LONG)).isPresent();
        }
    }

    private static final class Loose extends Element {
        final SrcPad src = addSrcPad(Caps.ANY);

        Loose(Pipeline pipeline) {
            pipeline.add(this);
        }
    }
}
