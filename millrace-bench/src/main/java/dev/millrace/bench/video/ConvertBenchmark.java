package dev.millrace.bench.video;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BILINEAR;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;

import dev.millrace.memory.Buffer;
import dev.millrace.video.VideoConverter;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.DoublePointer;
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
 * One frame of noise through the vector kernels, the plain ones and the bundled swscale, all bilinear and on one thread
 * unless the name says otherwise. A copy of as many bytes is the limit.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"})
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class ConvertBenchmark {
    private static final Map<VideoFormat, String> FFMPEG_NAMES = Map.of(
            VideoFormat.I420,
            "yuv420p",
            VideoFormat.NV12,
            "nv12",
            VideoFormat.BGRx,
            "bgr0",
            VideoFormat.RGB,
            "rgb24",
            VideoFormat.I420_10LE,
            "yuv420p10le");

    /** The format, width and height of the source, then of the target. */
    @Param({
        "I420 1920 1080 BGRx 1920 1080",
        "NV12 1920 1080 BGRx 1920 1080",
        "I420 1920 1080 I420 1280 720",
        "I420 1920 1080 RGB 640 360",
        "NV12 1280 720 RGB 224 224",
        "RGB 1920 1080 I420 1920 1080",
        "I420_10LE 1920 1080 I420 1920 1080"
    })
    public String work;

    private VideoInfo source;
    private VideoInfo target;
    private Buffer input;
    private Buffer output;
    private VideoConverter oneThread;
    private VideoConverter allCores;
    private MemorySegment copyFrom;
    private MemorySegment copyTo;

    /** The same work for swscale, on frames of its own. */
    @State(Scope.Thread)
    public static class Swscale {
        private SwsContext context;
        private AVFrame from;
        private AVFrame to;

        public Swscale() {}

        @Setup
        public void open(ConvertBenchmark work) {
            from = frame(work.source);
            to = frame(work.target);
            byte[] bytes = work.input.toArray();
            for (int plane = 0; plane < work.source.format().planes(); plane++) {
                int stride = work.source.stride(plane);
                for (int row = 0; row < work.source.format().rows(plane, from.height()); row++) {
                    from.data(plane)
                            .position((long) row * from.linesize(plane))
                            .put(bytes, (int) work.source.offset(plane) + row * stride, stride);
                }
            }
            context = sws_getContext(
                    from.width(),
                    from.height(),
                    from.format(),
                    to.width(),
                    to.height(),
                    to.format(),
                    SWS_BILINEAR,
                    null,
                    null,
                    (DoublePointer) null);
        }

        @TearDown
        public void close() {
            sws_freeContext(context);
            av_frame_free(from);
            av_frame_free(to);
        }

        private static AVFrame frame(VideoInfo info) {
            AVFrame frame = av_frame_alloc()
                    .width(info.width())
                    .height(info.height())
                    .format(av_get_pix_fmt(FFMPEG_NAMES.get(info.format())));
            if (av_frame_get_buffer(frame, 0) < 0) {
                throw new IllegalStateException("FFmpeg cannot allocate " + info);
            }
            return frame;
        }
    }

    public ConvertBenchmark() {}

    @Setup
    public void open() {
        String[] words = work.split(" ", -1);
        source = VideoInfo.of(VideoFormat.valueOf(words[0]), Integer.parseInt(words[1]), Integer.parseInt(words[2]));
        target = VideoInfo.of(VideoFormat.valueOf(words[3]), Integer.parseInt(words[4]), Integer.parseInt(words[5]));
        byte[] noise = new byte[(int) source.size()];
        new Random(1).nextBytes(noise);
        for (int high = 1; source.format().depth() == 10 && high < noise.length; high += 2) {
            noise[high] &= 3;
        }
        input = Buffer.copyOf(noise);
        output = Buffer.allocate(target.size());
        oneThread = VideoConverter.builder(source, target).threads(1).build();
        allCores = VideoConverter.of(source, target);
        copyFrom = Arena.ofAuto().allocate((source.size() + target.size()) / 2);
        copyTo = Arena.ofAuto().allocate(copyFrom.byteSize());
    }

    @TearDown
    public void close() {
        input.close();
        output.close();
    }

    @Benchmark
    public void vector() {
        convert(oneThread);
    }

    @Benchmark
    public void vectorOnAllCores() {
        convert(allCores);
    }

    /** Without the vector module, the plain twins run. */
    @Benchmark
    @Fork(value = 1, jvmArgs = "--enable-native-access=ALL-UNNAMED")
    public void plain() {
        convert(oneThread);
    }

    @Benchmark
    public int swscale(Swscale peer) {
        return sws_scale(
                peer.context,
                peer.from.data(),
                peer.from.linesize(),
                0,
                source.height(),
                peer.to.data(),
                peer.to.linesize());
    }

    @Benchmark
    public void copy() {
        copyTo.copyFrom(copyFrom);
    }

    private void convert(VideoConverter converter) {
        try (VideoFrame from = VideoFrame.read(input, source);
                VideoFrame to = VideoFrame.write(output, target)) {
            converter.convert(from, to);
        }
    }
}
