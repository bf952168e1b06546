package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeFindTest {
    @TempDir
    Path folder;

    private static byte[] content(int tagSize, int at, String text) {
        byte[] bytes = new byte[tagSize + 200_000];
        if (tagSize > 0) {
            int body = tagSize - 10;
            ByteBuffer.wrap(bytes).put(new byte[] {
                'I',
                'D',
                '3',
                3,
                0,
                0,
                (byte) (body >> 21 & 127),
                (byte) (body >> 14 & 127),
                (byte) (body >> 7 & 127),
                (byte) (body & 127)
            });
        }
        ByteBuffer.wrap(bytes).put(tagSize + at, text.getBytes(StandardCharsets.US_ASCII));
        return bytes;
    }

    @ParameterizedTest
    @CsvSource({
        "'', 0, 0, MAGIC, test/magic", "queue !, 0, 0, MAGIC, test/magic",
        "'', 0, 90000, deep, test/deep", "queue !, 0, 90000, deep, test/deep",
        "'', 3000000, 0, MAGIC, test/magic", "queue !, 3000000, 0, MAGIC, test/magic"
    })
    void findsTheTypeAndPassesEveryByte(String between, int tagSize, int at, String text, String type)
            throws IOException {
        byte[] content = content(tagSize, at, text);
        Path file = Files.write(folder.resolve("in"), content);
        try (Pipeline pipeline =
                Millrace.parse("filesrc location=? ! " + between + " typefind name=t ! appsink name=out", file)) {
            List<Object> heard = new CopyOnWriteArrayList<>();
            pipeline.element("t").addPropertyListener((_, _, value) -> heard.add(value));
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).isEqualTo(content);
            assertThat(heard).containsExactly(Caps.parse(type));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', 0, is empty",
        "queue !, 0, is empty",
        "'', 2000000, not media",
        "queue !, 2000000, not media",
        "queue !, 5, not media"
    })
    void namesTheFileThatHasNoType(String between, int size, String cause) throws IOException {
        Path file = Files.write(folder.resolve("odd.bin"), new byte[size]);
        assertThatThrownBy(() -> run("filesrc location=? ! " + between + " typefind ! fakesink", file))
                .hasMessageContainingAll("odd.bin", cause);
    }

    @Test
    void takesUpstreamsCaps() {
        try (Harness harness = Harness.parse("typefind").input("test/given")) {
            harness.push(bytes(1));
            assertThat(harness.pullBytes()).containsExactly(1);
            assertThat(harness.element().get("caps")).isEqualTo(Caps.parse("test/given"));
        }
    }

    @Test
    void anElementLinkedByTheListenerMayPull() throws Exception {
        Path file = Files.write(folder.resolve("in"), content(0, 0, "MAGIC"));
        CompletableFuture<String> pulled = new CompletableFuture<>();
        Element puller = new Element() {
            final SinkPad sink = addSinkPad(Caps.ANY);

            @Override
            protected boolean onPullOffered(SinkPad pad) {
                try (Buffer buffer = sink.pull(1, 3)) {
                    return pulled.complete(
                            sink.caps().orElseThrow() + new String(buffer.toArray(), StandardCharsets.US_ASCII));
                }
            }
        };
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! typefind name=t", file)) {
            pipeline.element("t").addPropertyListener((_, _, _) -> {
                pipeline.element("t").link(pipeline.add(puller));
                puller.syncStateWithParent();
            });
            pipeline.play();
            assertThat(pulled.get()).isEqualTo("test/magicAGI");
        }
    }

    @Test
    void seeksInBytesWhileItDrives() throws IOException {
        Path file = Files.write(folder.resolve("in"), content(0, 0, "MAGIC"));
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! typefind ! appsink name=out", file)) {
            pipeline.pause();
            pipeline.awaitState(LONG);
            assertThat(pipeline.seek(Seek.to(Format.BYTES, 2).withStop(Seek.Bound.at(5))))
                    .isTrue();
            pipeline.play();
            assertThat(allBytes(out(pipeline, "out"))).asString().isEqualTo("GIC");
        }
    }
}
