package dev.millrace.contract.docs;

import static dev.millrace.contract.fixture.Fixtures.launch;
import static dev.millrace.contract.fixture.Fixtures.recorder;
import static dev.millrace.contract.fixture.Fixtures.ticks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Ticker;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.registry.Registry;
import dev.millrace.testkit.Harness;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Seek;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of concepts.md, launch.md and elements-writing.md. */
class ManualExamplesTest {
    @Test
    void invertsTheChosenBits() {
        try (Harness harness = Harness.of(new Invert()).input("application/x-bytes")) {
            harness.element().set("mask", 15);
            harness.push(Buffer.copyOf(new byte[] {0, 1, 2}));
            assertThat(harness.pullBytes()).containsExactly(15, 14, 13);
        }
    }

    @Test
    void aRegisteredElementHasANameInLaunchLines() {
        Registry registry = Registry.withPlugins(getClass().getClassLoader());
        registry.register("seconds", Seconds::new);
        try (Pipeline pipeline = Millrace.parse(registry, "seconds num-buffers=2 ! fakesink sync=true")) {
            TestClock clock = new TestClock();
            pipeline.useClock(clock);
            pipeline.play();
            assertThat(clock.crank()).isEqualTo(ClockTime.SECOND); // The sink waited for the second buffer's time,
            assertThat(clock.crank()).isEqualTo(2 * ClockTime.SECOND); // and then for its end.
            assertThat(pipeline.awaitEnd(Duration.ofSeconds(30))).isTrue();
        }
    }

    @Test
    void aLambdaIsAnElement() {
        AtomicLong bytes = new AtomicLong();
        Element counter = Transform.of(buffer -> {
            bytes.addAndGet(buffer.size());
            return buffer;
        });
        try (Pipeline pipeline = new Pipeline()) {
            pipeline.addLinked(new Ticker(), counter, Millrace.create("fakesink"));
            pipeline.run();
        }
        assertThat(bytes).hasValue(400);
    }

    @Test
    void pathsAreBoundAsValues(@TempDir Path folder) throws IOException {
        Path in = Files.writeString(folder.resolve("in ! put"), "contents");
        Path out = folder.resolve("out put");
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! queue ! filesink location=?", in, out)) {
            pipeline.run(); // Plays to the end, or throws PipelineException.
        }
        assertThat(out).hasContent("contents");
    }

    @Test
    void capsAreSets() {
        Caps camera = Caps.parse("video/x-raw, format={NV12, I420}, width=[16, 4096]");
        Caps both = camera.intersect(Caps.parse("video/x-raw, width=640"));
        assertThat(both.fixate()).hasToString("video/x-raw, format=(string)NV12, width=(int)640");
    }

    @Test
    void aSharedBufferIsCopiedWhenItIsWritten() {
        try (Buffer original = Buffer.copyOf(new byte[] {1, 2});
                Buffer own = original.retain().makeWritable();
                Mapping mapping = own.map(MapMode.READ_WRITE)) {
            mapping.segment().fill((byte) 0);
            assertThat(original.toArray()).containsExactly(1, 2);
        }
    }

    @Test
    void seeksOncePrerolled() {
        try (Pipeline pipeline = launch("ticker ticks=1000 ! recorder")) {
            pipeline.pause();
            pipeline.awaitState(Duration.ofSeconds(30));
            pipeline.seek(Seek.to(Duration.ofSeconds(5)).withStop(Duration.ofSeconds(9)));
            pipeline.run();
            assertThat(recorder(pipeline, 0).ticks()).isEqualTo(ticks(500, 900));
        }
    }
}
