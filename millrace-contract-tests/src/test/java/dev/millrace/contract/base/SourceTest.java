package dev.millrace.contract.base;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.output;
import static dev.millrace.contract.fixture.Fixtures.playToEnd;
import static dev.millrace.contract.fixture.Fixtures.preroll;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.contract.fixture.Ticker;
import dev.millrace.event.EosEvent;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import dev.millrace.testkit.TestClock;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class SourceTest {
    @Test
    void sendsItsEventsInOrderAndStopsAtNumBuffers() {
        try (Pipeline pipeline = launch("ticker num-buffers=3 ! tick/x-raw,kind=[4,6] ! recorder")) {
            playToEnd(pipeline);
            Recorder recorder = recorder(pipeline, 0);
            assertThat(recorder.story()).isEqualTo("StreamStart Caps Segment 0 1 2 Eos");
            assertThat(recorder.all(Recorder.Rendered.class))
                    .allMatch(r -> r.caps().equals(Tick.CAPS.with("kind", 4)) && r.discont() == (r.tick() == 0));
        }
    }

    @Test
    void endsWhenDownstreamWantsNoMore() {
        try (Pipeline pipeline = launch("fakesrc ! queue ! fakesink num-buffers=3")) {
            playToEnd(pipeline);
            assertThat(output(pipeline, "fakesrc0").hasEnded()).isTrue();
        }
    }

    @Test
    void stampsBuffersWithTheRunningTimeOnRequest() {
        try (Harness harness = Harness.of(new Ticker() {
            @Override
            protected Buffer create() {
                ((TestClock) clock().orElseThrow()).advance(Duration.ofMillis(7));
                return Buffer.empty();
            }

            @Override
            public boolean isLive() {
                return true;
            }

            @Override
            protected boolean needsPacing() {
                return false;
            }
        })) {
            harness.element().set("do-timestamp", true);
            harness.element().set("num-buffers", 2);
            assertThat(harness.pullAll(sample -> sample.buffer().pts())).containsExactly(ms(7), ms(14));
        }
    }

    @Test
    void aSourceThatWaitsIsWokenToFinish() {
        Object device = new Object();
        try (Harness harness = Harness.of(new Ticker() {
                    @Override
                    protected Buffer create() {
                        synchronized (device) {
                            Wait.until(
                                    device,
                                    new WaitReason(WaitReason.Kind.EXTERNAL, this, "a device"),
                                    Duration.ofDays(1),
                                    this::isInterrupted);
                        }
                        throw new FlushingException("woken");
                    }

                    @Override
                    protected void unblock() {
                        synchronized (device) {
                            device.notifyAll();
                        }
                    }
                })
                .play()) {
            harness.pipeline().send(new EosEvent());
            assertThat(harness.pullAll(Sample::caps)).isEmpty();
        }
    }

    @Test
    void aCheckedExceptionBecomesAnErrorInPlainWords() {
        try (Harness harness = Harness.of(new Ticker() {
            @Override
            protected Buffer create() throws IOException {
                throw new IOException("the camera is unplugged");
            }
        })) {
            assertThatThrownBy(harness::pull).hasMessage("element0: the camera is unplugged");
        }
    }

    @Test
    void aFlushThatIsNoSeekGoesOnWithANewSegment() {
        try (Pipeline pipeline = launch("ticker ticks=3 ! recorder")) {
            preroll(pipeline);
            pipeline.send(new FlushStartEvent());
            pipeline.send(new FlushStopEvent(true));
            playToEnd(pipeline);
            assertThat(recorder(pipeline, 0).story())
                    .matches("StreamStart Caps Segment (FlushStart )+FlushStop Segment 1 2 Eos");
        }
    }
}
