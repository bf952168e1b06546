package dev.millrace.bench.core;

import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.PoolConfig;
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

/** Taking a buffer from a pool and giving it back, beside allocating and freeing one. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class PoolBenchmark {
    /** A block of a file, and a 1080p I420 frame. */
    @Param({"4096", "3110400"})
    public long size;

    private final BufferPool pool = new BufferPool(PoolConfig.of(0));

    @Setup
    public void activate() {
        pool.configure(PoolConfig.of(size));
        pool.activate(Account.root("benchmark"));
    }

    @TearDown
    public void close() {
        pool.close();
    }

    @Benchmark
    public Buffer acquire() {
        try (Buffer buffer = pool.acquire()) {
            return buffer;
        }
    }

    @Benchmark
    public Buffer allocate() {
        try (Buffer buffer = Buffer.allocate(size)) {
            return buffer;
        }
    }
}
