package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Concat, funnel and the selectors. */
class JoinTest {
    @TempDir
    Path folder;

    private static Pipeline join(String element) {
        return Millrace.parse(element + " name=j ! appsink name=out sync=false max-buffers=0"
                + " appsrc name=a caps=test/a format=time ! j. appsrc name=b caps=test/b format=time ! j.");
    }

    private static List<String> timeline(Pipeline pipeline) {
        List<String> seen = new ArrayList<>();
        out(pipeline, "out")
                .forEach(sample -> seen.add(sample.caps() + "@"
                        + sample.segment().toRunningTime(sample.buffer().pts()) / ClockTime.SECOND));
        return seen;
    }

    @Test
    void concatPlaysInputsInOrderOnOneTimeline() {
        try (Pipeline pipeline = join("concat")) {
            pipeline.play();
            feed(in(pipeline, "b"), 0, 1);
            feed(in(pipeline, "a"), 0, 1, 2);
            assertThat(timeline(pipeline)).containsExactly("test/a@0", "test/a@1", "test/a@2", "test/b@3", "test/b@4");
            assertThat(pipeline.element("j").get("active-pad")).isEqualTo("sink_1");
        }
    }

    @Test
    void concatMovesOnWhenAnInputIsReleased() {
        try (Pipeline pipeline = join("concat")) {
            pipeline.play();
            in(pipeline, "a").push(second(0));
            feed(in(pipeline, "b"), 0);
            assertThat(next(out(pipeline, "out"))).isZero();
            pipeline.element("j").releasePad(pipeline.element("j").sinkPads().getFirst());
            assertThat(timeline(pipeline)).containsExactly("test/b@1");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"concat", "funnel"})
    void filesAreJoinedWithNoByteLost(String element) throws IOException {
        Path some = Files.write(folder.resolve("some"), noise(10_000));
        Path empty = Files.write(folder.resolve("empty"), new byte[0]);
        Path out = folder.resolve("out");
        run(
                element + " name=j ! filesink location=?" + " filesrc location=? ! j.".repeat(4),
                out,
                empty,
                some,
                some,
                empty);
        assertThat(out).hasSize(20_000);
    }

    @Test
    void funnelKeepsEachBufferWithItsCapsAndEndsLast() {
        try (Pipeline pipeline = join("funnel")) {
            pipeline.play();
            feed(in(pipeline, "a"), 0, 2, 4);
            feed(in(pipeline, "b"), 1, 3);
            assertThat(timeline(pipeline))
                    .containsExactlyInAnyOrder("test/a@0", "test/b@1", "test/a@2", "test/b@3", "test/a@4");
        }
    }

    @Test
    void aSeekThroughAFunnelLosesNothing() throws IOException {
        Path file = Files.write(folder.resolve("in"), noise(100));
        try (Pipeline pipeline = Millrace.parse(
                "funnel name=j ! appsink name=out" + " filesrc blocksize=1 location=? ! j.".repeat(2), file, file)) {
            pipeline.pause();
            pipeline.awaitState(LONG);
            assertThat(pipeline.seek(Seek.to(Format.BYTES, 60))).isTrue();
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).hasSize(80);
        }
    }

    @Test
    void theInputSelectorSwitchesWithNoGap() {
        try (Pipeline pipeline = join("input-selector active-pad=sink_1")) {
            Element selector = pipeline.element("j");
            pipeline.play();
            feed(in(pipeline, "a"), 0, 1, 2, 3);
            in(pipeline, "b").push(second(0));
            in(pipeline, "b").push(second(1));
            untilHolding(out(pipeline, "out"), 2);
            untilHolding(in(pipeline, "a"), 1);
            selector.set("active-pad", selector.sinkPads().getFirst());
            assertThat(timeline(pipeline)).containsExactly("test/b@0", "test/b@1", "test/a@2", "test/a@3");
            assertThatThrownBy(() -> selector.set("active-pad", "sink_7")).hasMessageContaining("sink_0, sink_1");
        }
    }

    @Test
    void selectingAnInputThatHasEndedEndsTheStream() {
        try (Pipeline pipeline = join("input-selector")) {
            pipeline.play();
            in(pipeline, "b").endOfStream();
            until(pipeline.element("j").sinkPads().getLast()::hasEnded);
            pipeline.element("j").set("active-pad", "sink_1");
            assertThat(pipeline.awaitEnd(LONG)).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOutputSelectorSwitches(boolean resend) {
        try (Pipeline pipeline = Millrace.parse(
                "appsrc name=in ! output-selector name=s resend-latest=?"
                        + " s. ! appsink name=x sync=false s. ! appsink name=y sync=false async=false",
                resend)) {
            pipeline.play();
            in(pipeline, "in").push(second(0));
            assertThat(next(out(pipeline, "x"))).isZero();
            pipeline.element("s").set("active-pad", "src_1");
            feed(in(pipeline, "in"), 1);
            assertThat(rest(out(pipeline, "y"))).isEqualTo(resend ? List.of(0, 1) : List.of(1));
            assertThat(rest(out(pipeline, "x"))).isEmpty();
        }
    }
}
