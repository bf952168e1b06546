package dev.millrace.desktop.internal.sound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.message.WarningMessage;
import dev.millrace.registry.Registry;
import dev.millrace.testkit.Harness;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javax.sound.sampled.DataLine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SoundElementsTest {
    private static final String MONO = "audio/x-raw,format=S16LE,layout=interleaved,rate=48000,channels=1";
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static DataLine none(String device, long bufferMicros) {
        throw new PipelineException("there is no sound device");
    }

    private static Buffer ramp(int from, int frames) {
        short[] samples = new short[frames];
        for (int i = 0; i < frames; i++) {
            samples[i] = (short) (from + i);
        }
        return Buffer.copyOf(Samples.toBytes(samples))
                .setPts(from * ClockTime.SECOND / 48_000)
                .setDuration(frames * ClockTime.SECOND / 48_000);
    }

    /** A sink on a line that stands still until the test moves the harness's clock. */
    private static final class Rig implements AutoCloseable {
        private volatile Clock time = new TestClock();
        final SimulatedLine line = SimulatedLine.speakers(() -> time.time(), 100);
        final SpeakerSink sink = new SpeakerSink((_, _) -> line, true, () -> time.time());
        final Harness harness;

        Rig() {
            sink.set("async", false);
            harness = Harness.of(sink).input(MONO);
            time = harness.clock();
        }

        @Override
        public void close() {
            harness.close();
        }
    }

    @Test
    void theSinkLeadsThePipelineAndPlaysToTheLastSample() {
        Clock system = Clock.system();
        SimulatedLine line = SimulatedLine.speakers(system::time, 100);
        try (Pipeline pipeline = new Pipeline()) {
            Element sink = new SoundBin(Registry.getDefault(), new SpeakerSink((_, _) -> line, true, system::time));
            pipeline.addLinked(
                    Millrace.parseBin("audiotestsrc num-buffers=10 ! audio/x-raw,format=F32LE,rate=44100,channels=2"),
                    sink);
            pipeline.run();
            assertThat(pipeline.clock()).containsInstanceOf(LineClock.class);
            assertThat(line.played()).isEqualTo((double) line.written());
        }
        assertThat(line.isOpen()).isFalse();
    }

    @Test
    void buffersGoOutEarlyClippedAndAtTheirVolume() {
        try (Rig rig = new Rig()) {
            rig.sink.set("volume", 2);
            rig.harness.push(new SegmentEvent(Segment.of(Format.TIME).withStart(ClockTime.MILLISECOND)));
            rig.harness.push(ramp(0, 96));
            rig.harness.push(ramp(96, 4800));
            assertThat(rig.line.sound()).hasSize(4848).startsWith(96, 98, 100).endsWith(9790);
        }
    }

    @Test
    void otherRatesChangeSpeedAndDirection() {
        try (Rig rig = new Rig()) {
            rig.harness.push(
                    new SegmentEvent(Segment.of(Format.TIME).withRate(-2).withStop(2 * ClockTime.MILLISECOND)));
            rig.harness.push(ramp(0, 96));
            assertThat(rig.line.sound()).hasSize(48).startsWith(95, 93).endsWith(0);
        }
    }

    @Test
    void pausingStopsTheLineAtThePositionThatWasHeard() {
        try (Rig rig = new Rig()) {
            rig.harness.push(ramp(0, 4800));
            rig.harness.push(ramp(4800, 4800));
            rig.harness.clock().advance(Duration.ofMillis(30));
            rig.harness.pipeline().pause();
            assertThat(rig.line.isRunning()).isFalse();
            assertThat(rig.harness.pipeline().position()).contains(Duration.ofMillis(30));
            rig.harness.pipeline().play();
            assertThat(rig.line.isRunning()).isTrue();
        }
    }

    @Test
    void aFlushEndsTheWaitForRoomAndEmptiesTheLine() throws Exception {
        try (Rig rig = new Rig()) {
            rig.harness.push(ramp(0, 480));
            CompletableFuture<FlowResult> blocked =
                    CompletableFuture.supplyAsync(() -> rig.harness.inputPad().push(ramp(480, 48_000)));
            rig.harness.push(new FlushStartEvent());
            assertThat(blocked.get()).isEqualTo(FlowResult.FLUSHING);
            rig.harness.push(new FlushStopEvent(true));
            assertThat(rig.line.played()).isEqualTo((double) rig.line.written());
        }
    }

    @Test
    void aDeviceThatStandsStillIsAnError() {
        AtomicLong hurried = new AtomicLong();
        SpeakerSink sink = new SpeakerSink(
                (_, _) -> SimulatedLine.speakers(() -> 0, 0), true, () -> hurried.addAndGet(ClockTime.SECOND));
        try (Harness harness = Harness.of(sink).input(MONO)) {
            assertThat(harness.push(ramp(0, 48_000))).isEqualTo(FlowResult.ERROR);
            assertThat(harness.pipeline().failure().orElseThrow()).hasMessageContaining("stopped playing");
        }
    }

    @Test
    void withNoDeviceTheSinkWarnsAndKeepsTime() {
        Element sink = new SoundBin(Registry.getDefault(), new SpeakerSink(SoundElementsTest::none, false, () -> 0));
        try (Harness harness = Harness.of(sink).input(MONO)) {
            harness.push(ramp(0, 4800));
            CompletableFuture<FlowResult> next =
                    CompletableFuture.supplyAsync(() -> harness.inputPad().push(ramp(4800, 48)));
            assertThat(harness.clock().crank()).isEqualTo(100 * ClockTime.MILLISECOND);
            assertThat(next).succeedsWithin(PATIENCE).isEqualTo(FlowResult.OK);
            assertThat(harness.messages(WarningMessage.class)).singleElement().satisfies(warning -> {
                assertThat(warning.source()).isSameAs(sink);
                assertThat(warning.text()).contains("no sound device", "not heard");
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"audiotestsrc ! autoaudiosink device=no-such-card", "alsasrc device=no-such-card ! fakesink"})
    void aNamedDeviceMustExist(String line) {
        try (Pipeline pipeline = Millrace.parse(line)) {
            assertThatThrownBy(pipeline::play).hasMessageContaining("no sound device named \"no-such-card\"");
        }
    }

    @Test
    void theSourceGivesEverySampleInOrderAndLeadsThePipeline() {
        // Time moves only as the source looks at it, so a busy machine cannot overflow the line.
        AtomicLong time = new AtomicLong();
        SimulatedLine line = SimulatedLine.microphone(() -> time.addAndGet(2 * ClockTime.MILLISECOND), 100);
        MicrophoneSource source = new MicrophoneSource((_, _) -> line, true, time::get);
        source.set("num-buffers", 20);
        List<Short> samples = new ArrayList<>();
        try (Pipeline pipeline = new Pipeline()) {
            AppSink sink = (AppSink) Millrace.create("appsink");
            sink.set("sync", false);
            pipeline.addLinked(source, sink);
            pipeline.play();
            sink.forEach(sample -> {
                for (short value : Samples.fromBytes(sample.buffer().toArray())) {
                    samples.add(value);
                }
            });
            assertThat(pipeline.clock()).containsInstanceOf(LineClock.class);
        }
        assertThat(samples)
                .isEqualTo(IntStream.range(0, 20 * 480).mapToObj(i -> (short) i).toList());
        assertThat(line.isOpen()).isFalse();
    }

    @Test
    void withNoDeviceTheSourceWarnsAndGivesSilenceInRealTime() {
        try (Harness harness = Harness.of(new MicrophoneSource(SoundElementsTest::none, false, () -> 0))) {
            assertThat(harness.pullBytes()).hasSize(480 * 4).containsOnly(0);
            assertThat(harness.clock().awaitPending(1)).containsExactly(10 * ClockTime.MILLISECOND);
            assertThat(harness.messages(WarningMessage.class))
                    .singleElement()
                    .asString()
                    .contains("silence");
        }
    }
}
