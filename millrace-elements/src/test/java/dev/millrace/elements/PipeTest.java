package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SinkPad;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.Format;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Named pipes, and the standard streams of a process of the test's own. */
@EnabledOnOs(OS.LINUX)
class PipeTest {
    @TempDir
    Path folder;

    private Path fifo() throws Exception {
        Path fifo = folder.resolve("fifo");
        assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor())
                .isZero();
        return fifo;
    }

    @Test
    void bytesCrossANamedPipe() throws Exception {
        Path fifo = fifo();
        Path in = Files.write(folder.resolve("in"), noise(700_000));
        try (Pipeline reader =
                Millrace.parse("filesrc location=? ! filesink location=?", fifo, folder.resolve("out"))) {
            reader.play();
            try (Pipeline writer = Millrace.parse("filesrc location=? ! filesink name=out location=?", in, fifo)) {
                writer.run();
                SinkPad input = writer.element("out").sinkPads().getFirst();
                assertThat(input.query(new SeekingQuery(Format.BYTES))
                                .orElseThrow()
                                .seekable())
                        .isFalse();
            }
            assertThat(reader.awaitEnd(LONG)).isTrue();
        }
        assertThat(folder.resolve("out")).hasBinaryContent(noise(700_000));
    }

    @Test
    void aPipeWithNoWriterDoesNotBlockFinishing() throws Exception {
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! fakesink", fifo())) {
            pipeline.play();
            assertThat(pipeline.finish(LONG)).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fdsrc ! queue ! fdsink", "filesrc location=/dev/stdin ! filesink location=/dev/stdout"})
    void copiesStandardInputToStandardOutput(String line) throws Exception {
        Path out = Files.writeString(folder.resolve("out"), "kept");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Runner.class.getName(),
                        line)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(out.toFile()))
                .redirectError(folder.resolve("errors").toFile())
                .start();
        try {
            try (OutputStream input = process.getOutputStream()) {
                input.write(noise(300_000));
            }
            assertThat(process.waitFor())
                    .as(Files.readString(folder.resolve("errors")))
                    .isZero();
        } finally {
            process.destroyForcibly();
        }
        byte[] written = Files.readAllBytes(out);
        assertThat(Arrays.copyOfRange(written, 4, written.length)).isEqualTo(noise(300_000));
    }

    @Test
    void aDescriptorThatIsNotOpenIsRefused() {
        assertThatThrownBy(() -> run("fakesrc ! fdsink fd=999999")).hasMessageContaining("not open for writing");
        assertThatThrownBy(() -> run("fdsrc fd=999999 ! fakesink")).hasMessageContaining("999999");
    }

    static final class Runner {
        public static void main(String[] args) {
            try (Pipeline pipeline = Millrace.parse(args[0])) {
                pipeline.run();
            }
        }
    }
}
