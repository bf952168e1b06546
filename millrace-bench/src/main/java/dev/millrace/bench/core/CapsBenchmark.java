package dev.millrace.bench.core;

import dev.millrace.caps.Caps;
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

/** Intersections of the sort that negotiating a video converter makes. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class CapsBenchmark {
    private static final String SIZES = ",width=[1,32768],height=[1,32768],framerate=[0/1,2147483647/1]";

    private Caps converter = Caps.parse(
            "video/x-raw,format={I420,YV12,NV12,NV21,Y42B,Y444,YUY2,UYVY,RGB,BGR,RGBx,BGRx,RGBA,BGRA,ARGB,GRAY8}"
                    + SIZES);
    private Caps sink = Caps.parse(
            "video/x-raw(memory:GLMemory),format=RGBA" + SIZES + ";video/x-raw,format={BGRx,RGBx,NV12}" + SIZES);
    private Caps stream = Caps.parse("video/x-raw,format=NV12,width=1920,height=1080,framerate=30/1");

    @Benchmark
    public Caps intersectTemplates() {
        return converter.intersect(sink);
    }

    @Benchmark
    public Caps intersectFixed() {
        return stream.intersect(converter);
    }
}
