package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sizes past the stated limits are refused in plain words, before any memory is spent on them. */
class LimitsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            videotestsrc ! video/x-raw,width=2000000,height=2000000              | [ 1, 32767 ]
            videotestsrc ! video/x-raw,format=RGBA,width=32767,height=32767      | the limit is 2 GiB
            videotestsrc ! videoscale ! video/x-raw,width=2000000,height=2000000 | [ 1, 32767 ]
            videotestsrc ! compositor ! video/x-raw,width=2000000,height=2000000 | [ 1, 32767 ]
            videotestsrc ! compositor sink_0::width=2000000                      | to 32767
            fakesrc ! rawvideoparse width=2000000 height=2000000                 | 1 to 32767
            fakesrc ! rawvideoparse width=32767 height=32767 format=rgba         | the limit is 2 GiB
            audiotestsrc ! audio/x-raw,channels=2000000                          | [ 1, 1024 ]
            audiotestsrc ! audio/x-raw,rate=2000000000                           | [ 1, 100000000 ]
            audiotestsrc samplesperbuffer=2147483647                             | lower samplesperbuffer
            fakesrc ! rawaudioparse num-channels=2000000                         | 1 to 1024
            fakesrc ! rawaudioparse sample-rate=2000000000                       | 1 to 100000000
            filesrc blocksize=2147483647                                         | 1 to 1073741824
            fakesrc sizetype=fixed sizemax=2147483647                            | the limit for one buffer
            fakesrc sizetype=fixed sizemax=99999999999                           | too large
            audiotestsrc ! audio/x-raw,rate=100000000 ! audioresample ! audio/x-raw,rate=8000 | two steps
            audiotestsrc samplesperbuffer=1 ! audio/x-raw,channels=1024,rate=100000000 ! audioresample ! audio/x-raw,rate=192000 | would span
            audiotestsrc samplesperbuffer=1 ! audio/x-raw,channels=1024,rate=100000000 ! audiomixer | lower output-buffer-duration
            """)
    void aLinePastALimitIsRefused(String line, String words) {
        assertRefused(words, line + " ! fakesink");
    }

    @ParameterizedTest
    @CsvSource({"2000000, from 1 to 32767", "32000, has only 3 of its"})
    void aHeaderThatClaimsAHugeFrameIsRefused(int side, String words, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("in.y4m"), "YUV4MPEG2 W" + side + " H" + side + "\nFRAME\nabc");
        assertRefused(words, "filesrc location=? ! y4mdec ! videoconvert ! video/x-raw,format=NV12 ! fakesink", file);
    }

    @Test
    void deepCapsInALineAreRefused() {
        assertRefused("limit of 32", "fakesrc ! a/b,v=" + "{".repeat(50_000) + "}".repeat(50_000) + " ! fakesink");
    }

    private static void assertRefused(String words, String line, Object... values) {
        assertThatThrownBy(() -> {
                    try (Pipeline pipeline = Millrace.parse(line, values)) {
                        try {
                            pipeline.run();
                        } finally {
                            assertThat(pipeline.account().peakBytes()).isLessThan(8 << 20);
                        }
                    }
                })
                .isInstanceOfAny(IllegalArgumentException.class, PipelineException.class)
                .hasMessageContaining(words);
    }
}
