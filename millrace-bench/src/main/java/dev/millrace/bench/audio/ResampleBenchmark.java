package dev.millrace.bench.audio;

import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.swresample.swr_alloc_set_opts2;
import static org.bytedeco.ffmpeg.global.swresample.swr_convert;
import static org.bytedeco.ffmpeg.global.swresample.swr_free;
import static org.bytedeco.ffmpeg.global.swresample.swr_init;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.internal.resample.FilterShape;
import dev.millrace.audio.internal.resample.FirKernel;
import dev.millrace.audio.internal.resample.FirKernels;
import dev.millrace.audio.internal.resample.Resampler;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.swresample.SwrContext;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.PointerPointer;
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

/**
 * The time to resample a fifth of a second of 16-bit stereo, at each resampler's default quality. That is 64 taps here
 * and 32 in swresample. A copy of the input is the limit.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up first.
public class ResampleBenchmark {
    private static final int FRAME_SIZE = 4;
    private static final int ROOM = 48_000;

    @Param({"44100:48000", "48000:44100", "48000:16000"})
    public String rates = "";

    private final MemorySegment input = Arena.ofAuto().allocate(ROOM * FRAME_SIZE, 64);
    private final MemorySegment output = Arena.ofAuto().allocate(ROOM * FRAME_SIZE, 64);
    private int frames;
    private Resampler vector;
    private Resampler plain;
    private SwrContext peer;
    private PointerPointer<BytePointer> peerInput;
    private PointerPointer<BytePointer> peerOutput;

    @Setup
    public void prepare() throws InterruptedException {
        String[] both = rates.split(":", 2);
        int from = Integer.parseInt(both[0]);
        int to = Integer.parseInt(both[1]);
        frames = from / 5;
        byte[] noise = new byte[frames * FRAME_SIZE];
        new Random(1).nextBytes(noise);
        input.copyFrom(MemorySegment.ofArray(noise));
        vector = resampler(from, to, FirKernels.TWINS.awaitWarm());
        plain = resampler(from, to, FirKernels.TWINS.plain());
        peer = new SwrContext(null);
        try (AVChannelLayout stereo = new AVChannelLayout()) {
            av_channel_layout_default(stereo, 2);
            if (swr_alloc_set_opts2(peer, stereo, AV_SAMPLE_FMT_S16, to, stereo, AV_SAMPLE_FMT_S16, from, 0, null) < 0
                    || swr_init(peer) < 0) {
                throw new IllegalStateException("swresample refused " + rates);
            }
        }
        peerInput = new PointerPointer<BytePointer>(1).put(0, new BytePointer(input.asByteBuffer()));
        peerOutput = new PointerPointer<BytePointer>(1).put(0, new BytePointer(output.asByteBuffer()));
    }

    private static Resampler resampler(int from, int to, FirKernel kernel) {
        FilterShape shape = new FilterShape(FilterShape.Method.KAISER, FilterShape.DEFAULT_QUALITY, from, to);
        return new Resampler(
                AudioInfo.of(AudioFormat.S16LE, from, 2),
                to,
                shape,
                Resampler.USUAL_TABLE_BYTES,
                Resampler.Interpolation.CUBIC,
                kernel);
    }

    @TearDown
    public void release() {
        swr_free(peer);
        peerInput.close();
        peerOutput.close();
    }

    private int run(Resampler resampler) {
        int made = resampler.outputFor(frames);
        resampler.process(input, frames, output.asSlice(0, (long) made * FRAME_SIZE));
        return made;
    }

    @Benchmark
    public int vectorTwin() {
        return run(vector);
    }

    @Benchmark
    public int plainTwin() {
        return run(plain);
    }

    @Benchmark
    public int swresample() {
        return swr_convert(peer, peerOutput, ROOM, peerInput, frames);
    }

    @Benchmark
    public void copy() {
        MemorySegment.copy(input, 0, output, 0, (long) frames * FRAME_SIZE);
    }
}
