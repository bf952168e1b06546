package dev.millrace.media;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.event.EosEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ConversionTest {
    @TempDir
    Path folder;

    private Media clip(int frames) {
        return Media.of(Clips.clip(folder.resolve("in \"1\" ! \\.mp4"), frames));
    }

    private static List<String> codecs(Path file) {
        return Media.of(file).discover().streams().stream()
                .map(StreamInfo::codec)
                .toList();
    }

    @Test
    void copiesWhatFitsAndEncodesTheRest() {
        Media clip = clip(10);
        for (String type : List.of("mkv", "mov", "ts", "flv", "mp4")) {
            Path output = folder.resolve("out." + type);
            assertThat(clip.conversionTo(output).launchLine()).doesNotContain("videoconvert", "audioconvert");
            clip.conversionTo(output).run();
            assertThat(codecs(output)).containsExactly("h264", "aac");
            assertThat(Clips.numbers(Media.of(output).frames())).as(type).isEqualTo(Clips.range(0, 10));
        }
        Map.of(
                        "webm",
                        "vp9 opus",
                        "m4a",
                        "aac",
                        "aac",
                        "aac",
                        "mp3",
                        "mp3",
                        "ogg",
                        "vorbis",
                        "opus",
                        "opus",
                        "flac",
                        "flac",
                        "wav",
                        "pcm",
                        "y4m",
                        "raw",
                        "mka",
                        "aac")
                .forEach((type, codecs) -> {
                    clip.conversionTo(folder.resolve("out." + type)).run();
                    assertThat(String.join(" ", codecs(folder.resolve("out." + type))))
                            .isEqualTo(codecs);
                });
    }

    @Test
    void aResizeLeavesTheSoundAlone() {
        Conversion conversion = clip(5).conversionTo(folder.resolve("out.mp4")).withSize(32, 0);
        assertThat(conversion.launchLine()).doesNotContain("audioconvert");
        conversion.run();
        assertThat(Media.of(folder.resolve("out.mp4"))
                        .discover()
                        .video()
                        .orElseThrow()
                        .toString())
                .startsWith("h264, 32x24");
    }

    @Test
    void cutsKeepTheFramesFromTheStartUpToTheEnd() {
        Media clip = clip(40);
        Path output = folder.resolve("out.mkv");
        for (int[] cut :
                new int[][] {{1200, 2500, 12, 25}, {1201, 2501, 13, 26}, {0, 100, 0, 1}, {3500, 9000, 35, 40}}) {
            clip.conversionTo(output)
                    .withFrom(ofMillis(cut[0]))
                    .withTo(ofMillis(cut[1]))
                    .withAudioCodec("flac")
                    .withOverwrite(true)
                    .run();
            assertThat(Clips.numbers(Media.of(output).frames())).isEqualTo(Clips.range(cut[2], cut[3]));
            assertThat(Media.of(output).frames().withoutPixels().stream()
                            .toList()
                            .getFirst()
                            .time())
                    .isEqualTo(ofMillis(100L * cut[2] - cut[0]));
            assertThat(Media.of(output).sound(Clips.RATE, 1).toArray().length)
                    .isEqualTo((Math.min(4000, cut[1]) - cut[0]) * Clips.RATE / 1000);
        }
    }

    @Test
    void aRotationSurvivesACopyOrIsCarriedOut() {
        Media turned = Media.of(Clips.turned(folder.resolve("turned.mp4")));
        turned.conversionTo(folder.resolve("copy.mov")).run();
        turned.conversionTo(folder.resolve("cut.mp4")).withTo(ofMillis(100)).run();
        turned.conversionTo(folder.resolve("other.ts")).run();
        assertThat(Stream.of("copy.mov", "cut.mp4", "other.ts")
                        .map(name -> Media.of(folder.resolve(name))
                                .discover()
                                .video()
                                .orElseThrow())
                        .map(video -> video.width().orElseThrow() + " " + video.rotation()))
                .containsExactly("64 90", "48 0", "48 0");
    }

    @Test
    void neverReplacesAFileUnlessToldAndNeverTheInput() throws IOException {
        Path input = Clips.clip(folder.resolve("in.mp4"), 3);
        Path output = Files.writeString(folder.resolve("out.mp4"), "precious");
        assertThatThrownBy(() -> Media.of(input).conversionTo(output).run()).hasMessageContaining("already exists");
        assertThatThrownBy(() -> Media.of(folder.resolve("none"))
                        .conversionTo(output)
                        .withOverwrite(true)
                        .run())
                .hasMessageContaining("no such file");
        assertThat(output).hasContent("precious");
        Path link = Files.createSymbolicLink(folder.resolve("link.mp4"), input);
        assertThatThrownBy(() ->
                        Media.of(input).conversionTo(link).withOverwrite(true).run())
                .hasMessageContaining("also the input");
        assertThat(Clips.names(folder)).containsExactly("in.mp4", "link.mp4", "out.mp4");
    }

    @Test
    void aFailureLeavesNoFile() throws IOException {
        Media cutShort = Media.of(Clips.truncated(Clips.clip(folder.resolve("short.mkv"), 50)));
        Media whole = Media.of(Clips.clip(folder.resolve("whole.mp4"), 5));
        Path output = folder.resolve("out.mp4");
        assertThatThrownBy(() -> cutShort.conversionTo(output).run())
                .isInstanceOf(PipelineException.class)
                .hasMessageContaining("short.mkv");
        assertThatThrownBy(cutShort::discover)
                .isInstanceOf(PipelineException.class)
                .hasMessageContaining("short.mkv");
        assertThatThrownBy(() -> whole.conversionTo(output)
                        .withFrom(Duration.ofSeconds(9))
                        .run())
                .hasMessageContainingAll("whole.mp4", "9 s", "lasts");

        assertThatThrownBy(() -> {
                    Thread.currentThread().interrupt();
                    whole.conversionTo(output).run();
                })
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(Clips.names(folder)).containsExactly("short.mkv", "whole.mp4");
    }

    @Test
    void anEndOfStreamFinishesAShorterFile() {
        Path input = folder.resolve("long.wav");
        try (Pipeline pipeline =
                Millrace.parse("audiotestsrc num-buffers=6000 ! wavenc ! filesink location=?", input)) {
            pipeline.run();
        }
        AtomicReference<Pipeline> running = new AtomicReference<>();
        Media.of(input)
                .withSetup(running::set)
                .conversionTo(folder.resolve("out.m4a"))
                .withProgressListener(_ -> running.get().send(new EosEvent()))
                .run();
        assertThat(Media.of(folder.resolve("out.m4a")).discover().duration().orElseThrow())
                .isBetween(ofMillis(1), Duration.ofSeconds(60));
    }

    @Test
    void progressRisesToTheEnd() {
        List<Double> fractions = new ArrayList<>();
        clip(20).conversionTo(folder.resolve("out.mkv"))
                .withProgressListener(
                        progress -> fractions.add(progress.fraction().orElseThrow()))
                .run();
        assertThat(fractions).isSorted();
        assertThat(fractions.getFirst()).isLessThan(0.1);
        assertThat(fractions.getLast()).isGreaterThan(0.9);
    }

    @Test
    void settingsThatCannotWorkAreRefusedAtOnce() {
        Media media = Media.of(folder.resolve("none"));
        Conversion webm = media.conversionTo(folder.resolve("out.webm"));
        assertThatThrownBy(() -> media.conversionTo(Path.of("out.xyz")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(".mp4");
        assertThatThrownBy(() -> webm.withVideoCodec("h264")).hasMessageContainingAll("cannot hold h264", "vp9");
        assertThatThrownBy(() -> webm.withAudioCodec("vp9")).hasMessageContainingAll("no audio codec", "opus");
        assertThatThrownBy(() -> webm.withFrom(ofMillis(5)).withTo(ofMillis(5)))
                .hasMessageContaining("after the start");
        assertThatThrownBy(() -> webm.withVideoCodec("copy").withSize(2, 2)).hasMessageContaining("cannot be copied");
        assertThatThrownBy(() -> webm.withSize(2_000_000, 2)).isInstanceOf(IllegalArgumentException.class);
    }
}
