package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.query.DurationQuery;
import dev.millrace.time.Format;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileSrcTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4096, 100_001})
    void readsEveryByte(int size) throws IOException {
        Path file = Files.write(folder.resolve("a \"b\" ! c"), noise(size));
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! appsink name=out", file)) {
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).isEqualTo(noise(size));
            assertThat(pipeline.query(new DurationQuery(Format.BYTES))).contains((long) size);
        }
    }

    @Test
    void saysWhyItCannotStart() {
        assertThatThrownBy(() -> run("filesrc ! fakesink")).hasMessageContaining("set the location");
        assertThatThrownBy(() -> run("filesrc location=? ! fakesink", folder))
                .hasMessageContainingAll(folder.toString(), "is a directory");
        assertThatThrownBy(() -> run("filesrc location=? ! fakesink", folder.resolve("absent")))
                .hasMessageContainingAll("absent", "no such file");
    }

    @Test
    void followsAFileThatGrows() throws IOException {
        Path file = Files.write(folder.resolve("in"), new byte[10_000]);
        try (Pipeline pipeline = prerolled(file)) {
            Files.write(file, new byte[5000], StandardOpenOption.APPEND);
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).hasSize(15_000);
        }
    }

    @Test
    void reportsAFileThatShrinks() throws IOException {
        Path file = Files.write(folder.resolve("in"), new byte[10_000]);
        try (Pipeline pipeline = prerolled(file);
                FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(5000);
            pipeline.play();
            assertThatThrownBy(() -> allBytes(out(pipeline, "out"))).hasMessageContainingAll(file.toString(), "shrank");
        }
    }

    @Test
    void survivesAQuestionFromAnInterruptedThread() throws IOException {
        try (Pipeline pipeline = prerolled(Files.write(folder.resolve("in"), noise(10_000)))) {
            Thread.currentThread().interrupt();
            Optional<Long> length = pipeline.query(new DurationQuery(Format.BYTES));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(length).contains(10_000L);
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).isEqualTo(noise(10_000));
        }
    }

    private static Pipeline prerolled(Path file) {
        Pipeline pipeline = Millrace.parse("filesrc location=? ! appsink name=out", file);
        pipeline.pause();
        pipeline.awaitState(LONG);
        return pipeline;
    }
}
