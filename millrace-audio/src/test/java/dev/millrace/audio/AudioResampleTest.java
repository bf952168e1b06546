package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AudioResampleTest {
    private static final int[] RATES = {
        8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000
    };

    private static float[] resample(String settings, AudioInfo in, int rate, float[] samples) {
        return Sounds.through("audioresample " + settings, in, "audio/x-raw,rate=" + rate, samples);
    }

    @Test
    void everyPairOfUsualRatesGivesTheRightLengthTimesAndTone() {
        for (int from : RATES) {
            for (int to : RATES) {
                AudioInfo in = Sounds.floats(from, 1);
                float[] tone = Sounds.tone(1000, from, from / 25);
                try (Harness harness = Sounds.harness("audioresample", in).output("audio/x-raw,rate=" + to)) {
                    List<long[]> times = new ArrayList<>();
                    List<Float> out = new ArrayList<>();
                    for (int at = 0; at < tone.length; at += 500) {
                        harness.push(
                                Sounds.buffer(in, at, Arrays.copyOfRange(tone, at, Math.min(at + 500, tone.length))));
                    }
                    harness.end().pullAll(sample -> {
                        for (float value : Sounds.samples(sample)) {
                            out.add(value);
                        }
                        return times.add(new long[] {
                            sample.buffer().pts(), sample.buffer().duration()
                        });
                    });
                    assertThat(out).hasSize(to / 25);
                    long end = 0;
                    for (long[] time : times) {
                        assertThat(time[0]).isCloseTo(end, within(from == to ? 1L : 0L));
                        end = time[0] + time[1];
                    }
                    float[] actual = new float[out.size()];
                    IntStream.range(0, actual.length).forEach(i -> actual[i] = out.get(i));
                    assertThat(Sounds.errorDecibels(actual, Sounds.tone(1000, to, actual.length)))
                            .as("%d to %d", from, to)
                            .isGreaterThan(88);
                }
            }
        }
    }

    @Test
    void aToneStaysCleanWithEveryKindOfTable() {
        for (String settings : List.of(
                "",
                "sinc-filter-mode=interpolated",
                "sinc-filter-mode=interpolated sinc-filter-interpolation=linear",
                "sinc-filter-auto-threshold=0 sinc-filter-interpolation=none",
                "resample-method=blackman-nuttall",
                "quality=10")) {
            for (AudioFormat format : List.of(AudioFormat.F32LE, AudioFormat.F64BE, AudioFormat.S24LE)) {
                float[] out =
                        resample(settings, AudioInfo.of(format, 44_100, 1), 48_000, Sounds.tone(1000, 44_100, 4410));
                assertThat(Sounds.errorDecibels(out, Sounds.tone(1000, 48_000, 4800)))
                        .as("%s %s", settings, format)
                        .isGreaterThan(90);
            }
        }
        float[] odd = resample("", Sounds.floats(44_100, 1), 47_999, Sounds.tone(1000, 44_100, 4410));
        assertThat(Sounds.errorDecibels(odd, Sounds.tone(1000, 47_999, 4800))).isGreaterThan(90);
    }

    @Test
    void simplerMethodsAreRougherInTheirOrder() {
        List<Double> cleanness = Stream.of("nearest", "linear", "cubic")
                .map(method -> Sounds.errorDecibels(
                        resample(
                                "resample-method=" + method,
                                Sounds.floats(44_100, 1),
                                48_000,
                                Sounds.tone(1000, 44_100, 4410)),
                        Sounds.tone(1000, 48_000, 4800)))
                .toList();
        assertThat(cleanness).isSorted().allMatch(decibels -> decibels > 25);
    }

    @Test
    void whatLiesAboveTheNewNyquistFrequencyIsRemoved() {
        for (int to : new int[] {8000, 16_000, 44_100}) {
            for (int above : new int[] {1, 10, 30, 60, 100, 200, 500, 1900}) {
                float[] out = resample("", Sounds.floats(48_000, 1), to, Sounds.tone(to / 2.0 + above, 48_000, 9600));
                assertThat(Sounds.errorDecibels(out, new float[out.length]))
                        .as("%d above half of %d", above, to)
                        .isGreaterThan(80);
            }
        }
    }

    @Test
    void channelsStayApartInEveryLayout() {
        for (AudioLayout layout : AudioLayout.values()) {
            for (AudioFormat format : List.of(AudioFormat.S16LE, AudioFormat.S32LE)) {
                for (int channels : new int[] {2, 5}) {
                    float[] sound = Sounds.noise(channels, 22_000 * channels);
                    float[] out =
                            resample("", AudioInfo.of(format, 44_100, channels).withLayout(layout), 48_000, sound);
                    float[] last = new float[22_000];
                    IntStream.range(0, last.length).forEach(i -> last[i] = sound[i * channels + channels - 1]);
                    float[] alone = resample("", AudioInfo.of(format, 44_100, 1), 48_000, last);
                    assertThat(IntStream.range(0, alone.length)
                                    .mapToDouble(i -> Math.abs(out[i * channels + channels - 1] - alone[i]))
                                    .max()
                                    .orElseThrow())
                            .isLessThanOrEqualTo(0x1p-15);
                }
            }
        }
    }

    @Test
    void aJumpInTimeIsKeptAndAFlushForgets() {
        AudioInfo in = Sounds.floats(8000, 1);
        try (Harness harness = Sounds.harness("audioresample", in).output("audio/x-raw,rate=16000")) {
            harness.push(Sounds.buffer(in, 0, Sounds.constant(1, 800)));
            harness.flush();
            harness.push(Sounds.buffer(in, 0, new float[800]));
            harness.push(Sounds.buffer(in, 8000, new float[800]));
            assertThat(harness.end().pullAll(sample -> {
                        assertThat(Sounds.samples(sample)).containsOnly(0);
                        return sample.buffer().pts() / ClockTime.MILLISECOND;
                    }))
                    .containsExactly(0L, 96L, 1000L, 1096L);
        }
    }
}
