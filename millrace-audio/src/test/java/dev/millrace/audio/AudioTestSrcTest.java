package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.time.Seek;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AudioTestSrcTest {
    private static float[] make(String settings, int frames) {
        return Sounds.from("audiotestsrc num-buffers=2 volume=1 samplesperbuffer=" + frames / 2 + " " + settings
                + " ! audio/x-raw,format=F64LE,rate=1000 ! identity");
    }

    @Test
    void makesTheWaves() {
        Map.of(
                        "sine",
                        new float[] {0.951f, 0.588f, -0.588f, -0.951f},
                        "square",
                        new float[] {1, 1, -1, -1},
                        "saw",
                        new float[] {0.4f, 0.8f, -0.8f, -0.4f},
                        "triangle",
                        new float[] {0.8f, 0.4f, -0.4f, -0.8f},
                        "silence",
                        new float[4],
                        "sine-table",
                        new float[] {0.951f, 0.588f, -0.588f, -0.951f})
                .forEach((wave, expected) -> assertThat(make("freq=200 wave=" + wave, 4))
                        .as(wave)
                        .containsExactly(expected, within(0.006f)));
    }

    @Test
    void ticksStartAtWholeIntervals() {
        assertThat(make(
                        "wave=ticks freq=250 sine-periods-per-tick=1 tick-interval=6000000 marker-tick-period=2 marker-tick-volume=0.5",
                        12))
                .containsExactly(new float[] {0, 0.5f, 0, -0.5f, 0, 0, 0, 1, 0, -1, 0, 0}, within(1e-6f));
    }

    @Test
    void noisesGoFromDullToBright() {
        List<Double> likeness = Stream.of("violet", "blue", "white", "pink", "red")
                .map(colour -> {
                    float[] noise = make("wave=" + colour + "-noise", 20_000);
                    return IntStream.range(1, noise.length)
                                    .mapToDouble(i -> noise[i] * noise[i - 1])
                                    .sum()
                            / IntStream.range(0, noise.length)
                                    .mapToDouble(i -> noise[i] * noise[i])
                                    .sum();
                })
                .toList();
        assertThat(likeness).isSorted();
        assertThat(likeness.get(2)).isCloseTo(0, within(0.05));
    }

    @Test
    void seeksForwardsAndBackwards() {
        float[] whole = make("freq=33", 300);
        for (double rate : new double[] {1, -1}) {
            try (Pipeline pipeline = Millrace.parse(
                    "audiotestsrc volume=1 freq=33 ! audio/x-raw,format=F32LE,rate=1000 ! appsink name=out sync=false")) {
                assertThat(Runs.afterSeek(
                                pipeline,
                                Seek.to(Duration.ofMillis(100))
                                        .withStop(Duration.ofMillis(300))
                                        .withRate(rate)))
                        .containsExactly(Arrays.copyOfRange(whole, 100, 300), within(1e-5f));
            }
        }
    }
}
