package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Fraction;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.video.VideoInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VideoRateTest {
    private static final long MS = Frames.MS;
    private static final Segment TIME = Segment.of(Format.TIME);

    private static Harness rater(String properties, String from, String to) {
        return Harness.parse("videorate " + properties)
                .input(Frames.caps("GRAY8", 4, 1, from))
                .output("video/x-raw,framerate=" + to);
    }

    /** Pushes frames whose values are their times in hundredths of a second. */
    private static Harness push(Harness harness, int... millis) {
        for (int time : millis) {
            assertThat(harness.push(Frames.gray(time / 10, time * MS, ClockTime.NONE)))
                    .isEqualTo(FlowResult.OK);
        }
        return harness;
    }

    private static List<Object> counters(Harness harness) {
        return Stream.of("in", "out", "drop", "duplicate")
                .map(harness.element()::get)
                .toList();
    }

    @Test
    void dropsToALowerRate() {
        try (Harness harness = rater("", "20/1", "10/1")) {
            assertThat(Frames.labels(push(harness, 0, 50, 100, 150, 200, 250).end()))
                    .isEqualTo("0@0 10@100 20@200");
            assertThat(counters(harness)).containsExactly(6L, 3L, 3L, 0L);
        }
    }

    @Test
    void repeatsToAHigherRateAndKeepsTheLength() {
        try (Harness harness = rater("", "10/1", "20/1")) {
            assertThat(Frames.labels(push(harness, 0, 100).end())).isEqualTo("0@0 0@50 10@100 10@150");
            assertThat(counters(harness)).containsExactly(2L, 4L, 0L, 2L);
        }
    }

    @Test
    void takesTheNearestOfIrregularFrames() {
        try (Harness harness = rater("", "0/1", "10/1")) {
            assertThat(Frames.labels(push(harness, 0, 30, 120, 110, 390, 510).end()))
                    .isEqualTo("0@0 12@100 12@200 39@300 39@400 51@500");
        }
    }

    @Test
    void aSegmentsBaseDoesNotMoveTheFrames() {
        try (Harness harness = rater("", "10/1", "20/1")) {
            harness.push(new SegmentEvent(TIME.withStart(1000 * MS).withBase(7000 * MS)));
            assertThat(Frames.labels(push(harness, 1000, 1100).end())).isEqualTo("100@1000 100@1050 110@1100 110@1150");
        }
    }

    @Test
    void aDifferentSegmentForgetsThePreviousFrame() {
        try (Harness harness = rater("", "10/1", "10/1")) {
            push(harness, 0).push(new SegmentEvent(TIME.withStart(500 * MS).withBase(100 * MS)));
            assertThat(Frames.labels(push(harness, 700).end())).isEqualTo("0@0 70@500 70@600 70@700");
        }
    }

    @Test
    void anIdenticalSegmentHasItsGapFilled() {
        try (Harness harness = rater("", "10/1", "10/1")) {
            push(harness, 0).push(new SegmentEvent(TIME));
            assertThat(Frames.labels(push(harness, 300).end())).isEqualTo("0@0 0@100 30@200 30@300");
        }
    }

    @Test
    void propertiesChangeWhatIsFilled() {
        Map.of(
                        "skip-to-first=true", "20@200 30@300 30@400 60@500 60@600",
                        "skip-to-first=true new-pref=0", "20@200 30@300 30@400 30@500 60@600",
                        "max-duplication-time=200000000", "20@0 20@100 20@200 30@300 60@600",
                        "drop-only=true", "20@200 30@300 60@600")
                .forEach((properties, expected) -> {
                    try (Harness harness = rater(properties, "10/1", "10/1")) {
                        assertThat(Frames.labels(push(harness, 200, 300, 600).end()))
                                .as(properties)
                                .isEqualTo(expected);
                    }
                });
    }

    @Test
    void dropOnlyHoldsNothingBack() {
        try (Harness harness = rater("drop-only=true max-rate=10", "20/1", "[0/1,100/1]")) {
            push(harness, 0, 50, 100);
            assertThat(counters(harness)).containsExactly(3L, 2L, 1L, 0L);
            assertThat(VideoInfo.fromCaps(harness.outputPad().caps().orElseThrow())
                            .frameRate())
                    .isEqualTo(new Fraction(10, 1));
        }
    }

    @Test
    void anAveragePeriodLetsABurstThrough() {
        Map.of("drop-only=true", "0@0 50@500 51@510", "average-period=1000000000", "0@0 50@500 51@510 52@520 53@530")
                .forEach((properties, expected) -> {
                    try (Harness harness = rater(properties, "0/1", "10/1")) {
                        assertThat(Frames.labels(
                                        push(harness, 0, 500, 510, 520, 530).end()))
                                .isEqualTo(expected);
                    }
                });
    }

    @Test
    void announcesCountersUnlessSilent() {
        try (Harness harness = rater("silent=false", "0/1", "10/1")) {
            List<String> heard = new ArrayList<>();
            harness.element().addPropertyListener((_, property, value) -> heard.add(property + "=" + value));
            push(harness, 0, 10, 20, 400).end();
            assertThat(heard).startsWith("drop=1", "duplicate=1");
        }
    }

    @Test
    void playsBackwards() {
        try (Harness harness = rater("", "10/1", "20/1")) {
            harness.push(new SegmentEvent(TIME.withStop(200 * MS).withRate(-1)));
            assertThat(Frames.labels(push(harness, 100, 0).end())).isEqualTo("10@150 10@100 0@50 0@0");
        }
    }

    @Test
    void rateChangesTheSpeed() {
        try (Harness harness = rater("rate=2", "10/1", "10/1")) {
            assertThat(Frames.labels(push(harness, 0, 100, 200, 300).end())).isEqualTo("0@0 20@100");
        }
    }

    @Test
    void fillsUpToTheSegmentsStop() {
        try (Harness harness = rater("", "10/1", "10/1")) {
            harness.push(new SegmentEvent(TIME.withStop(300 * MS)));
            assertThat(Frames.labels(push(harness, 0).end())).isEqualTo("0@0 0@100 0@200");
        }
    }

    @Test
    void aHeldFrameLeavesUnderItsOwnCaps() {
        try (Harness harness = rater("", "10/1", "10/1")) {
            push(push(harness, 0).input(Frames.caps("GRAY8", 2, 1, "10/1")), 100)
                    .end();
            assertThat(harness.pullAll(sample -> Frames.label(sample) + "/"
                            + VideoInfo.fromCaps(sample.caps()).width()))
                    .containsExactly("0@0/4", "10@100/2");
        }
    }

    @Test
    void aFlushDropsTheHeldFrame() {
        try (Harness harness = rater("", "10/1", "10/1")) {
            assertThat(Frames.labels(push(push(harness, 0, 100).flush(), 10).end()))
                    .isEqualTo("1@0 1@100");
        }
    }
}
