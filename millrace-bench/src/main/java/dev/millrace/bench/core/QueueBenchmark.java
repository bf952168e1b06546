package dev.millrace.bench.core;

import dev.millrace.Millrace;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import java.util.List;
import java.util.concurrent.TimeUnit;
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

/** The time to hand one buffer to another thread. The queue is bounded, so the taker's time counts too. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class QueueBenchmark {
    @Param({"2", "200"})
    public int capacity;

    private final Rig rig = new Rig();

    @Setup
    public void start() {
        Element queue = Millrace.create("queue");
        queue.set("max-size-buffers", capacity);
        rig.start(List.of(queue));
    }

    @TearDown
    public void stop() {
        rig.close();
    }

    @Benchmark
    public FlowResult handOver() {
        return rig.push();
    }
}
