package dev.millrace.media;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SoundAndWriterTest {
    @TempDir
    Path folder;

    @Test
    void soundIsCutToTheSampleAndResampled() {
        Path file = folder.resolve("tone é #1.wav");
        float[] tone = Clips.tone(2 * Clips.RATE);
        try (MediaWriter writer = Media.writer(file, 1).open()) {
            writer.writeSound(tone, Clips.RATE, 1);
        }
        Media media = Media.of(file.toUri());
        assertThat(media.sound(Clips.RATE, 1)
                        .withFrom(ofMillis(1001))
                        .withTo(ofMillis(1100))
                        .toArray())
                .containsExactly(Arrays.copyOfRange(tone, 48048, 52800), org.assertj.core.data.Offset.offset(1e-3f));
        assertThatThrownBy(() -> media.frames().at(Duration.ZERO))
                .hasMessageEndingWith("has no video that can be decoded");
        assertThat(media.sound(16000, 2).toArray().length).isEqualTo(2 * 2 * 16000);
    }

    @Test
    void picturesAndSoundMayComeInAnyOrder() throws IOException {
        Path file = folder.resolve("out.mp4");
        try (MediaWriter writer = Media.writer(file, 2).open()) {
            writer.writeSound(Clips.tone(20 * Clips.RATE), Clips.RATE, 1);
            for (int i = 0; i < 40; i++) {
                writer.write(Clips.picture(i, i == 5 ? 130 : 65, i == 5 ? 98 : 49));
            }
            assertThat(file).doesNotExist();
        }
        MediaInfo info = Media.of(file).discover();
        assertThat(info.streams())
                .extracting(StreamInfo::toString)
                .containsExactly("h264, 64x48, 2 fps", "aac, 48000 Hz, 1 channel");
        assertThat(info.duration().orElseThrow()).isBetween(ofMillis(19_950), ofMillis(20_050));
        assertThat(Clips.numbers(Media.of(file).frames())).isEqualTo(Clips.range(0, 40));
        assertThat(Clips.names(folder)).containsExactly("out.mp4");
    }

    @Test
    void aDiscardedOrEmptyWriterLeavesNothing() throws IOException {
        MediaWriter.Settings settings = Media.writer(folder.resolve("out.webm"), 25);
        try (MediaWriter writer = settings.open()) {
            writer.write(Clips.picture(0, 16, 16));
            writer.writeSound(new float[100], 8000, 1);
            writer.discard();
            assertThatThrownBy(() -> writer.write(Clips.picture(0, 16, 16))).isInstanceOf(IllegalStateException.class);
        }
        assertThatThrownBy(() -> settings.open().close()).hasMessageContaining("nothing was written");
        assertThat(Clips.names(folder)).isEmpty();
    }

    @Test
    void credentialsAreNeverShown() {
        Media media = Media.of(URI.create("odd://user:secret@camera/live"));
        assertThat(media.frames().launchLine()).contains("odd://camera/live").doesNotContain("secret");
        assertThatThrownBy(media::discover)
                .hasMessageContaining("odd://camera/live")
                .hasMessageNotContaining("secret");
    }
}
