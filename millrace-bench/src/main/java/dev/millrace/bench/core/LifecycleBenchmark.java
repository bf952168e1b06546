package dev.millrace.bench.core;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Playing a one-buffer pipeline of two threads to its end and stopping it, with and without building it first. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class LifecycleBenchmark {
    private static final String LINE = "fakesrc num-buffers=1 ! identity ! queue ! fakesink";

    private final Pipeline built = Millrace.parse(LINE);

    @Benchmark
    public void startAndStop() {
        built.run();
        built.close();
    }

    @Benchmark
    public void parseStartAndStop() {
        try (Pipeline pipeline = Millrace.parse(LINE)) {
            pipeline.run();
        }
    }
}
