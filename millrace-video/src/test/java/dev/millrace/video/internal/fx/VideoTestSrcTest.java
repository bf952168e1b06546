package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Fraction;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Seek;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VideoTestSrcTest {
    private static Sample first(String properties, String caps) {
        try (Harness harness =
                Harness.parse("videotestsrc num-buffers=1 " + properties).output(caps)) {
            return harness.pull();
        }
    }

    @Test
    void defaultsToSmallProgressiveVideo() {
        try (Sample sample = first("", "video/x-raw")) {
            assertThat(VideoInfo.fromCaps(sample.caps()))
                    .isEqualTo(VideoInfo.of(VideoFormat.I420, 320, 240).withFrameRate(new Fraction(30, 1)));
        }
    }

    @Test
    void coloursFollowTheMatrixAndRange() {
        Map.of("bt601", List.of(81, 90, 240), "bt709", List.of(63, 102, 240), "1:4:0:0", List.of(76, 85, 255))
                .forEach((colorimetry, red) -> {
                    try (Sample sample = first(
                            "pattern=red", "video/x-raw,format=NV21,width=33,height=17,colorimetry=" + colorimetry)) {
                        assertThat(Frames.pixel(sample, 32, 16)).isEqualTo(red);
                    }
                });
        try (Sample sample = first("pattern=solid-color foreground-color=0x803060c0", "video/x-raw,format=ABGR")) {
            assertThat(Frames.pixel(sample, 5, 5)).containsExactly(0x30, 0x60, 0xc0, 0x80);
        }
    }

    @Test
    void everyColourFormatShowsTheSameBars() {
        for (VideoFormat format : VideoFormat.values()) {
            try (Harness harness = Harness.parse("videotestsrc num-buffers=1 ! " + Frames.caps(format, 113, 35, "30/1")
                                    + " ! videoconvert")
                            .output("video/x-raw,format=RGB");
                    Sample sample = harness.pull()) {
                for (int bar = 0; bar < 7 && !format.isGray(); bar++) {
                    int bits = "7632541".charAt(bar) - '0';
                    List<Integer> pixel = Frames.pixel(sample, 16 * bar + 8, 9);
                    for (int channel = 0; channel < 3; channel++) {
                        assertThat(pixel.get(channel))
                                .as("%s, bar %d", format, bar)
                                .isBetween(
                                        255 * (bits >> (2 - channel) & 1) - 3, 255 * (bits >> (2 - channel) & 1) + 3);
                    }
                }
                assertThat(Frames.pixel(sample, 8, 9).getFirst()).isGreaterThanOrEqualTo(235);
            }
        }
    }

    /** Scrolling by the whole width changes nothing, but makes every frame be painted from scratch. */
    @Test
    void paintingOnlyWhatMovesGivesTheWholePicture() {
        for (String pattern :
                Millrace.create("videotestsrc").property("pattern").choices().keySet()) {
            for (int[] size : new int[][] {{1, 1}, {2, 3}, {77, 59}}) {
                List<List<Integer>> results = new ArrayList<>();
                for (int speed : new int[] {0, size[0]}) {
                    try (Harness harness = Harness.parse(
                                    "videotestsrc num-buffers=3 kx2=9 pattern=? horizontal-speed=?", pattern, speed)
                            .output(Frames.caps("I420", size[0], size[1], "30/1"))) {
                        results.add(harness.pullAll(VideoTestSrcTest::checksum));
                    }
                }
                assertThat(results.get(0)).as(pattern).hasSize(3).isEqualTo(results.get(1));
            }
        }
    }

    private static int checksum(Sample sample) {
        try (VideoFrame frame = VideoFrame.read(sample)) {
            int sum = 0;
            for (int i = 0; i < 3 * frame.width() * frame.height(); i++) {
                sum = 31 * sum + Frames.at(frame, i % 3, i / 3 % frame.width(), i / 3 / frame.width());
            }
            return sum;
        }
    }

    @Test
    void movingPatternsMove() {
        for (String properties : List.of(
                "pattern=smpte",
                "pattern=snow",
                "pattern=ball",
                "pattern=ball motion=sweep",
                "pattern=zone-plate kt=9",
                "pattern=bar horizontal-speed=-2")) {
            try (Harness harness = Harness.parse("videotestsrc num-buffers=3 " + properties)
                    .output("video/x-raw,width=96,height=64")) {
                assertThat(harness.pullAll(VideoTestSrcTest::checksum))
                        .as(properties)
                        .doesNotHaveDuplicates();
            }
        }
    }

    @Test
    void timestampsDoNotDrift() {
        try (Harness harness = Harness.parse("videotestsrc num-buffers=31 timestamp-offset=5")
                .output(Frames.caps("GRAY8", 4, 1, "30000/1001"))) {
            assertThat(harness.pullAll(sample -> sample.buffer().pts()))
                    .startsWith(5L, 33_366_671L)
                    .endsWith(1_001_000_005L);
        }
    }

    @Test
    void seeksInBothDirections() {
        try (Harness harness = Harness.parse("videotestsrc pattern=blink").output(Frames.caps("GRAY8", 4, 1, "10/1"))) {
            harness.pull().close();
            Seek part = Seek.to(Duration.ofMillis(350)).withStop(Duration.ofMillis(600));
            Frames.seek(harness, part);
            assertThat(Frames.labels(harness)).isEqualTo("235@300 16@400 235@500");
            Frames.seek(harness, part.withRate(-1));
            assertThat(Frames.labels(harness)).isEqualTo("235@500 16@400 235@300");
        }
    }

    @Test
    void aLiveSourceWaitsForTheClock() {
        try (Harness harness =
                Harness.parse("videotestsrc is-live=true pattern=black").output(Frames.caps("GRAY8", 4, 1, "10/1"))) {
            harness.pull().close();
            assertThat(harness.clock().awaitPending(1))
                    .containsExactly(harness.pipeline().baseTime() + 100 * Frames.MS);
            assertThat(harness.tryPull()).isEmpty();
            harness.clock().crank();
            try (Sample sample = harness.pull()) {
                assertThat(Frames.label(sample)).isEqualTo("16@100");
            }
        }
    }

    @Test
    void aRateOfZeroGivesOneStill() {
        try (Harness harness = Harness.parse("videotestsrc pattern=white").output(Frames.caps("GRAY8", 4, 1, "0/1"))) {
            assertThat(Frames.labels(harness)).isEqualTo("235@0");
        }
    }
}
