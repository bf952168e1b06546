package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.query.DurationQuery;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.Segment;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Y4mTest {
    private static final String HEADER = "YUV4MPEG2 W2 H1 F10:1 Cmono\n";

    private static ByteFeed file(String text) {
        return new ByteFeed(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String written(Harness harness) {
        return String.join(
                "", harness.pullAll(sample -> new String(sample.buffer().toArray(), StandardCharsets.ISO_8859_1)));
    }

    @Test
    void readsHeadersAsPeopleWriteThem() {
        Map.of(
                        "W1 H1", "format=I420,framerate=25/1,pixel-aspect-ratio=1/1,colorimetry=bt601",
                        "W1 H1 F30000:1001 Ip A0:0 C420mpeg2 XYSCSS=420MPEG2",
                                "framerate=30000/1001,chroma-site=mpeg2,pixel-aspect-ratio=1/1",
                        "C444  H1 W1 F0:0 Ib A10:11 \r",
                                "format=Y444,interlace-mode=interleaved,field-order=bottom-field-first,pixel-aspect-ratio=10/11",
                        "W1 H1 I? C420jpeg XCOLORRANGE=FULL Xcomment",
                                "interlace-mode=progressive,colorimetry=1:4:16:4",
                        "W1 H1 XYSCSS=422", "format=Y42B")
                .forEach((header, fields) -> {
                    try (Harness harness =
                                    file("YUV4MPEG2 " + header + "\nFRAME\nabc").into("y4mdec");
                            Sample sample = harness.pull()) {
                        assertThat(sample.caps().isSubsetOf(Caps.parse("video/x-raw," + fields)))
                                .as("%s", sample.caps())
                                .isTrue();
                        assertThat(Frames.pixel(sample, 0, 0)).containsExactly(97, 98, 99);
                    }
                });
    }

    @Test
    void everyFormatSurvivesARoundTripAtAnOddSize() {
        for (String name : "I420 Y42B Y444 I420_10LE I422_10LE Y444_10LE GRAY8 GRAY16_LE".split(" ", -1)) {
            VideoInfo usual = VideoInfo.of(VideoFormat.valueOf(name), 7, 5).withFrameRate(new Fraction(24, 1));
            VideoInfo info = usual.withColorimetry(usual.colorimetry().withRange(Colorimetry.Range.FULL));
            try (Harness harness =
                            Harness.parse("y4menc ! y4mdec").input(info.toCaps().toString());
                    Sample input =
                            Sample.of(Frames.padded(info, new Random(3)), info.toCaps(), Segment.of(Format.TIME))) {
                harness.push(input.buffer().retain());
                try (Sample output = harness.pull()) {
                    assertThat(output.caps()).isEqualTo(info.toCaps());
                    for (int i = 0; i < 35; i++) {
                        assertThat(Frames.pixel(output, i % 7, i / 7)).isEqualTo(Frames.pixel(input, i % 7, i / 7));
                    }
                }
            }
        }
    }

    @Test
    void writesRowsWithNoPadding() {
        try (Harness harness = Harness.parse("y4menc").input(Frames.caps("GRAY8", 3, 1, "15/1"))) {
            harness.push(Frames.gray('a', 0, 1));
            harness.push(Frames.gray('b', 1, 1));
            assertThat(written(harness.end()))
                    .isEqualTo("YUV4MPEG2 Cmono W3 H1 Ip F15:1 A1:1 XCOLORRANGE=FULL\nFRAME\naaaFRAME\nbbb");
        }
    }

    @Test
    void refusesToChangeSizeInsideAFile() {
        try (Harness harness = Harness.parse("y4menc").input(Frames.caps("GRAY8", 3, 1, "15/1"))) {
            harness.push(Frames.gray(0, 0, 1));
            harness.input(Frames.caps("GRAY8", 4, 1, "15/1")).push(Frames.gray(0, 1, 1));
            assertThatThrownBy(() -> written(harness)).hasMessageContaining("cannot change");
        }
    }

    @Test
    void readsFrameParametersHoweverTheBytesArrive() {
        String text = HEADER + "FRAME\naaFRAME Ipp1 Xnote=" + "long".repeat(30) + "\nbbFRAME\n\n\n\n";
        for (int size : new int[] {1, 2, 7, 1000}) {
            for (ByteFeed feed : List.of(file(text), file(text).piped())) {
                try (Harness harness = feed.inReadsOf(size).into("y4mdec")) {
                    assertThat(Frames.labels(harness)).isEqualTo("97@0 98@100 10@200");
                    assertThat(harness.pipeline().failure()).isEmpty();
                }
            }
        }
    }

    @Test
    void seeksWhetherOrNotFrameLinesAreAlike() {
        for (String second : List.of("FRAME", "FRAME Ip")) {
            try (Harness harness = file(HEADER + "FRAME\naa" + second + "\nbbFRAME\nccFRAME\ndd")
                    .into("y4mdec")) {
                harness.pull().close();
                assertThat(harness.element().query(new DurationQuery(Format.TIME)))
                        .contains(400 * Frames.MS);
                Frames.seek(harness, Seek.to(Duration.ofMillis(250)));
                assertThat(Frames.labels(harness)).isEqualTo("99@200 100@300");
                Frames.seek(harness, Seek.to(Duration.ZERO).withRate(-1));
                assertThat(Frames.labels(harness)).isEqualTo("100@300 99@200 98@100 97@0");
                Frames.seek(harness, Seek.to(Duration.ofDays(9)));
                assertThat(Frames.labels(harness)).isEmpty();
            }
        }
    }

    @Test
    void explainsWhatItCannotRead() {
        Map.of(
                        "",
                        "it is empty",
                        "RIFF....WAVE",
                        "not a Y4M file",
                        "YUV4MPEG2 W2",
                        "truncated inside its header",
                        "YUV4MPEG2 " + "X".repeat(5000),
                        "has no end",
                        "YUV4MPEG2 W2\n",
                        "gives no height",
                        "YUV4MPEG2 W99999 H1\n",
                        "from 1 to 32767",
                        "YUV4MPEG2 W2 H2 C411\n",
                        "\"411\" is not supported",
                        HEADER + "FRAME\naaaFRAME\nbb",
                        "frame 2 should begin at byte 36",
                        HEADER + "FRAME\naaFRAME\nb",
                        "truncated: frame 2 has only 1 of its 2 bytes",
                        "YUV4MPEG2 W30000 H30000\nFRAME\nab",
                        "truncated: frame 1 has only 2 of")
                .forEach((text, message) -> {
                    for (ByteFeed feed : List.of(file(text), file(text).piped())) {
                        try (Pipeline pipeline = new Pipeline()) {
                            pipeline.addLinked(feed, Millrace.create("y4mdec"), Millrace.create("fakesink"));
                            assertThatThrownBy(pipeline::run)
                                    .hasMessageContaining("test://clip")
                                    .hasMessageContaining(message);
                            assertThat(pipeline.account().peakBytes()).isLessThan(1 << 20);
                        }
                    }
                });
    }

    @Test
    void aReadErrorEndsTheStream() {
        try (Harness harness = file(HEADER + "FRAME\naa".repeat(9))
                .piped()
                .inReadsOf(5)
                .failingAt(50)
                .into("y4mdec")) {
            assertThatThrownBy(() -> Frames.labels(harness)).hasMessageContaining("the disk is on fire");
        }
    }

    @Test
    void isFoundByItsFirstBytes() {
        Registry registry = Registry.getDefault();
        Caps caps = registry.findType(HEADER.getBytes(StandardCharsets.US_ASCII))
                .orElseThrow()
                .caps();
        assertThat(registry.candidates("Demuxer", caps).stream().map(ElementFactory::name))
                .contains("y4mdec");
        assertThat(registry.findType(new byte[] {'Y', 'U', 'V'})).isEmpty();
    }
}
