package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.BufferFlag;
import dev.millrace.testkit.Harness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValveTest {
    @Test
    void catchesUpWhenItOpens() {
        try (Harness harness = Harness.parse("valve drop=true").input("test/a")) {
            harness.push(bytes(1));
            assertThat(harness.events()).isEmpty();
            harness.element().set("drop", false);
            harness.push(bytes(2));
            assertThat(names(harness.events())).containsExactly("StreamStart", "Caps", "Segment");
            assertThat(harness.end().pullAll(sample -> sample.buffer().has(BufferFlag.DISCONT)))
                    .containsExactly(true);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "forward-sticky-events, StreamStart Caps Segment Eos",
        "transform-to-gap, StreamStart Caps Segment Gap Eos"
    })
    void letsEventsThroughAsAsked(String mode, String events) {
        try (Harness harness =
                Harness.parse("valve drop=true drop-mode=" + mode).input("test/a")) {
            harness.push(second(1));
            assertThat(harness.end().pullAll(Rig::first)).isEmpty();
            assertThat(names(harness.events())).containsExactly(events.split(" "));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void aPipelineCanFinishThroughAClosedValve(int buffers) {
        try (Pipeline pipeline =
                Millrace.parse("fakesrc num-buffers=? ! valve name=v drop=true ! fakesink async=false", buffers)) {
            pipeline.play();
            until(() ->
                    buffers < 0 || pipeline.element("v").sinkPads().getFirst().hasEnded());
            assertThat(pipeline.finish(LONG)).isTrue();
        }
    }
}
