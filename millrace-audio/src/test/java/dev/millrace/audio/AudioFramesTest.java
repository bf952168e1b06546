package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.memory.Buffer;
import java.lang.foreign.ValueLayout;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AudioFramesTest {
    @Test
    void storesKnownBytes() {
        Map.of(
                        AudioFormat.U8,
                        "40c0",
                        AudioFormat.S16BE,
                        "c0004000",
                        AudioFormat.U16LE,
                        "004000c0",
                        AudioFormat.S24LE,
                        "0000c0000040",
                        AudioFormat.S24_32BE,
                        "ffc0000000400000",
                        AudioFormat.U20BE,
                        "0400000c0000",
                        AudioFormat.F32BE,
                        "bf0000003f000000")
                .forEach((format, hex) -> {
                    try (Buffer buffer = Sounds.buffer(AudioInfo.of(format, 8000, 1), 0, -0.5f, 0.5f)) {
                        assertThat(HexFormat.of().formatHex(buffer.toArray()))
                                .as("%s", format)
                                .isEqualTo(hex);
                    }
                });
    }

    @Test
    void planesFollowEachOther() {
        AudioInfo info = AudioInfo.of(AudioFormat.S8, 8000, 2).withLayout(AudioLayout.NON_INTERLEAVED);
        try (Buffer buffer = Buffer.copyOf(new byte[] {1, 2, 3, 4, 5, 6});
                AudioFrames frames = AudioFrames.read(buffer, info)) {
            assertThat(frames.toShorts()).containsExactly(256, 1024, 512, 1280, 768, 1536);
            assertThat(frames.plane(1).toArray(ValueLayout.JAVA_BYTE)).containsExactly(4, 5, 6);
            assertThat(frames.toFloats(1)).containsExactly(4 / 128f, 5 / 128f, 6 / 128f);
        }
    }

    @Test
    void silenceIsZeroInEveryFormat() {
        for (AudioFormat format : AudioFormat.values()) {
            AudioInfo info = AudioInfo.of(format, 8000, 1);
            try (Buffer buffer = Sounds.buffer(info, 0, Sounds.noise(1, 5000));
                    AudioFrames frames = AudioFrames.write(buffer, info)) {
                frames.fillSilence();
                assertThat(frames.toFloats()).containsOnly(0);
            }
        }
    }

    @Test
    void refusesPartOfAFrame() {
        try (Buffer buffer = Buffer.allocate(7)) {
            assertThatThrownBy(() -> AudioFrames.read(buffer, Sounds.floats(8000, 1)))
                    .hasMessageContaining("rawaudioparse");
        }
    }
}
