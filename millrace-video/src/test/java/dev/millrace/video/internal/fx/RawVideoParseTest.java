package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Element;
import dev.millrace.memory.Buffer;
import dev.millrace.message.WarningMessage;
import dev.millrace.query.DurationQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RawVideoParseTest {
    private static final String PARSER = "rawvideoparse format=gray8 width=4 height=2 framerate=10/1";

    private static byte[] counting(int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) i;
        }
        return bytes;
    }

    @Test
    void cutsFramesHoweverTheBytesArrive() {
        for (int size : new int[] {1, 3, 8, 13, 100}) {
            for (ByteFeed feed : List.of(new ByteFeed(counting(24)), new ByteFeed(counting(24)).piped())) {
                try (Harness harness = feed.inReadsOf(size).into(PARSER)) {
                    assertThat(harness.pullBytes()).isEqualTo(counting(8));
                    assertThat(Frames.labels(harness)).isEqualTo("8@100 16@200");
                }
            }
        }
    }

    @Test
    void followsStridesOffsetsAndPadding() {
        try (Harness harness = new ByteFeed(counting(60))
                .into(
                        "rawvideoparse format=23 width=2 height=2 plane-strides=\"<5,3>\" plane-offsets=\"<1,20>\" frame-size=30")) {
            assertThat(harness.pullAll(sample -> Frames.pixel(sample, 1, 1)))
                    .containsExactly(List.of(7, 20, 21), List.of(37, 50, 51));
        }
    }

    @Test
    void canGoByTheInputsCaps() {
        try (Harness harness = Harness.parse("rawvideoparse use-sink-caps=true")
                .input("video/x-unaligned-raw,format=GRAY8,width=4,height=1,framerate=5/1")) {
            harness.push(Buffer.copyOf(counting(8)));
            assertThat(Frames.labels(harness.end())).isEqualTo("0@0 4@200");
        }
    }

    @Test
    void seeksInBothDirections() {
        try (Harness harness = new ByteFeed(counting(40)).into(PARSER)) {
            harness.pull().close();
            assertThat(harness.element().query(new DurationQuery(Format.TIME))).contains(500 * Frames.MS);
            Frames.seek(harness, Seek.to(Duration.ofMillis(150)).withStop(Duration.ofMillis(300)));
            assertThat(Frames.labels(harness)).isEqualTo("8@100 16@200");
            Frames.seek(harness, Seek.to(Duration.ofMillis(200)).withRate(-1));
            assertThat(Frames.labels(harness)).isEqualTo("32@400 24@300 16@200");
            Frames.seek(harness, Seek.to(Duration.ofDays(9)));
            assertThat(Frames.labels(harness)).isEmpty();
        }
    }

    @Test
    void warnsOfAPartialLastFrame() {
        try (Harness harness = new ByteFeed(counting(11)).into(PARSER)) {
            assertThat(Frames.labels(harness)).isEqualTo("0@0");
            assertThat(harness.messages(WarningMessage.class).toString())
                    .contains("test://clip", "truncated", "3 bytes");
        }
    }

    @Test
    void explainsWhatItCannotRead() {
        Map.of(
                        new ByteFeed(new byte[0]),
                        "\"test://clip\" is empty",
                        new ByteFeed(counting(5)),
                        "has only 5 bytes, but a 4x2 frame of GRAY8 takes 8",
                        new ByteFeed(counting(80)).inReadsOf(4).failingAt(20),
                        "the disk is on fire")
                .forEach((feed, message) -> {
                    try (Harness harness = feed.into(PARSER)) {
                        assertThatThrownBy(() -> Frames.labels(harness)).hasMessageContaining(message);
                    }
                });
    }

    @Test
    void refusesBadProperties() {
        Element parser = Millrace.create("rawvideoparse");
        assertThatThrownBy(() -> parser.set("format", "yuv420p")).hasMessageContaining("i420");
        assertThatThrownBy(() -> parser.set("plane-strides", "<a>")).hasMessageContaining("<320,160,160>");
        assertThatThrownBy(() -> parser.set("colorimetry", "vivid")).hasMessageContaining("bt709");
    }
}
