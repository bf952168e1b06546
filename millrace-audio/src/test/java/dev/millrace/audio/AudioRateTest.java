package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.event.GapEvent;
import dev.millrace.testkit.Harness;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AudioRateTest {
    @Test
    void fillsHolesAndDropsOverlaps() {
        for (AudioLayout layout : AudioLayout.values()) {
            AudioInfo info = AudioInfo.of(AudioFormat.U8, 10, 2).withLayout(layout);
            try (Harness harness = Sounds.harness("audiorate", info)) {
                harness.push(Sounds.buffer(info, 1, 0.5f, -0.5f));
                harness.push(Sounds.buffer(info, 1, 0.75f, 0.75f, 0.25f, -0.25f));
                harness.push(new GapEvent(info.framesToTime(3), info.framesToTime(1)));
                assertThat(Sounds.all(harness.end())).containsExactly(0, 0, 0.5f, -0.5f, 0.25f, -0.25f, 0, 0);
                assertThat(Stream.of("in", "out", "add", "drop").map(harness.element()::get))
                        .containsExactly(3L, 4L, 2L, 1L);
            }
        }
    }

    @Test
    void smoothsJitterAndCanSkipToTheFirstBuffer() {
        AudioInfo info = Sounds.floats(1000, 1);
        try (Harness harness = Sounds.harness("audiorate skip-to-first=true", info)) {
            harness.push(Sounds.buffer(info, 500, new float[100]));
            harness.push(Sounds.buffer(info, 610, new float[100]));
            assertThat(harness.end().pullAll(sample -> sample.buffer().pts()))
                    .containsExactly(500_000_000L, 600_000_000L);
        }
    }
}
