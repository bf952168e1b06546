package dev.millrace.video.internal.fx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.event.SeekEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Seek;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes and reads frames for tests, one sample at a time. */
final class Frames {
    static final long MS = ClockTime.MILLISECOND;

    private Frames() {}

    static String caps(Object format, int width, int height, String rate) {
        return "video/x-raw,format=" + format + ",width=" + width + ",height=" + height + ",framerate=" + rate;
    }

    static List<VideoFormat> untiledFormats() {
        return Arrays.stream(VideoFormat.values())
                .filter(format -> !format.isTiled())
                .toList();
    }

    /** A 4x1 GRAY8 frame of one value. */
    static Buffer gray(int value, long pts, long duration) {
        byte[] bytes = new byte[4];
        Arrays.fill(bytes, (byte) value);
        return Buffer.copyOf(bytes).setPts(pts).setDuration(duration);
    }

    /** Random bytes, with odd strides and gaps between the planes. */
    static Buffer padded(VideoInfo info, Random random) {
        long[] offsets = new long[info.format().planes()];
        int[] strides = new int[offsets.length];
        int end = 0;
        for (int plane = 0; plane < offsets.length; plane++) {
            offsets[plane] = (long) end + random.nextInt(9);
            strides[plane] = info.stride(plane) + random.nextInt(9);
            end = (int) offsets[plane] + strides[plane] * info.format().rows(plane, info.height());
        }
        byte[] bytes = new byte[end];
        random.nextBytes(bytes);
        return Buffer.copyOf(bytes).addMeta(VideoMeta.of(offsets, strides)).setPts(0);
    }

    /** A component's value at a pixel. */
    static int at(VideoFrame frame, int component, int x, int y) {
        VideoFormat format = frame.format();
        int plane = format.planeOf(component);
        long offset = (long) (y >> format.shiftY(component)) * frame.stride(plane)
                + (long) (x >> format.shiftX(component)) * format.pixelStride(component)
                + format.offsetOf(component);
        int low = frame.plane(plane).get(ValueLayout.JAVA_BYTE, offset) & 255;
        return format.depth() == 8
                ? low
                : (low | (frame.plane(plane).get(ValueLayout.JAVA_BYTE, offset + 1) & 255) << 8) >> format.bitShift();
    }

    static List<Integer> pixel(Sample sample, int x, int y) {
        try (VideoFrame frame = VideoFrame.read(sample)) {
            return IntStream.range(0, frame.format().components())
                    .mapToObj(component -> at(frame, component, x, y))
                    .toList();
        }
    }

    /** Reads {@code value@milliseconds}, with the value of the first byte. */
    static String label(Sample sample) {
        return (sample.buffer().toArray()[0] & 255) + "@" + sample.buffer().pts() / MS;
    }

    static String labels(Harness harness) {
        return String.join(" ", harness.pullAll(Frames::label));
    }

    static void seek(Harness harness, Seek seek) {
        assertThat(harness.outputPad().push(new SeekEvent(seek))).isTrue();
    }
}
