package dev.millrace.bench.core;

import dev.millrace.Millrace;
import dev.millrace.graph.FlowResult;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time for one buffer to cross a chain of elements; the difference between two lengths is the cost of a link. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class PushBenchmark {
    @Param({"1", "10"})
    public int elements;

    private final Rig rig = new Rig();

    @Setup
    public void start() {
        rig.start(Stream.generate(() -> Millrace.create("identity"))
                .limit(elements)
                .toList());
    }

    @TearDown
    public void stop() {
        rig.close();
    }

    @Benchmark
    public FlowResult push() {
        return rig.push();
    }
}
