package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.memory.Buffer;
import dev.millrace.node.ControlCurve;
import dev.millrace.testkit.Harness;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class VolumeTest {
    @Test
    void givesGreatGainsAndSaturatesIntegers() {
        for (double decibels : new double[] {22, 96}) {
            double gain = Math.pow(10, decibels / 20);
            assertThat(Sounds.through("volume volume=" + gain, Sounds.floats(8000, 1), "audio/x-raw", 0.5f))
                    .containsExactly((float) (0.5 * gain));
            for (AudioFormat format :
                    List.of(AudioFormat.S8, AudioFormat.S16LE, AudioFormat.S24LE, AudioFormat.S32LE)) {
                float step = Math.scalb(1f, 1 - format.depth());
                assertThat(Sounds.through(
                                "volume volume=" + gain,
                                AudioInfo.of(format, 8000, 1),
                                "audio/x-raw",
                                0.5f,
                                -0.5f,
                                0,
                                step))
                        .containsExactly(1 - step, -1, 0, Math.min(1 - step, Math.round(gain) * step));
            }
        }
    }

    @Test
    void mutes() {
        assertThat(Sounds.through("volume mute=true", Sounds.floats(8000, 2), "audio/x-raw", 1, -1))
                .containsOnly(0);
    }

    @Test
    void changesItsOwnBufferInPlaceAndLeavesASharedOneAlone() {
        AudioInfo info = Sounds.floats(8000, 1);
        try (Harness harness = Sounds.harness("volume volume=0.5", info);
                Buffer shared = Sounds.buffer(info, 1, 1)) {
            harness.push(Sounds.buffer(info, 0, 1));
            assertThat(harness.element().account().allocations()).isZero();
            byte[] before = shared.toArray();
            harness.push(shared.retain());
            assertThat(Sounds.all(harness.end())).containsExactly(0.5f, 0.5f);
            assertThat(shared.toArray()).isEqualTo(before);
        }
    }

    @Test
    void followsAControlSourceSampleBySample() {
        AudioInfo info = Sounds.floats(1000, 1);
        for (ControlCurve kind : List.of(ControlCurve.linear(), ControlCurve.step())) {
            ControlCurve curve =
                    kind.with(Duration.ZERO, 0).with(Duration.ofMillis(100), 1).with(Duration.ofMillis(300), 0.5);
            try (Harness harness = Sounds.harness("volume", info)) {
                harness.element().control("volume", curve);
                harness.push(Sounds.buffer(info, 0, Sounds.constant(1, 400)));
                float[] out = Sounds.all(harness.end());
                for (int i = 0; i < out.length; i++) {
                    assertThat((double) out[i])
                            .isCloseTo(curve.valueAt(info.framesToTime(i)).orElseThrow(), within(1e-6));
                }
            }
        }
    }
}
