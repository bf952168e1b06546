package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.message.WarningMessage;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RawAudioParseTest {
    @Test
    void cutsAnyPiecesIntoWholeTimedFrames() {
        try (Harness harness = Harness.parse("rawaudioparse pcm-format=s24be sample-rate=10 num-channels=1")) {
            for (byte[] piece : new byte[][] {{1}, {2}, {3, 4}, {5, 6, 7, 8, 9}, {10}}) {
                harness.push(Buffer.copyOf(piece));
            }
            assertThat(harness.end()
                            .pullAll(sample -> sample.buffer().pts() + " "
                                    + HexFormat.of().formatHex(sample.buffer().toArray())))
                    .containsExactly("0 010203", "100000000 040506070809");
            assertThat(harness.messages(WarningMessage.class))
                    .singleElement()
                    .asString()
                    .contains("1 bytes into a frame");
        }
    }

    @Test
    void sortsChannelsByPosition() {
        for (boolean interleaved : new boolean[] {true, false}) {
            try (Harness harness = Harness.parse(
                    "rawaudioparse pcm-format=s8 channel-positions=\"<front-right, front-left>\" interleaved="
                            + interleaved)) {
                harness.push(Buffer.copyOf(new byte[] {1, 2, 3, 4}));
                assertThat(harness.pullBytes())
                        .isEqualTo(interleaved ? new byte[] {2, 1, 4, 3} : new byte[] {3, 4, 1, 2});
            }
        }
    }

    @Test
    void goesByItsInputCapsOnRequest() {
        try (Harness harness =
                Harness.parse("rawaudioparse use-sink-caps=true").input("audio/x-mulaw,rate=8000,channels=1")) {
            harness.push(Buffer.allocate(80).setPts(ClockTime.SECOND));
            assertThat(harness.end()
                            .pullAll(sample -> List.of(
                                    sample.caps(),
                                    sample.buffer().pts(),
                                    sample.buffer().duration())))
                    .containsExactly(
                            List.of(Caps.parse("audio/x-mulaw,rate=8000,channels=1"), ClockTime.SECOND, 10_000_000L));
        }
    }

    @Test
    void seeksAndAnswersQueries(@TempDir Path folder) throws IOException {
        float[] sound = Sounds.noise(3, 3000);
        try (Buffer bytes = Sounds.buffer(AudioInfo.of(AudioFormat.S16LE, 1000, 1), 0, sound)) {
            Files.write(folder.resolve("in.pcm"), bytes.toArray());
        }
        try (Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! rawaudioparse pcm-format=4 sample-rate=1000 num-channels=1 ! appsink name=out sync=false",
                folder.resolve("in.pcm"))) {
            Runs.preroll(pipeline);
            assertThat(pipeline.duration()).contains(Duration.ofSeconds(3));
            assertThat(pipeline.query(new ConvertQuery(Format.TIME, ClockTime.SECOND, Format.BYTES)))
                    .contains(2000L);
            assertThat(pipeline.query(new FormatsQuery()).orElseThrow()).contains(Format.DEFAULT);
            assertThat(Runs.afterSeek(pipeline, Seek.to(Duration.ofMillis(1500)).withStop(Duration.ofSeconds(2))))
                    .isEqualTo(Arrays.copyOfRange(sound, 1500, 2000));
        }
    }
}
