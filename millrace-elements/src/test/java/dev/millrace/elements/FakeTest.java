package dev.millrace.elements;

import static dev.millrace.elements.Rig.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FakeTest {
    @ParameterizedTest
    @CsvSource({"zero, 0, 0", "pattern, 43, 0", "pattern-span, 43, 44"})
    void fillsBuffers(String type, byte lastOfFirst, byte firstOfSecond) {
        try (Harness harness = Harness.parse("fakesrc num-buffers=2 sizetype=2 sizemax=300 filltype=" + type)) {
            assertThat(harness.pullBytes()).hasSize(300).endsWith(lastOfFirst);
            assertThat(harness.pullBytes()).startsWith(firstOfSecond);
        }
    }

    @Test
    void randomSizesStayInRange() {
        try (Harness harness = Harness.parse("fakesrc num-buffers=200 sizetype=random sizemin=3 sizemax=4")) {
            assertThat(harness.pullAll(sample -> sample.buffer().size())).containsOnly(3L, 4L);
        }
    }

    @Test
    void aLiveSourceKeepsToItsDataRate() {
        try (Harness harness =
                Harness.parse("fakesrc is-live=true sync=true format=time sizetype=fixed sizemax=5 datarate=10")) {
            harness.pull().close();
            assertThat(harness.clock().crank()).isEqualTo(ClockTime.SECOND / 2);
            try (Sample sample = harness.pull()) {
                assertThat(sample.time()).contains(Duration.ofMillis(500));
            }
        }
    }

    @Test
    void theSinkDescribesWhatItTakesUpToItsLimit() {
        try (Pipeline pipeline =
                Millrace.parse("fakesrc sizetype=fixed sizemax=9 ! fakesink num-buffers=3 silent=false")) {
            List<String> heard = new CopyOnWriteArrayList<>();
            pipeline.addPropertyListener((_, _, value) -> heard.add(value.toString()));
            pipeline.run();
            assertThat(heard).filteredOn(text -> text.contains("9 bytes")).hasSize(3);
            assertThat(heard.getLast()).contains("Eos");
        }
    }

    @Test
    void theSinkFailsOnRequest() {
        assertThatThrownBy(() -> run("fakesrc ! fakesink state-error=ready-to-paused"))
                .hasMessageContaining("state-error");
    }
}
