package dev.millrace.audio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SteadyStateTest {
    @TempDir
    Path folder;

    @Test
    void aLongerStreamAllocatesNoMoreAndStaysWithinThePlan() {
        assertThat(allocations(60)).isEqualTo(allocations(20));
    }

    private long allocations(int buffers) {
        Path file = folder.resolve(buffers + ".wav");
        long count = 0;
        for (String line : List.of(
                "audiotestsrc num-buffers=" + buffers
                        + " samplesperbuffer=4410 ! audio/x-raw,channels=2 ! wavenc ! filesink location=?",
                "filesrc location=? ! wavparse ! tee ! volume volume=0.5 ! level ! audioconvert ! audio/x-raw,format=F32LE ! audioresample ! audio/x-raw,rate=48000 ! audiorate ! deinterleave ! fakesink enable-last-sample=false",
                "filesrc location=? ! rawaudioparse pcm-format=s24le num-channels=7 ! fakesink enable-last-sample=false")) {
            long planned;
            try (Pipeline pipeline = Millrace.parse(line, file)) {
                planned = pipeline.plan().totalBytes().orElseThrow();
            }
            try (Pipeline pipeline = Millrace.parse(line, file)) {
                pipeline.run();
                assertThat(pipeline.account().peakBytes()).as(line).isLessThanOrEqualTo(planned);
                count += pipeline.children().stream()
                        .filter(child -> !child.typeName().equals("filesrc"))
                        .mapToLong(child -> child.account().allocations())
                        .sum();
            }
        }
        return count;
    }
}
