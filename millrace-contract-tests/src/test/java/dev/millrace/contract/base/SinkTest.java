package dev.millrace.contract.base;

import static dev.millrace.contract.fixture.Fixtures.LIMIT;
import static dev.millrace.contract.fixture.Fixtures.ms;
import static dev.millrace.contract.fixture.Fixtures.text;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Recorder;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.message.EosMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SinkTest {
    @Test
    void itsHooksComeInOrder() {
        List<String> calls = new CopyOnWriteArrayList<>();
        Sink sink = new Sink(Caps.ANY) {
            @Override
            protected void start() {
                calls.add("start");
            }

            @Override
            protected void configure(Caps caps) {
                calls.add("configure");
            }

            @Override
            protected void preroll(Buffer buffer) {
                calls.add("preroll");
            }

            @Override
            protected FlowResult render(Buffer buffer) {
                calls.add("render");
                return FlowResult.OK;
            }

            @Override
            protected void flush() {
                calls.add("flush");
            }

            @Override
            protected void finish() {
                calls.add("finish");
            }

            @Override
            protected void stop() {
                calls.add("stop");
            }
        };
        try (Harness harness = Harness.of(sink).input("a/b")) {
            harness.push(text("a"));
            harness.push(text("b"));
            harness.flush().push(text("c"));
            harness.end();
        }
        assertThat(String.join(" ", calls))
                .isEqualTo("start configure preroll render render flush preroll render finish stop");
    }

    @ParameterizedTest
    @CsvSource({"tick/x-raw, 2 3", "tick/x-coded, 1 2 3 4"})
    void onlyRawDataIsClippedToTheSegment(String caps, String rendered) {
        Recorder sink = new Recorder();
        try (Harness harness = Harness.of(sink).input(caps)) {
            harness.push(
                    new SegmentEvent(Segment.of(Format.TIME).withStart(ms(25)).withStop(ms(40))));
            ticks(1, 5).forEach(tick -> harness.push(Tick.of(tick)));
            assertThat(sink.story()).isEqualTo("StreamStart Caps Segment " + rendered);
        }
    }

    @Test
    void theLastSampleKeepsTheCapsOfItsOwnBuffer() {
        Recorder sink = new Recorder();
        try (Harness harness = Harness.of(sink).input("a/b")) {
            harness.push(Tick.of(7));
            harness.push(new CapsEvent(Caps.parse("c/d")));
            try (Sample last = sink.lastSample().orElseThrow()) {
                assertThat(last.caps() + " " + Tick.read(last.buffer())).isEqualTo("a/b 7");
            }
            harness.flush();
            assertThat(sink.lastSample()).isEmpty();
        }
    }

    @Test
    void aFailureToFinishIsAnErrorAndNoEnd() {
        Sink sink = new Recorder() {
            @Override
            protected void finish() throws IOException {
                throw new IOException("the disk is full");
            }
        };
        try (Harness harness = Harness.of(sink).end()) {
            assertThatThrownBy(() -> harness.pipeline().awaitEnd(LIMIT)).hasMessageContaining("the disk is full");
            assertThat(harness.messages(EosMessage.class)).isEmpty();
        }
    }
}
