package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.message.ElementMessage;
import dev.millrace.testkit.Harness;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class LevelTest {
    @Test
    void reportsEachIntervalAndLetsThePeakFall() {
        AudioInfo info = Sounds.floats(1000, 1);
        try (Harness harness = Sounds.harness("level peak-ttl=100000000", info)) {
            float[] sound = Arrays.copyOf(Sounds.constant(0.5f, 50), 350);
            harness.push(Sounds.buffer(info, 0, sound));
            assertThat(Sounds.all(harness.end())).isEqualTo(sound);
            List<Structure> reports = harness.messages(ElementMessage.class).stream()
                    .map(ElementMessage::structure)
                    .toList();
            assertThat(reports)
                    .extracting(report -> report.fields().get("endtime"))
                    .containsExactly(100_000_000L, 200_000_000L, 300_000_000L, 350_000_000L);
            assertThat(value(reports.get(0), "rms")).isCloseTo(-9.03, within(0.01));
            assertThat(value(reports.get(0), "peak")).isCloseTo(-6.02, within(0.01));
            assertThat(value(reports.get(1), "decay")).isCloseTo(-6.02, within(0.01));
            assertThat(value(reports.get(2), "decay")).isCloseTo(-7.02, within(0.01));
        }
    }

    private static double value(Structure report, String name) {
        return (Double)
                report.get(name, ValueArray.class).orElseThrow().values().getFirst();
    }
}
