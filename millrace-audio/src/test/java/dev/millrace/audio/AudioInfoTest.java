package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AudioInfoTest {
    @Test
    void capsRoundTrip() {
        for (AudioFormat format : AudioFormat.values()) {
            for (int channels : new int[] {1, 2, 6, 11}) {
                AudioInfo info = AudioInfo.of(format, 22_050, channels).withLayout(AudioLayout.NON_INTERLEAVED);
                assertThat(AudioInfo.fromCaps(info.toCaps())).isEqualTo(info);
                assertThat(info.toCaps().isSubsetOf(AudioInfo.templateCaps())).isTrue();
                assertThat(info.positions()).hasSize(channels);
            }
        }
    }

    @Test
    void faultsAreNamed() {
        assertThatThrownBy(() -> AudioInfo.fromCaps(Caps.parse("audio/x-raw,format=S16LE,channels=1")))
                .hasMessageContaining("rate=");
        assertThatThrownBy(() -> AudioInfo.of(AudioFormat.U8, 8000, 5000)).hasMessageContaining("1 to 1024");
        assertThatThrownBy(() -> Sounds.floats(8000, 3).withChannelMask(3)).hasMessageContaining("3 positions");
    }

    @Test
    void timeToFramesUndoesFramesToTime() {
        AudioInfo info = Sounds.floats(44_100, 1);
        new Random(1)
                .longs(1000, 0, 1L << 40)
                .forEach(frames ->
                        assertThat(info.timeToFrames(info.framesToTime(frames))).isEqualTo(frames));
    }
}
