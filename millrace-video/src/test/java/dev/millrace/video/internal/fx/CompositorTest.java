package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.Segment;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompositorTest {
    private static final long MS = Frames.MS;

    private static String solid(int pad, String color, String caps, int frames) {
        return " videotestsrc pattern=solid-color num-buffers=" + frames + " foreground-color=" + color + " ! " + caps
                + " ! c.sink_" + pad;
    }

    private static Harness mixer(String properties, String... inputs) {
        return Harness.parse("compositor name=c " + properties + String.join("", inputs));
    }

    /** A blue 16x16 square under a red 8x8 one. */
    private static Harness squares(String properties, Object format, Object topFormat, String topColor) {
        return mixer(
                        properties,
                        solid(0, "0xff0000ff", Frames.caps(format, 16, 16, "10/1"), 1),
                        solid(1, topColor, Frames.caps(topFormat, 8, 8, "10/1"), 1))
                .output("video/x-raw,format=" + format);
    }

    private static String redness(Sample sample, int y) {
        return IntStream.range(0, VideoInfo.fromCaps(sample.caps()).width())
                .mapToObj(x -> Frames.pixel(sample, x, y))
                .map(pixel -> pixel.get(0) == 255 ? "R" : pixel.get(2) == 255 ? "b" : ".")
                .collect(Collectors.joining());
    }

    @Test
    void padPropertiesPlaceThePicture() {
        Map.of(
                        "", "RRRRRRRRbbbbbbbb",
                        "sink_1::xpos=-5 sink_1::ypos=-3", "RRRbbbbbbbbbbbbb",
                        "sink_1::xpos=18", "bbbbbbbbbbbbbbbb..RRRRRRRR",
                        "sink_1::xpos=-2147483648", "bbbbbbbbbbbbbbbb",
                        "sink_1::width=3 sink_1::xpos=1", "bRRRbbbbbbbbbbbb",
                        "sink_1::width=16 sink_1::height=4 sink_1::sizing-policy=keep-aspect-ratio", "bbbbbbRRRRbbbbbb",
                        "sink_0::zorder=5 sink_1::xpos=12", "bbbbbbbbbbbbbbbbRRRR",
                        "zero-size-is-unscaled=false sink_1::width=0", "bbbbbbbbbbbbbbbb")
                .forEach((properties, expected) -> {
                    try (Harness harness = squares(properties, "RGB", "BGRx", "0xffff0000")) {
                        assertThat(harness.pullAll(sample -> redness(sample, 2)))
                                .as(properties)
                                .containsExactly(expected);
                    }
                });
    }

    private static List<Integer> colorIn(VideoFormat format, String color) {
        try (Harness harness = Harness.parse("videotestsrc num-buffers=1 pattern=solid-color foreground-color=" + color)
                        .output(Frames.caps(format, 2, 2, "1/1"));
                Sample sample = harness.pull()) {
            return Frames.pixel(sample, 0, 0);
        }
    }

    @Test
    void blendsByPadAndByPixelAlphaInEveryColourFormat() {
        for (VideoFormat format : Frames.untiledFormats()) {
            if (format.isGray() || format == VideoFormat.A420) {
                continue;
            }
            List<Integer> mixed = colorIn(format, "0xff4000bf");
            List<Integer> blue = colorIn(format, "0xff0000ff");
            int slack = 2 << (format.depth() - 8);
            try (Harness byPad = squares("sink_1::alpha=0.25 sink_1::xpos=-2", format, format, "0xffff0000");
                    Harness byPixel = squares("sink_1::width=5", format, "RGBA", "0x40ff0000")) {
                for (Harness harness : List.of(byPad, byPixel)) {
                    try (Sample sample = harness.pull()) {
                        for (int c = 0; c < mixed.size(); c++) {
                            assertThat(Frames.pixel(sample, 3, 7).get(c))
                                    .as("%s", format)
                                    .isBetween(mixed.get(c) - slack, mixed.get(c) + slack);
                        }
                        assertThat(Frames.pixel(sample, 6, 7)).isEqualTo(blue);
                        assertThat(Frames.pixel(sample, 3, 8)).isEqualTo(blue);
                    }
                }
            }
        }
    }

    @Test
    void backgroundsAndOperators() {
        Map.of(
                        "background=checker sink_0::alpha=0", List.of(80, 80, 80, 255),
                        "background=white", List.of(255, 127, 127, 255),
                        "background=black", List.of(128, 0, 0, 255),
                        "background=transparent", List.of(255, 0, 0, 128),
                        "background=white sink_0::operator=source sink_0::alpha=0.5", List.of(255, 0, 0, 64))
                .forEach((properties, expected) -> {
                    try (Harness harness =
                                    mixer(properties, solid(0, "0x80ff0000", Frames.caps("BGRA", 4, 4, "1/1"), 1));
                            Sample sample = harness.pull()) {
                        for (int c = 0; c < 4; c++) {
                            assertThat(Frames.pixel(sample, 1, 1).get(c))
                                    .as(properties)
                                    .isBetween(expected.get(c) - 1, expected.get(c) + 1);
                        }
                    }
                });
    }

    @Test
    void addSumsOpacitiesWhereOverCombinesThem() {
        String half = Frames.caps("BGRA", 4, 4, "1/1");
        Map.of("over", 112, "add", 128).forEach((operator, alpha) -> {
            try (Harness harness = mixer(
                            "background=transparent sink_1::operator=" + operator,
                            solid(0, "0x40ff0000", half, 1),
                            solid(1, "0x40ff0000", half, 1));
                    Sample sample = harness.pull()) {
                assertThat(Frames.pixel(sample, 1, 1)).containsExactly(255, 0, 0, alpha);
            }
        });
    }

    @Test
    void oneUnalignedInputFrameServesSeveralOutputFrames() {
        try (Harness harness = Harness.parse("compositor background=black")
                .input(Frames.caps("GRAY8", 4, 1, "0/1"))
                .output("video/x-raw,framerate=10/1")) {
            harness.push(Frames.gray(1, 150 * MS, 280 * MS));
            harness.push(Frames.gray(2, 430 * MS, 200 * MS));
            assertThat(Frames.labels(harness.end())).isEqualTo("0@0 1@100 1@200 1@300 2@400 2@500 2@600");
        }
    }

    @Test
    void skipsFramesOfAFasterInputAndCanStartWithTheFirst() {
        try (Harness harness = Harness.parse("compositor start-time-selection=first")
                .input(Frames.caps("GRAY8", 4, 1, "20/1"))
                .output("video/x-raw,framerate=10/1")) {
            for (int i = 0; i < 5; i++) {
                harness.push(Frames.gray(i, (1010 + 50 * i) * MS, ClockTime.NONE));
            }
            assertThat(Frames.labels(harness.end())).isEqualTo("0@1010 2@1110 4@1210");
        }
    }

    @Test
    void anEndedInputDisappearsUnlessItRepeats() {
        Map.of("", "RRbbbb", "sink_1::repeat-after-eos=true", "RRRRRR").forEach((properties, expected) -> {
            try (Harness harness = mixer(
                    properties,
                    solid(0, "0xff0000ff", Frames.caps("RGB", 1, 1, "20/1"), 6),
                    solid(1, "0xffff0000", Frames.caps("RGB", 1, 1, "10/1"), 1))) {
                assertThat(String.join("", harness.pullAll(sample -> redness(sample, 0))))
                        .isEqualTo(expected);
            }
        });
    }

    @Test
    void padPropertiesFollowTheirControlSource() {
        try (Harness harness = mixer("background=black", solid(0, "0xffff0000", Frames.caps("RGB", 1, 1, "10/1"), 3))
                .output("video/x-raw,width=3")) {
            ((Bin) harness.element())
                    .element("c")
                    .sinkPads()
                    .getFirst()
                    .control("xpos", time -> OptionalDouble.of(time / 1e8));
            assertThat(harness.pullAll(sample -> redness(sample, 0))).containsExactly("R..", ".R.", "..R");
        }
    }

    @Test
    void honoursStrides() {
        VideoInfo info = VideoInfo.of(VideoFormat.NV12, 9, 5).withFrameRate(Fraction.ONE);
        try (Harness harness = Harness.parse("compositor").input(info.toCaps().toString());
                Sample input = Sample.of(Frames.padded(info, new Random(4)), info.toCaps(), Segment.of(Format.TIME))) {
            harness.push(input.buffer().retain());
            try (Sample output = harness.pull()) {
                for (int i = 0; i < 45; i++) {
                    assertThat(Frames.pixel(output, i % 9, i / 9)).isEqualTo(Frames.pixel(input, i % 9, i / 9));
                }
            }
        }
    }

    @Test
    void aStalledLiveInputHoldsNothingUp() {
        try (Harness harness = Harness.parse("compositor background=black")
                .input(Frames.caps("GRAY8", 4, 1, "10/1"))
                .upstreamLatency(new Latency(true, 0, ClockTime.NONE))) {
            harness.element().sinkPads().getFirst().set("max-last-buffer-repeat", 100 * MS);
            harness.push(Frames.gray(9, 0, 100 * MS));
            harness.pull().close();
            harness.outputPad().peerQuery(new LatencyQuery());
            harness.clock().advance(Duration.ofMillis(300));
            try (Sample repeated = harness.pull();
                    Sample blank = harness.pull()) {
                assertThat(List.of(Frames.label(repeated), Frames.label(blank))).containsExactly("9@100", "0@200");
            }
        }
    }

    @Test
    void seeksAllInputs() {
        String blink = " videotestsrc pattern=blink ! " + Frames.caps("GRAY8", 4, 1, "10/1") + " ! c.";
        try (Harness harness = mixer("", blink, blink)) {
            harness.pull().close();
            Frames.seek(harness, Seek.to(Duration.ofMillis(500)).withStop(Duration.ofMillis(700)));
            assertThat(harness.pullAll(sample -> Frames.label(sample) + "/"
                            + sample.segment().toStreamTime(sample.buffer().pts()) / MS))
                    .containsExactly("235@0/500", "16@100/600");
        }
    }

    @Test
    void aPictureBeyondTheLargestFrameIsRefusedUnlessTheOutputHasASize() {
        String line = "videotestsrc num-buffers=1 ! compositor sink_0::xpos=2000000 sink_0::ypos=2000000 ! ";
        try (Pipeline pipeline = Millrace.parse(line + "fakesink")) {
            assertThatThrownBy(pipeline::run).hasMessageContainingAll("2000320", "32767", "xpos");
        }
        try (Harness harness = Harness.parse(line + "video/x-raw,width=8,height=8")) {
            assertThat(harness.pullAll(
                            sample -> VideoInfo.fromCaps(sample.caps()).width()))
                    .containsExactly(8);
        }
    }

    @Test
    void theCheckerReachesTheLastRow() {
        for (String format : List.of("I420", "NV12", "YUY2", "RGB")) {
            try (Harness harness =
                            mixer("sink_0::alpha=0", solid(0, "0xffff0000", Frames.caps(format, 20, 43, "1/1"), 1));
                    Sample sample = harness.pull()) {
                for (int y = 0; y < 43; y++) {
                    int shade = y / 8 % 2 == 0 ? 80 : 160;
                    int chroma = format.equals("RGB") ? shade : 128;
                    assertThat(Frames.pixel(sample, 19, y))
                            .as("%s, row %d", format, y)
                            .containsExactly(shade, chroma, chroma);
                }
            }
        }
    }
}
