package dev.millrace.ffmpeg.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HlsSinkTest {
    @TempDir
    Path folder;

    private Pipeline parse(String settings) {
        return Millrace.parse(
                "videotestsrc num-buffers=55 ! video/x-raw,width=64,height=48,framerate=10/1 ! openh264enc ! h264parse"
                        + " ! hlssink2 name=hls target-duration=1 location=? playlist-location=? " + settings,
                folder.resolve("a b%02d.ts"),
                folder.resolve("list.m3u8"));
    }

    private List<String> write(String settings) throws IOException {
        try (Pipeline pipeline = parse(settings)) {
            pipeline.run();
            return Files.readAllLines(folder.resolve("list.m3u8"));
        }
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Test
    void listsTheLatestSegmentsAndDeletesTheOldest() throws IOException {
        assertThat(write("playlist-length=2 max-files=3"))
                .containsExactly(
                        "#EXTM3U",
                        "#EXT-X-VERSION:3",
                        "#EXT-X-MEDIA-SEQUENCE:4",
                        "#EXT-X-TARGETDURATION:1",
                        "",
                        "#EXTINF:1,",
                        "a%20b04.ts",
                        "#EXTINF:0.5,",
                        "a%20b05.ts",
                        "#EXT-X-ENDLIST");
        assertThat(files()).containsExactly("a b03.ts", "a b04.ts", "a b05.ts", "list.m3u8");
    }

    @Test
    void keepsEverythingWithoutLimits() throws IOException {
        assertThat(write("playlist-length=0 max-files=0 playlist-root=/live"))
                .filteredOn(line -> line.startsWith("/live/a%20b"))
                .hasSize(6);
        assertThat(files()).hasSize(7);
    }

    @Test
    void neverListsADeletedSegment() throws IOException {
        assertThat(write("playlist-length=0 max-files=2"))
                .filteredOn(line -> line.endsWith(".ts"))
                .containsExactly("a%20b04.ts", "a%20b05.ts");
    }

    @Test
    void writesNothingWhenPlanned() throws IOException {
        try (Pipeline pipeline = parse("")) {
            pipeline.plan();
        }
        assertThat(files()).isEmpty();
    }

    @Test
    void namesAFolderThatIsMissing() {
        try (Pipeline pipeline = parse("")) {
            pipeline.element("hls").set("playlist-location", folder.resolve("none/list.m3u8"));
            assertThatThrownBy(pipeline::run).hasMessageContaining("none").hasMessageContaining("a folder that exists");
        }
    }
}
