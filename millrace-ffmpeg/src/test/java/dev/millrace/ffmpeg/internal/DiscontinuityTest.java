package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.graph.Bin;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import org.junit.jupiter.api.Test;

class DiscontinuityTest {
    @Test
    void aBreakInThePacketsIsMarkedOnItsOwnFrame() {
        try (Harness harness = Harness.parse(
                "videotestsrc num-buffers=20 ! video/x-raw,framerate=10/1 ! openh264enc name=encoder ! avdec_h264")) {
            ((Bin) harness.element()).element("encoder").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    return buffer.pts() == ClockTime.SECOND ? buffer.copy().set(BufferFlag.DISCONT, true) : buffer;
                }
            });
            assertThat(harness.pullAll(sample -> sample.buffer().has(BufferFlag.DISCONT)
                            ? sample.buffer().pts()
                            : ClockTime.NONE))
                    .hasSize(20)
                    .filteredOn(time -> time != ClockTime.NONE)
                    .containsExactly(0L, ClockTime.SECOND);
        }
    }
}
