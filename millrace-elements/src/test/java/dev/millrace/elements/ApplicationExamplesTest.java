package dev.millrace.elements;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/applications.md. */
class ApplicationExamplesTest {
    @TempDir
    Path folder;

    @Test
    void gettingDataOut() throws IOException {
        Path path = Files.write(folder.resolve("in"), new byte[5000]);
        List<Long> sizes = new ArrayList<>();
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! appsink name=out sync=false", path)) {
            AppSink out = pipeline.element("out", AppSink.class);
            pipeline.play();
            out.forEach(sample -> sizes.add(sample.buffer().size()));
        }
        assertThat(sizes).containsExactly(4096L, 904L);
    }

    @Test
    void puttingDataIn() {
        Path path = folder.resolve("out");
        List<byte[]> chunks = List.of(new byte[] {1, 2}, new byte[] {3});
        try (Pipeline pipeline = Millrace.parse("appsrc name=in ! filesink location=?", path)) {
            AppSrc in = pipeline.element("in", AppSrc.class);
            pipeline.play();
            for (byte[] chunk : chunks) {
                in.push(Buffer.copyOf(chunk));
            }
            in.endOfStream();
            pipeline.run();
        }
        assertThat(path).hasBinaryContent(new byte[] {1, 2, 3});
    }

    @Test
    void streams() {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        copy(new ByteArrayInputStream(new byte[] {1, 2}), copy);
        assertThat(copy.toByteArray()).containsExactly(1, 2);
    }

    private static void copy(InputStream input, OutputStream output) {
        try (Pipeline pipeline = Millrace.parse("streamsrc stream=? ! streamsink stream=?", input, output)) {
            pipeline.run();
        }
    }

    @Test
    void reactiveStreams() {
        Path path = folder.resolve("out");
        try (Pipeline pipeline = Millrace.parse("appsrc name=in ! filesink location=?", path)) {
            AppSrc in = pipeline.element("in", AppSrc.class);
            pipeline.play();
            try (SubmissionPublisher<byte[]> publisher =
                    new SubmissionPublisher<>(Runnable::run, Flow.defaultBufferSize())) {
                publisher.subscribe(in.subscriber(Buffer::copyOf));
                publisher.submit(new byte[] {7});
            }
            pipeline.run();
        }
        assertThat(path).hasBinaryContent(new byte[] {7});
    }
}
