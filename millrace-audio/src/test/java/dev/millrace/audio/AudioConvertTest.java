package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.testkit.Harness;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AudioConvertTest {
    @Test
    void convertsBetweenAllFormatsAndLayouts() {
        float[] sound = Sounds.noise(1, 4200);
        Random random = new Random(2);
        List<AudioFormat> formats = List.of(AudioFormat.values());
        List<AudioLayout> layouts = List.of(AudioLayout.values());
        for (AudioFormat from : AudioFormat.values()) {
            for (AudioFormat to : List.of(
                    AudioFormat.F32LE,
                    formats.get(random.nextInt(formats.size())),
                    formats.get(random.nextInt(formats.size())))) {
                AudioInfo in = AudioInfo.of(from, 8000, 3).withLayout(layouts.get(random.nextInt(2)));
                AudioInfo out = in.withFormat(to).withLayout(layouts.get(random.nextInt(2)));
                assertThat(Sounds.through("audioconvert dithering=none", in, out.toString(), sound))
                        .as("%s to %s", in, out)
                        .isEqualTo(sound);
            }
        }
    }

    @Test
    void saturates() {
        assertThat(Sounds.through(
                        "audioconvert dithering=none",
                        Sounds.floats(8000, 1),
                        "audio/x-raw,format=S16LE",
                        2,
                        -2,
                        Float.NaN,
                        Float.POSITIVE_INFINITY))
                .containsExactly(32767 / 32768f, -1, 0, 32767 / 32768f);
    }

    @Test
    void mixesBySpeakers() {
        assertThat(mix(2, 1, 0.5f, 0.25f)).containsExactly(0.375f);
        assertThat(mix(1, 2, 0.5f)).containsExactly(0.5f, 0.5f);
        assertThat(mix(6, 2, 0, 0, 1, 0, 1, 0)).containsExactly(new float[] {0.37638f, 0.22048f}, within(1e-4f));
        assertThat(mix(2, 6, 1, 0)).containsExactly(new float[] {0.5f, 0, 0.35355f, 0.5f, 0.25f, 0}, within(1e-4f));
        assertThat(mix(10, 1, Sounds.constant(0.5f, 10))).containsExactly(0.5f);
    }

    @Test
    void keepsOverheadChannelsInADownmix() {
        AudioInfo in = Sounds.floats(8000, 3).withChannelMask(3 | ChannelPosition.TOP_FRONT_LEFT.mask());
        assertThat(Sounds.through("audioconvert", in, "audio/x-raw,channels=2", 0, 0, 0.75f))
                .containsExactly(0.25f, 0);
    }

    private static float[] mix(int from, int to, float... frame) {
        return Sounds.through("audioconvert", Sounds.floats(8000, from), "audio/x-raw,channels=" + to, frame);
    }

    @Test
    void followsAMatrix() {
        assertThat(Sounds.through(
                        "audioconvert mix-matrix=\"<<(float)0.0, (float)1.0>, <(float)1.0, (float)0.0>, <0.5, 0.5>>\"",
                        Sounds.floats(8000, 2),
                        "audio/x-raw",
                        0.25f,
                        0.5f))
                .containsExactly(0.5f, 0.25f, 0.375f);
        assertThatThrownBy(() -> Millrace.create("audioconvert").set("mix-matrix", "<<1.0>, <1.0, 0.0>>"))
                .hasMessageContaining("all of one length");
    }

    @Test
    void ditherKeepsWhatRoundingWouldLose() {
        float faint = 0.25f / 32768;
        for (String setting : List.of(
                "dithering=rpdf",
                "dithering=tpdf",
                "dithering=tpdf-hf",
                "dithering=none noise-shaping=error-feedback",
                "noise-shaping=high")) {
            float[] out = Sounds.through(
                    "audioconvert " + setting,
                    Sounds.floats(44_100, 1),
                    "audio/x-raw,format=S16LE",
                    Sounds.constant(faint, 40_000));
            assertThat(IntStream.range(0, out.length)
                            .mapToDouble(i -> out[i])
                            .average()
                            .orElseThrow())
                    .as(setting)
                    .isCloseTo(faint, within(faint / 10.0));
        }
    }

    @Test
    void choosesAFormatThatLosesNothing() {
        AudioInfo in = AudioInfo.of(AudioFormat.S24LE, 8000, 1);
        try (Harness harness = Sounds.harness("audioconvert", in).output("audio/x-raw,format={U8,S16LE,F64LE,S32LE}")) {
            harness.push(Sounds.buffer(in, 0, 0));
            assertThat(harness.end().pullAll(sample -> AudioInfo.fromCaps(sample.caps())))
                    .containsExactly(in.withFormat(AudioFormat.S32LE));
        }
    }
}
