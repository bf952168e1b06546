package dev.millrace.ffmpeg.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import org.junit.jupiter.api.Test;

class LaneTest {
    @Test
    void dropsWhatIsOldUpToTheNextKeyFrame() {
        try (Harness harness = Harness.parse("identity").input("video/x-h264").play()) {
            Lane lane = new Lane(harness.inputPad(), 100);
            harness.push(Buffer.allocate(1));
            harness.pull().close();
            for (int time = 0; time < 8; time++) {
                lane.put(Buffer.allocate(1).setPts(time).setDts(time).set(BufferFlag.DELTA_UNIT, time % 4 != 0));
            }
            assertThat(lane.dropBefore(2)).isEqualTo(2);
            lane.step();
            lane.stop();
            try (Sample first = harness.pull()) {
                assertThat(first.buffer().pts()).isEqualTo(4);
                assertThat(first.buffer().has(BufferFlag.DISCONT)).isTrue();
            }
        }
    }
}
