package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NegotiationMessageTest {
    @Test
    void aRateThatNothingConvertsNamesTheResampler(@TempDir Path folder) {
        Path wav = folder.resolve("in.wav");
        assertThat(Command.line(
                                "launch audiotestsrc num-buffers=2 ! audio/x-raw,rate=22050 ! wavenc ! filesink location=%s",
                                wav)
                        .status())
                .isZero();
        Command result = Command.line(
                "launch filesrc location=%s ! wavparse ! audioconvert ! audio/x-raw,rate=8000 ! fakesink", wav);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err())
                .contains("audioconvert0.src", "capsfilter0.sink", "rate=22050", "rate=8000", "audioresample");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            videotestsrc ! video/x-raw,framerate=25/1 ! videoconvert ! video/x-raw,framerate=10/1 ! fakesink | framerate=25/1 framerate=10/1 videorate
            videotestsrc ! video/x-raw,width=320 ! queue ! videoconvert ! video/x-raw,width=64 ! fakesink    | width=320 width=64 videoscale
            videotestsrc ! video/x-raw,format=RGB ! videoscale ! video/x-raw,format=I420 ! fakesink          | format=RGB format=I420 videoconvert
            audiotestsrc ! audio/x-raw,channels=1 ! audioresample ! audio/x-raw,channels=2 ! fakesink        | channels=1 channels=2 audioconvert
            videotestsrc ! mp4mux ! fakesink                                                                 | video/x-raw video/x-h264 openh264enc
            audiotestsrc ! videoconvert ! fakesink                                                           | audio/x-raw video/x-raw videoconvert0.sink
            """)
    void aLinkThatCannotWorkSaysWhyAndWhatToInsert(String line, String expected) {
        assertThatThrownBy(() -> Millrace.parse(line).close())
                .isInstanceOf(PipelineException.class)
                .hasMessageContainingAll(expected.split(" "));
    }

    @Test
    void noElementIsAdvisedForWhatNoneCanMake() {
        assertThatThrownBy(() -> Millrace.parse("videotestsrc ! video/x-raw,width=2000000 ! fakesink")
                        .close())
                .hasMessageContaining("32767")
                .hasMessageNotContaining("insert");
    }

    @Test
    void aChangeInMidStreamIsExplainedToo() {
        try (Harness harness = Harness.parse("queue ! audioconvert ! audio/x-raw,rate=8000 ! identity")) {
            String caps = "audio/x-raw,format=S16LE,layout=interleaved,channels=1,rate=";
            harness.input(caps + 8000).push(Buffer.allocate(16));
            assertThat(harness.pullBytes()).hasSize(16);
            assertThat(harness.input(caps + 44100).push(Buffer.allocate(16))).isEqualTo(FlowResult.NOT_NEGOTIATED);
            assertThat(harness.pipeline().failure().orElseThrow())
                    .hasMessageContainingAll("rate=44100", "rate=8000", "audioresample");
        }
    }
}
