package dev.millrace.cli.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MediaPartsTest {
    @TempDir
    Path folder;

    @Test
    void timesAreReadExactly() {
        Arguments.Time reader = new Arguments.Time();
        Map.of(
                        "1.2",
                        1200,
                        "00:01:02.5",
                        62_500,
                        "1:02",
                        62_000,
                        "90:00",
                        5_400_000,
                        "500ms",
                        500,
                        "2s",
                        2000,
                        "1.5m",
                        90_000,
                        ".001",
                        1)
                .forEach((text, millis) -> assertThat(reader.convert(text)).isEqualTo(Duration.ofMillis(millis)));
        for (String text : List.of("", "-1", "1e3", "1:60", "1:60:00", "NaN", "1:2:3:4")) {
            assertThatThrownBy(() -> reader.convert(text)).hasMessageContaining("not a time");
        }
    }

    @Test
    void everyInputGetsAnOutputOfItsOwnInAnyOrder() throws IOException {
        List<String> inputs = new ArrayList<>();
        for (String name : List.of(
                "x/a.mov", "y/a.mov", "y/A.mkv", "y/a.mov.avi", "y/b.mov", "out/c.mp4", "y/c.mov", "x/../x/a.mov")) {
            Files.createDirectories(folder.resolve(name).normalize().getParent());
            inputs.add(Files.writeString(folder.resolve(name), name).toString());
        }
        List<Path> outputs = Tasks.list(inputs, folder.resolve("out"), ".mp4").stream()
                .map(Task::output)
                .toList();
        assertThat(outputs)
                .hasSize(7)
                .contains(folder.resolve("out/b.mp4"))
                .doesNotContain(folder.resolve("out/c.mp4"));
        assertThat(outputs.stream().map(output -> output.toString().toLowerCase(Locale.ROOT)))
                .doesNotHaveDuplicates();
        Collections.shuffle(inputs, new Random(1));
        assertThat(Tasks.list(inputs, folder.resolve("out"), ".mp4"))
                .extracting(Task::output)
                .isEqualTo(outputs);
    }

    @Test
    void aReceiptTellsAnotherInputOrOtherSettings() throws IOException {
        Path input = Files.writeString(folder.resolve("in"), "one");
        Path output = Files.writeString(folder.resolve("out"), "");
        org.junit.jupiter.api.Assumptions.assumeTrue(
                Files.getFileStore(output).supportsFileAttributeView("user"),
                "the file system has no extended attributes");
        Receipt.of(input, "small").attachTo(output);
        assertThat(Receipt.of(input, "small").contradicts(output)).isFalse();
        assertThat(Receipt.of(input, "large").contradicts(output)).isTrue();
        assertThat(Receipt.of(Files.writeString(input, "two"), "small").contradicts(output))
                .isTrue();
    }

    @Test
    void theBarShowsShareSpeedAndTimeLeftOnlyWhenVisible() {
        for (boolean visible : List.of(true, false)) {
            StringWriter text = new StringWriter();
            AtomicLong now = new AtomicLong();
            ProgressBar bar = new ProgressBar(new PrintWriter(text), visible, 2, now::get);
            bar.update(Path.of("a"), 0.1, Duration.ofSeconds(20));
            bar.finish(Path.of("a"), 0.2);
            now.set(10 * ClockTime.SECOND);
            bar.update(Path.of("b"), 0.05, Duration.ofSeconds(5));
            assertThat(text.toString())
                    .isEqualTo(visible ? "\r\033[K[######------------------]  25%  1/2 files  2.5x  0:00:30 left" : "");
        }
    }
}
