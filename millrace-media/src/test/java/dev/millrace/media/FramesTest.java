package dev.millrace.media;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class FramesTest {
    private static final String SHORT_GROUPS = "openh264enc gop-size=7 ! h264parse ! mp4mux";

    @TempDir
    Path folder;

    private Frames steady(int frames) {
        return Media.of(Clips.encoded(folder.resolve("in.mp4"), SHORT_GROUPS, Clips.steady(frames)))
                .frames();
    }

    @Test
    void atGivesTheFrameThatShows() {
        Frames frames = steady(30);
        assertThat(Stream.of(0, 99, 100, 699, 700, 1250, 2999).map(time -> Clips.number(frames.at(ofMillis(time)))))
                .containsExactly(0, 0, 1, 6, 7, 12, 29);
        assertThatThrownBy(() -> frames.at(Duration.ofSeconds(3)))
                .isInstanceOf(PipelineException.class)
                .hasMessageContainingAll("in.mp4", "no frame at 3 s", "ends at 3 s");
    }

    @Test
    void everySeeksAndGivesEachFrameItsTime() {
        Path file = Clips.encoded(folder.resolve("in.mp4"), SHORT_GROUPS, Clips.steady(60));
        AtomicInteger flushes = new AtomicInteger();
        Frames frames = Media.of(file)
                .withSetup(pipeline -> pipeline.element("out")
                        .sinkPads()
                        .getFirst()
                        .addProbe(new Probe() {
                            @Override
                            public Event onEvent(Event event) {
                                flushes.addAndGet(event instanceof FlushStopEvent ? 1 : 0);
                                return event;
                            }
                        }))
                .frames();
        assertThat(describe(frames.withEvery(ofMillis(1850)))).containsExactly("0@0", "18@1850", "37@3700", "55@5550");
        assertThat(flushes).hasValueGreaterThanOrEqualTo(3);
    }

    private static List<String> describe(Frames frames) {
        return frames.stream()
                .map(frame -> Clips.number(frame) + "@" + frame.time().toMillis())
                .toList();
    }

    @Test
    void splitsOfAChannelGiveEveryFrameOnce() {
        Random random = new Random(3);
        int[] uneven = IntStream.iterate(0, time -> time + 20 + random.nextInt(300))
                .limit(30)
                .toArray();
        List<Path> files = List.of(
                Clips.encoded(folder.resolve("uneven.mp4"), SHORT_GROUPS, uneven),
                Clips.encoded(folder.resolve("uneven.webm"), "vp8enc keyframe-max-dist=6 ! webmmux", uneven),
                Clips.encoded(
                        folder.resolve("stream.ts"),
                        "openh264enc gop-size=7 ! h264parse ! mpegtsmux",
                        Clips.steady(30)),
                Clips.encoded(
                        folder.resolve("reordered.mp4"),
                        "avenc_mpeg4 max-bframes=2 gop-size=9 ! mp4mux",
                        Clips.steady(30)));
        for (Path file : files) {
            Frames all = Media.of("clip", () -> Files.newByteChannel(file)).frames();
            assertThat(Clips.numbers(all)).as("%s", file).isEqualTo(Clips.range(0, 30));
            for (Frames frames : List.of(all, all.withEvery(ofMillis(130)), all.withEvery(ofMillis(1100)))) {
                List<String> joined = new ArrayList<>();
                for (int from = 0, to; from < 6000; from = to) {
                    to = from + 50 * (1 + random.nextInt(30));
                    joined.addAll(describe(frames.withFrom(ofMillis(from)).withTo(ofMillis(to))));
                }
                assertThat(joined).as("%s", file).isEqualTo(describe(frames));
            }
        }
    }

    @Test
    void channelsAreClosedAndTheirFailuresNamed() {
        Path file = Clips.clip(folder.resolve("in.mp4"), 20);
        List<SeekableByteChannel> opened = new ArrayList<>();
        Media media = Media.of("my clip", () -> {
            opened.add(Files.newByteChannel(file));
            return opened.getLast();
        });
        assertThat(media.discover().streams()).hasSize(2);
        try (Stream<Frame> frames = media.frames().stream()) {
            assertThat(frames.findFirst()).isPresent();
        }
        assertThat(opened).hasSize(2).noneMatch(SeekableByteChannel::isOpen);
        assertThatThrownBy(() -> Media.of("my clip", () -> Files.newByteChannel(folder.resolve("none")))
                        .discover())
                .hasMessageContainingAll("my clip", "no such file");
    }

    @Test
    void framesAreUprightAndSizedAlikeWithAndWithoutPixels() {
        Frames turned = Media.of(Clips.turned(folder.resolve("turned.mp4"))).frames();
        Map<Frames, String> sizes = Map.of(
                turned,
                "48x64",
                turned.withSize(24, 0),
                "24x32",
                turned.withSize(0, 16),
                "12x16",
                turned.withSize(31, 17),
                "31x17");
        sizes.forEach((frames, size) -> {
            Frame full = frames.at(Duration.ZERO);
            Frame bare = frames.withoutPixels().at(Duration.ZERO);
            assertThat(List.of(full, bare)).allMatch(frame -> size.equals(frame.width() + "x" + frame.height()), size);
            assertThat(full.pixels()).hasSize(3 * full.width() * full.height());
            assertThat(bare.pixels()).isEmpty();
        });
        assertThat(turned.withoutPixels().launchLine()).doesNotContain("videoconvert");
    }

    @Test
    void savesNumberedImagesAndRefusesToReplaceThem() throws IOException {
        Frames frames = steady(25).withEvery(Duration.ofSeconds(1));
        Path images = Files.createDirectory(folder.resolve("100%d"));
        for (String type : List.of("png", "jpg")) {
            assertThat(frames.saveTo(images.resolve("%%é-%03d." + type))).isEqualTo(3);
            assertThat(ImageIO.read(images.resolve("%é-002." + type).toFile()).getRGB(9, 9) & 0xff)
                    .isBetween(87, 93);
        }
        assertThatThrownBy(() -> frames.saveTo(images.resolve("%%é-%03d.png"))).hasMessageContaining("already exists");
        assertThat(frames.withOverwrite(true).saveTo(images.resolve("%%é-%03d.png")))
                .isEqualTo(3);
        assertThat(Clips.names(images)).hasSize(6);
        assertThatThrownBy(() -> frames.saveTo(images.resolve("one.png"))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aFileThatEndsEarlyFailsTheStream() throws IOException {
        Media media = Media.of(Clips.truncated(Clips.clip(folder.resolve("in.mkv"), 50)));
        assertThatThrownBy(() -> Clips.numbers(media.frames()))
                .isInstanceOf(PipelineException.class)
                .hasMessageContaining("in.mkv");
    }

    @Test
    void theLaunchLineRunsAsItIs() {
        String line = steady(20).withEvery(ofMillis(500)).withSize(32, 24).launchLine();
        try (Pipeline pipeline = Millrace.parse(line)) {
            List<Long> times = new ArrayList<>();
            pipeline.play();
            pipeline.element("out", dev.millrace.elements.AppSink.class)
                    .forEach(sample -> times.add(sample.time().orElseThrow().toMillis()));
            assertThat(times).containsExactly(0L, 500L, 1000L, 1500L);
        }
    }

    @Test
    void oneFrameStaysOneWhenASpanIsSetAfterIt() {
        Frames only = steady(30).withOnlyAt(ofMillis(1250));
        for (Frames frames :
                List.of(only.withTo(ofMillis(2000)), only.withFrom(ofMillis(100)), only.withEvery(ofMillis(500)))) {
            try (Stream<Frame> stream = frames.stream()) {
                assertThat(stream.limit(2).map(Clips::number)).containsExactly(12);
            }
        }
    }
}
