package dev.millrace.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import dev.millrace.media.Media;
import dev.millrace.media.MediaInfo;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class CookbookTest {
    @TempDir
    Path folder;

    /** Black, 160x90, with silence. */
    private Path clip(int frames) {
        Path file = folder.resolve("in.mp4");
        Cookbook.makeVideo(
                Collections.nCopies(frames, new BufferedImage(160, 90, BufferedImage.TYPE_INT_RGB)),
                new float[2 * 1920 * frames],
                file);
        return file;
    }

    private static long count(Path file) {
        return Media.of(file).frames().withoutPixels().stream().count();
    }

    @Test
    void makesAndDescribesAVideo() {
        assertThat(Cookbook.describe(clip(55))).isEqualTo("h264, 2 s");
    }

    @Test
    void takesThumbnails() {
        assertThat(Cookbook.thumbnails(clip(55), folder).getHeight()).isEqualTo(180);
        assertThat(folder.resolve("thumb-002.jpg")).isNotEmptyFile();
        assertThat(folder.resolve("thumb-003.jpg")).doesNotExist();
    }

    @Test
    void feedsAModel() {
        List<String> seen = new ArrayList<>();
        Cookbook.feedModel(clip(2), (time, pixels) -> seen.add(time.toMillis() + " " + pixels.length));
        assertThat(seen).containsExactly("0 " + 224 * 224 * 3, "40 " + 224 * 224 * 3);
    }

    @Test
    void remuxes() {
        Cookbook.remux(clip(10), folder);
        MediaInfo info = Media.of(folder.resolve("copy.mkv")).discover();
        assertThat(info.type()).isEqualTo("video/x-matroska");
        assertThat(info.streams()).extracting(stream -> stream.codec()).containsExactly("h264", "aac");
    }

    @Test
    void cutsAndResizes() {
        Cookbook.cutAndResize(clip(55), folder);
        assertThat(count(folder.resolve("clip.webm"))).isEqualTo(20);
        assertThat(Media.of(folder.resolve("clip.webm"))
                        .discover()
                        .video()
                        .orElseThrow()
                        .width())
                .hasValue(320);
    }

    @Test
    void extractsSound() {
        assertThat(Cookbook.extractSound(clip(25), folder).length).isEqualTo(16_000);
        assertThat(Media.of(folder.resolve("sound.flac")).discover().duration()).hasValue(Duration.ofSeconds(1));
    }

    @Test
    void recordsWhilePreviewing() {
        CompletableFuture<Void> stop = new CompletableFuture<>();
        AtomicInteger shown = new AtomicInteger();
        Cookbook.recordWhilePreviewing(
                folder.resolve("live.mp4"),
                _ -> {
                    if (shown.incrementAndGet() == 3) {
                        stop.complete(null);
                    }
                },
                stop);
        assertThat(count(folder.resolve("live.mp4")))
                .isGreaterThanOrEqualTo(shown.get())
                .isGreaterThanOrEqualTo(3);
    }

    @Test
    void runsOwnCode() {
        Cookbook.runOwnCode(clip(3), folder.resolve("light.mp4"));
        assertThat((int) Media.of(folder.resolve("light.mp4"))
                        .frames()
                        .at(Duration.ZERO)
                        .pixels()[0])
                .isBetween(66, 74);
    }

    @Test
    void readsFramesWithoutCopying() {
        List<Integer> strides = new ArrayList<>();
        Pipelines.readWithoutCopying(clip(3), (_, stride) -> strides.add(stride));
        assertThat(strides).containsExactly(1920, 1920, 1920);
    }

    @Test
    void playsToTheEnd() {
        assertThat(Pipelines.playToTheEnd()).hasValue(Duration.ofSeconds(1));
    }

    @Test
    void intersectsCaps() {
        assertThat(Pipelines.intersect()).isEqualTo(Caps.parse("video/x-raw,width=640"));
    }

    @Test
    void examplesStayShort() throws IOException {
        Path sources = Stream.of("src", "millrace-examples/src")
                .map(root -> Path.of(root, "main/java/dev/millrace/examples"))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow();
        assertThat(Files.readAllLines(sources.resolve("Brighten.java"))).hasSizeLessThanOrEqualTo(40);
        List<Long> lengths = java.util.regex.Pattern.compile("(?ms)^    static [^{]*\\{\\R(.*?)^    }")
                .matcher(Files.readString(sources.resolve("Cookbook.java")))
                .results()
                .map(method -> method.group(1).lines().count())
                .toList();
        assertThat(lengths).hasSize(9).allMatch(lines -> lines <= 10);
    }
}
