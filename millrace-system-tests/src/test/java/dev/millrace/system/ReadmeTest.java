package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.MemoryPlan;
import dev.millrace.graph.Pipeline;
import dev.millrace.media.Media;
import dev.millrace.media.StreamInfo;
import dev.millrace.node.State;
import dev.millrace.video.VideoFrame;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadmeTest {
    @TempDir
    Path folder;

    private int detected;

    private Path runFirstCommand() throws IOException {
        Matcher command = Pattern.compile("(?s)\\./millrace (launch .*?)\n\\./check")
                .matcher(Files.readString(Project.ROOT.resolve("README.md")));
        assertThat(command.find()).isTrue();
        Path video = folder.resolve("hello.mp4");
        assertThat(Command.line(command.group(1).replace("\\\n", "").replace("hello.mp4", "%s"), video)
                        .status())
                .isZero();
        return video;
    }

    private void detect(MemorySegment pixels, int stride) {
        assertThat(pixels.byteSize()).isGreaterThanOrEqualTo(240L * stride);
        detected++;
    }

    @Test
    void theFirstCommandMakesAVideoWithSoundThatTheJavaExampleReads() throws IOException {
        Path in = runFirstCommand();
        Path out = folder.resolve("small.mkv");
        Media.of(in).conversionTo(out).withSize(160, 120).run();

        try (Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! decodebin ! videoconvert ! video/x-raw,format=RGB ! appsink name=out sync=false",
                in)) {
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> {
                try (VideoFrame frame = VideoFrame.read(sample)) {
                    detect(frame.plane(0), frame.stride(0)); // a MemorySegment, with no copy
                }
            });
        }
        assertThat(detected).isEqualTo(90);
        assertThat(Media.of(out).discover().streams()).map(StreamInfo::codec).containsExactly("h264", "aac");
    }

    @Test
    void theMainJobKeepsEveryFrameWithinItsPlanAndItsSmallestBudget() throws IOException {
        String line = """
                filesrc location=? ! decodebin name=d
                d. ! queue ! videoconvert ! videoscale ! video/x-raw,width=640,height=360 ! openh264enc ! h264parse ! mp4mux name=m ! filesink location=?
                d. ! queue ! audioconvert ! avenc_aac ! m.""";
        Path in = runFirstCommand();
        Path out = folder.resolve("out.mp4");
        try (Pipeline pipeline = Millrace.parse(line, in, out)) {
            MemoryPlan plan = pipeline.plan();
            assertThat(out).doesNotExist();
            for (long budget : new long[] {0, plan.minimumBytes()}) {
                pipeline.setMemoryBudget(budget);
                pipeline.run();
                assertThat(pipeline.account().peakBytes())
                        .isLessThanOrEqualTo(budget == 0 ? plan.totalBytes().orElseThrow() : budget);
                pipeline.setState(State.NULL);
                assertThat(Media.of(out).frames().withoutPixels().stream()).hasSize(90);
                assertThat(Media.of(out).discover().video().orElseThrow().width())
                        .hasValue(640);
                assertThat(Media.of(out).sound(44100, 1).toArray().length).isCloseTo(130 * 1024, within(1024));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing", "empty", "truncated", "text"})
    void aBadInputEndsWithAShortMessageThatNamesIt(String kind) throws IOException {
        Path bad = folder.resolve(kind + ".mp4");
        switch (kind) {
            case "empty" -> Files.createFile(bad);
            case "text" -> Files.writeString(bad, "Dear diary,\n".repeat(500));
            case "truncated" -> Files.write(bad, Arrays.copyOf(Files.readAllBytes(runFirstCommand()), 20_000));
            default -> {}
        }
        Command result = Command.line("launch filesrc location=%s ! decodebin ! fakesink", bad);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains(bad.toString()).hasLineCount(1);
    }
}
