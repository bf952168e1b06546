package dev.millrace.cli.media;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.cli.Main;
import dev.millrace.media.Media;
import dev.millrace.media.MediaWriter;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class MediaCommandsTest {
    @TempDir
    Path folder;

    private record Result(int status, String out, String err) {}

    private static Result millrace(Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                Stream.of(words).map(String::valueOf).toList(),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Result(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Ten frames a second. */
    private Path clip(String name, int frames) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        try (MediaWriter writer = Media.writer(file, 10).open()) {
            for (int i = 0; i < frames; i++) {
                writer.write(new BufferedImage(64, 48, BufferedImage.TYPE_INT_RGB));
            }
        }
        return file;
    }

    private static long count(Path video) {
        return Media.of(video).frames().withoutPixels().stream().count();
    }

    private static List<String> tree(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString().replace('\\', '/'))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void discoverPrintsTextAndJson() throws IOException {
        Path file = clip("it's a ! clip.mp4", 15);
        assertThat(millrace("discover", file).out())
                .contains("Duration: 0:00:01.500", "Stream 0: video, h264, 64x48, 10 fps");
        assertThat(millrace("discover", file, "--json").out())
                .startsWith("{")
                .contains("\"duration\": 1.5", "\"codec\": \"h264\"", "\"width\": 64");
    }

    @Test
    void convertCutsQuietlyAndRefusesToOverwrite() throws IOException {
        Path input = clip("in.mp4", 30);
        Path output = folder.resolve("out.mkv");
        assertThat(millrace("convert", input, output, "--from", "1.2", "--to", "00:00:02.5", "--size", "32x24"))
                .isEqualTo(new Result(0, "", ""));
        assertThat(millrace("convert", input, output))
                .matches(result -> result.status() == 1 && result.err().contains("--overwrite"));
        assertThat(count(output)).isEqualTo(13);
        assertThat(millrace("convert", input, output, "--overwrite").status()).isZero();
        assertThat(count(output)).isEqualTo(30);
    }

    @Test
    void thePrintedPipelineDoesTheSameWork() throws IOException {
        Path output = folder.resolve("o \"!\".mp4");
        String line = millrace("convert", clip("in.mp4", 10), output, "--from", "0.3", "--print-pipeline")
                .out();
        assertThat(output).doesNotExist();
        assertThat(millrace("launch", line).status()).isZero();
        assertThat(count(output)).isEqualTo(7);
    }

    @Test
    void badInputIsStatusOneAndNamesTheFile() throws IOException {
        Path missing = folder.resolve("missing.mp4");
        for (Path input : List.of(
                missing,
                Files.writeString(folder.resolve("empty.mp4"), ""),
                Files.writeString(folder.resolve("text.mp4"), "hello there"))) {
            for (Result result : List.of(
                    millrace("discover", input),
                    millrace("convert", input, folder.resolve("o.mp4")),
                    millrace("frames", input, folder.resolve("o.png")))) {
                assertThat(result.status()).isEqualTo(1);
                assertThat(result.err())
                        .contains(input.getFileName().toString())
                        .hasLineCount(1);
            }
        }
        assertThat(tree(folder)).containsExactly("empty.mp4", "text.mp4");
    }

    @Test
    void aWrongOptionIsStatusTwo() {
        for (String line : List.of(
                "convert a",
                "convert a b.mp4 c.mp4",
                "convert a b.mp4 --size big",
                "convert a b.mp4 --size 0x0",
                "convert a b.mp4 --from 1,5",
                "convert a b.mp4 --from 2 --to 1",
                "convert a b.mp4 --video-codec h999",
                "convert a b.xyz",
                "convert a --out-dir d --jobs 0",
                "frames a b.png --every 1",
                "frames a %d.png --every 0",
                "frames a %d.png --at 1 --every 1",
                "frames a b.png --at -1",
                "frames a b.gif",
                "discover",
                "discover a --xml")) {
            assertThat(millrace((Object[]) line.split(" ")).status()).as(line).isEqualTo(2);
        }
    }

    @Test
    void aBatchReportsTheBadFileSkipsWhatIsFinishedAndTidiesUp() throws IOException {
        clip("in/a.mov", 2);
        clip("in/a.mkv", 3);
        clip("in/sub/b.mkv", 4);
        Files.writeString(folder.resolve("in/bad.mp4"), "not a video");
        Path out = folder.resolve("in/out");
        Object[] command = {"convert", folder.resolve("in"), "--out-dir", out, "--jobs", 2, "--max-memory", "64M"};
        Result first = millrace(command);
        assertThat(first.status()).isEqualTo(1);
        assertThat(first.err()).contains("bad.mp4", "3 done, 0 skipped as finished, 1 failed");
        assertThat(Stream.of("a.mov.mp4", "a.mkv.mp4", "sub/b.mp4").map(name -> count(out.resolve(name))))
                .containsExactly(2L, 3L, 4L);

        Files.setLastModifiedTime(out.resolve("a.mov.mp4"), FileTime.fromMillis(0));
        Files.delete(out.resolve("sub/b.mp4"));
        Files.delete(folder.resolve("in/bad.mp4"));
        Files.writeString(out.resolve("sub/.millrace-999999999-abc.part"), "left by a killed run");
        assertThat(millrace(command))
                .isEqualTo(new Result(0, "", "1 done, 2 skipped as finished, 0 failed" + System.lineSeparator()));
        assertThat(Files.getLastModifiedTime(out.resolve("a.mov.mp4")).toMillis())
                .isZero();
        assertThat(tree(out)).containsExactly("a.mkv.mp4", "a.mov.mp4", "sub/b.mp4");
    }

    @Test
    void aBatchOfFramesGivesEachInputAFolderOrAFile() throws IOException {
        Path first = clip("a.mp4", 15);
        Path second = clip("50%d.mp4", 5);
        Path out = folder.resolve("out");
        assertThat(millrace("frames", first, second, "--out-dir", out, "--every", "1")
                        .status())
                .isZero();
        assertThat(millrace("frames", first, second, "--out-dir", out, "--at", "0.2", "--format", "jpg")
                        .status())
                .isZero();
        assertThat(tree(out)).containsExactly("50%d.jpg", "50%d/000000.png", "a.jpg", "a/000000.png", "a/000001.png");
        assertThat(millrace("frames", first, "--out-dir", out, "--every", "2", "--overwrite")
                        .status())
                .isZero();
        assertThat(tree(out.resolve("a"))).containsExactly("000000.png");
        Files.writeString(out.resolve("a/notes.txt"), "mine");
        assertThat(millrace("frames", first, "--out-dir", out, "--overwrite").status())
                .isEqualTo(1);
        assertThat(tree(out.resolve("a"))).containsExactly("000000.png", "notes.txt");
    }

    @Test
    void aBudgetThatIsTooSmallIsRefused() throws IOException {
        Result result = millrace(
                "convert",
                clip("a.mp4", 2),
                clip("b.mp4", 2),
                "--out-dir",
                folder.resolve("out"),
                "--size",
                "1280x720",
                "-j",
                2,
                "--max-memory",
                "1M");
        assertThat(result.err()).contains("budget", "2 failed");
        assertThat(tree(folder.resolve("out"))).isEmpty();
    }
}
