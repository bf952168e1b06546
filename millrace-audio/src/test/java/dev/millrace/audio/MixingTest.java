package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.elements.AppSrc;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.Seek;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MixingTest {
    private static final String OUT = " ! appsink name=out sync=false ";

    /** A source of one value for so many milliseconds, in buffers of five. */
    private static String steady(double value, int milliseconds, String settings, String caps) {
        int rate = caps.contains("rate=2000") ? 2000 : 1000;
        return " audiotestsrc wave=square freq=0 volume=" + value + " samplesperbuffer=" + rate / 200 + " num-buffers="
                + milliseconds / 5 + " " + settings + " ! audio/x-raw," + caps + " ! ";
    }

    private static String steady(double value, int milliseconds, String settings) {
        return steady(value, milliseconds, settings, "format=F32LE,rate=1000");
    }

    @Test
    void addsByRunningTimeAndEndsWithTheLongest() {
        float[] expected = new float[45];
        Arrays.fill(expected, 0, 20, 0.5f);
        Arrays.fill(expected, 13, 20, 0.625f);
        Arrays.fill(expected, 20, 23, 0.125f);
        Arrays.fill(expected, 40, 45, 1);
        assertThat(Runs.collect("audiomixer name=m sink_1::volume=0.5 sink_3::mute=true" + OUT + steady(0.5, 20, "")
                        + "m.sink_0" + steady(0.25, 10, "timestamp-offset=13000000") + "m.sink_1"
                        + steady(1, 5, "timestamp-offset=40000000") + "m.sink_2" + steady(1, 30, "") + "m.sink_3"))
                .containsExactly(expected);
    }

    @Test
    void convertsInputsAndSaturates() {
        float[] out = Runs.collect("audiomixer name=m" + OUT + steady(0.5, 200, "", "format=S16LE,rate=1000,channels=2")
                + "m." + steady(0.25, 300, "", "format=F64LE,rate=2000") + "m." + steady(1, 5, "") + "m.");
        assertThat(out).hasSize(600).startsWith(32767 / 32768f);
        assertThat(out[200]).isCloseTo(0.75f, within(1e-3f));
        assertThat(out[501]).isCloseTo(0.25f, within(1e-3f));
    }

    @Test
    void canStartWithItsFirstInput() {
        assertThat(Runs.collect("audiomixer name=m start-time-selection=first" + OUT
                        + steady(0.5, 20, "timestamp-offset=5000000000") + "m."))
                .hasSize(20)
                .containsOnly(0.5f);
    }

    @Test
    void seeksAllInputs() {
        String source = " audiotestsrc freq=33 volume=0.25 ! audio/x-raw,format=F32LE,rate=1000 ! m. ";
        try (Pipeline pipeline = Millrace.parse("audiomixer name=m" + OUT + source + source)) {
            float[] out =
                    Runs.afterSeek(pipeline, Seek.to(Duration.ofMillis(100)).withStop(Duration.ofMillis(155)));
            assertThat(out).hasSize(55);
            assertThat((double) out[0]).isCloseTo(0.5 * Math.sin(2 * Math.PI * 0.033 * 101), within(1e-5));
        }
    }

    @Test
    void aLiveMixDoesNotWaitForASilentInput() {
        try (Pipeline pipeline = Millrace.parse("audiomixer name=m" + OUT
                + "async=false appsrc name=a is-live=true format=time ! m. appsrc is-live=true format=time ! m.")) {
            TestClock clock = new TestClock();
            pipeline.useClock(clock);
            AudioInfo info = Sounds.floats(1000, 1);
            AppSrc source = pipeline.element("a", AppSrc.class);
            source.setCaps(info.toCaps());
            pipeline.play();
            source.push(Sounds.buffer(info, 0, Sounds.constant(0.5f, 10)));
            Optional<Sample> first = Optional.empty();
            for (int round = 0; round < 600 && first.isEmpty(); round++) {
                clock.advance(Duration.ofMillis(1));
                first = pipeline.element("out", AppSink.class).pull(Duration.ofMillis(50));
            }
            try (Sample sample = first.orElseThrow()) {
                assertThat(Sounds.samples(sample)).hasSize(10);
            }
        }
    }

    @Test
    void aForcedLiveMixGivesSilenceWithNoInput() {
        try (Pipeline pipeline =
                Millrace.parse("audiomixer force-live=true ! audio/x-raw,rate=1000,channels=1" + OUT)) {
            TestClock clock = new TestClock();
            pipeline.useClock(clock);
            pipeline.play();
            clock.crank();
            try (Sample sample = pipeline.element("out", AppSink.class)
                    .pull(Duration.ofSeconds(30))
                    .orElseThrow()) {
                assertThat(Sounds.samples(sample)).hasSize(10).containsOnly(0);
            }
        }
    }

    @Test
    void interleavesByPadNumberOrByPosition() {
        String inputs = OUT + steady(0.25, 5, "") + "i.sink_1" + steady(0.5, 10, "") + "i.sink_0";
        assertThat(Runs.collect("interleave name=i" + inputs))
                .hasSize(20)
                .startsWith(0.5f, 0.25f)
                .endsWith(0.5f, 0);
        assertThat(Runs.collect("interleave name=i channel-positions=\"<front-right, front-left>\"" + inputs))
                .startsWith(0.25f, 0.5f);
    }

    @Test
    void deinterleaveAndInterleaveUndoEachOther() {
        for (String format : List.of("U8", "S16BE", "S24LE", "F32LE")) {
            String source = "audiotestsrc wave=white-noise num-buffers=3 ! audio/x-raw,channels=3,format=" + format;
            assertThat(Runs.collect(source + " ! deinterleave name=d keep-positions=true interleave name=i" + OUT
                            + "d.src_2 ! queue ! i. d.src_0 ! queue ! i. d.src_1 ! queue ! i."))
                    .isEqualTo(Runs.collect(source + OUT));
        }
    }
}
