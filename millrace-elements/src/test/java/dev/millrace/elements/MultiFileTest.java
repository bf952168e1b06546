package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.ElementMessage;
import dev.millrace.testkit.Harness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultiFileTest {
    @TempDir
    Path folder;

    private List<String> listing() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName() + ":" + file.toFile().length())
                    .sorted()
                    .toList();
        }
    }

    private Path series(int first, int last) throws IOException {
        for (int i = first; i <= last; i++) {
            Files.write(folder.resolve("in" + i), new byte[] {(byte) i});
        }
        return folder.resolve("in%d");
    }

    @ParameterizedTest
    @CsvSource({"a%d, a7", "a%03d.x, a007.x", "%.2u%%, 07%", "%%d%ld, %d7", "same, same"})
    void formatsNames(String pattern, String name) throws IOException {
        run("fakesrc num-buffers=1 ! multifilesink index=7 location=?", folder.resolve(pattern));
        assertThat(listing()).containsExactly(name + ":0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s", "100%", "%d-%d", "%999999d", "%n"})
    void refusesBadPatterns(String pattern) {
        for (String type : List.of("multifilesrc", "multifilesink")) {
            assertThatThrownBy(() -> Millrace.create(type).set("location", pattern))
                    .hasMessageContainingAll(pattern, "number");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "max-files=2, 3:10 4:10",
        "next-file=max-size max-file-size=25, 0:20 1:20 2:10",
        "next-file=max-duration max-file-duration=3000000000, 0:30 1:20",
        "next-file=key-frame min-keyframe-distance=4000000000, 0:40 1:10",
        "next-file=discont, 0:50"
    })
    void startsNewFilesAsAsked(String properties, String files) throws IOException {
        run(
                "fakesrc num-buffers=5 sizetype=fixed sizemax=10 datarate=10 format=time ! multifilesink location=? "
                        + properties,
                folder.resolve("%d"));
        assertThat(listing()).containsExactly(files.split(" "));
    }

    @Test
    void replacesOneFileAndReportsEach() throws IOException {
        try (Harness harness = Harness.parse("multifilesink post-messages=true location=?", folder.resolve("latest"))) {
            harness.push(bytes(1, 2, 3));
            harness.push(bytes(4));
            assertThat(harness.messages(ElementMessage.class))
                    .extracting(message -> message.structure().getInt("index").orElseThrow())
                    .containsExactly(0, 1);
        }
        assertThat(listing()).containsExactly("latest:1");
    }

    @Test
    void repeatsStreamHeadersInEachFile() throws IOException {
        try (Harness harness = Harness.parse("multifilesink next-file=discont location=?", folder.resolve("%d"))
                .input("test/a,streamheader=(buffer)<0102>")) {
            harness.push(bytes(1, 2).set(BufferFlag.HEADER, true));
            harness.push(bytes(3).set(BufferFlag.DISCONT, true));
        }
        assertThat(folder.resolve("1")).hasBinaryContent(new byte[] {1, 2, 3});
    }

    @ParameterizedTest
    @CsvSource({
        "'', 0 1 2 3",
        "index=2, 2 3",
        "start-index=1 stop-index=2, 1 2",
        "start-index=2 loop=true num-buffers=5, 2 3 2 3 2"
    })
    void readsTheSeries(String properties, String expected) throws IOException {
        try (Pipeline pipeline =
                Millrace.parse("multifilesrc location=? " + properties + " ! appsink name=out", series(0, 3))) {
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).map(String::valueOf).containsExactly(expected.split(" "));
        }
    }

    @Test
    void aFrameRateGivesTimesAndSeeks() throws IOException {
        try (Pipeline pipeline = Millrace.parse(
                "multifilesrc location=? ! test/a,framerate=3/1 ! appsink name=out sync=false", series(0, 5))) {
            pipeline.pause();
            pipeline.awaitState(LONG);
            assertThat(pipeline.seek(Duration.ofNanos(1_333_333_333))).isTrue();
            pipeline.play();
            assertThat(rest(out(pipeline, "out"))).containsExactly(4, 5);
        }
    }

    @Test
    void pointsAtASeriesThatStartsAtOne() {
        assertThatThrownBy(() -> run("multifilesrc location=? ! fakesink", series(1, 2)))
                .hasMessageContainingAll("in0", "index=1");
    }

    @Test
    void neverOverwritesTheSeriesThatIsRead() throws IOException {
        Path pattern = series(0, 2);
        assertThatThrownBy(() -> run("multifilesrc location=? ! multifilesink index=1 location=?", pattern, pattern))
                .hasMessageContaining("also the input");
    }
}
