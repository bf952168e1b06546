package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.Sample;
import dev.millrace.message.ErrorMessage;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AppSrcTest {
    private static Pipeline chain(String properties) {
        return Millrace.parse("appsrc name=in " + properties + " ! appsink name=out sync=false");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void holdsEventsBackUntilTheCapsAreKnown(boolean sticky) {
        try (Pipeline pipeline = chain("format=time")) {
            List<Event> events = eventsAt(out(pipeline, "out").sinkPads().getFirst());
            AppSrc in = in(pipeline, "in");
            pipeline.play();
            in.send(new CustomEvent(Structure.of("early"), Direction.DOWNSTREAM, sticky));
            until(() -> !events.isEmpty());
            in.setCaps(Caps.parse("test/a"));
            feed(in, 0);
            assertThat(rest(out(pipeline, "out"))).containsExactly(0);
            assertThat(names(events)).containsExactly("StreamStart", "Caps", "Segment", "Custom", "Eos");
        }
    }

    @Test
    void sendsTheApplicationsSegmentAfterTheCaps() {
        try (Pipeline pipeline = chain("")) {
            List<Event> events = eventsAt(out(pipeline, "out").sinkPads().getFirst());
            Segment segment = Segment.of(Format.TIME).withBase(5);
            in(pipeline, "in").send(new SegmentEvent(segment));
            pipeline.play();
            in(pipeline, "in").push(Sample.of(second(0), Caps.parse("test/a")));
            try (Sample sample = out(pipeline, "out").pull().orElseThrow()) {
                assertThat(sample.segment()).isEqualTo(segment);
            }
            assertThat(names(events)).containsExactly("StreamStart", "Caps", "Segment");
        }
    }

    @Test
    void queuedBuffersKeepTheirCaps() {
        try (Pipeline pipeline = chain("caps=test/a")) {
            AppSrc in = in(pipeline, "in");
            in.push(bytes(1));
            in.setCaps(Caps.parse("test/b"));
            in.push(BufferList.of(bytes(2), bytes(3)));
            in.endOfStream();
            pipeline.play();
            List<String> seen = new ArrayList<>();
            out(pipeline, "out").forEach(sample -> seen.add(first(sample) + " " + sample.caps()));
            assertThat(seen).containsExactly("1 test/a", "2 test/b", "3 test/b");
        }
    }

    @Test
    void aBlockedPushFailsWithThePipeline() {
        try (Pipeline pipeline = chain("max-buffers=1 is-live=true")) {
            pipeline.pause();
            in(pipeline, "in").push(bytes(1));
            var push = blocked(() -> in(pipeline, "in").push(bytes(2)));
            out(pipeline, "out").post(new ErrorMessage(out(pipeline, "out"), "broken", Optional.empty()));
            assertThatThrownBy(push::get)
                    .hasCauseInstanceOf(PipelineException.class)
                    .hasMessageContaining("broken");
            assertThatThrownBy(() -> in(pipeline, "in").push(bytes(3))).isInstanceOf(PipelineException.class);
        }
    }

    @Test
    void aPushIsRefusedOnceDownstreamHasEnough() {
        try (Pipeline pipeline = Millrace.parse("appsrc name=in max-buffers=1 ! fakesink num-buffers=3")) {
            pipeline.play();
            int pushed = 0;
            while (in(pipeline, "in").push(bytes(1))) {
                pushed++;
            }
            assertThat(pushed).isBetween(3, 6);
        }
    }

    @Test
    void aPushIsRefusedAfterClosing() {
        Pipeline pipeline = chain("");
        pipeline.play();
        pipeline.close();
        assertThat(in(pipeline, "in").push(bytes(1))).isFalse();
    }

    @Test
    void aFullQueueThrowsIfItMustNotBlock() {
        try (Pipeline pipeline = chain("max-bytes=1 block=false is-live=true")) {
            pipeline.pause();
            in(pipeline, "in").push(bytes(1));
            assertThat(in(pipeline, "in").awaitRoom(Duration.ZERO)).isFalse();
            assertThatThrownBy(() -> in(pipeline, "in").push(bytes(2))).hasMessageContaining("is full");
        }
    }

    @ParameterizedTest
    @CsvSource({"upstream, 0, 1", "downstream, 3, 4"})
    void leaksOnRequest(String side, int first, int second) {
        try (Pipeline pipeline = chain("max-buffers=2 leaky-type=" + side)) {
            feed(in(pipeline, "in"), 0, 1, 2, 3, 4);
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).containsExactly(first, second);
        }
    }

    @Test
    void planningNeitherWaitsForDataNorUsesItUp() {
        try (Pipeline pipeline = chain("caps=test/a")) {
            pipeline.plan();
            in(pipeline, "in").push(second(0));
            pipeline.plan();
            feed(in(pipeline, "in"), 1);
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).containsExactly(0, 1);
        }
    }

    @Test
    void finishingKeepsWhatIsQueued() {
        try (Pipeline pipeline = chain("is-live=true")) {
            out(pipeline, "out").set("wait-on-eos", false);
            pipeline.pause();
            in(pipeline, "in").push(second(0));
            in(pipeline, "in").push(second(1));
            assertThat(pipeline.finish(LONG)).isTrue();
            assertThat(rest(out(pipeline, "out"))).containsExactly(0, 1);
        }
    }

    @Test
    void asksForDataAndFollowsSeeks() {
        try (Pipeline pipeline = chain("format=time stream-type=seekable duration=6000000000")) {
            AppSrc in = in(pipeline, "in");
            AtomicInteger position = new AtomicInteger();
            in.setSeekListener(time -> position.set((int) (time / ClockTime.SECOND)));
            in.setNeedDataListener(() -> {
                if (position.get() < 6) {
                    in.push(second(position.getAndIncrement()));
                } else {
                    in.endOfStream();
                }
            });
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).containsExactly(0, 1, 2, 3, 4, 5);
            assertThat(pipeline.duration()).contains(Duration.ofSeconds(6));
            assertThat(pipeline.seek(Duration.ofSeconds(4))).isTrue();
            assertThat(rest(out(pipeline, "out"))).containsExactly(4, 5);
        }
    }
}
