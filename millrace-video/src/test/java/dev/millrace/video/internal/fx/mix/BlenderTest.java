package dev.millrace.video.internal.fx.mix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.memory.Buffer;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.internal.fx.paint.Region;
import java.lang.foreign.ValueLayout;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlenderTest {
    private static final int WIDTH = 45;
    private static final int HEIGHT = 9;

    private final Random random = new Random(7);

    private Buffer noise(VideoInfo info) {
        byte[] bytes = new byte[(int) info.size()];
        random.nextBytes(bytes);
        return Buffer.copyOf(bytes);
    }

    private static int sample(VideoFrame frame, int component, int x, int y) {
        VideoFormat format = frame.format();
        int plane = format.planeOf(component);
        long at =
                (long) y * frame.stride(plane) + (long) x * format.pixelStride(component) + format.offsetOf(component);
        int low = frame.plane(plane).get(ValueLayout.JAVA_BYTE, at) & 255;
        return format.depth() == 8
                ? low
                : (low | (frame.plane(plane).get(ValueLayout.JAVA_BYTE, at + 1) & 255) << 8) >> format.bitShift();
    }

    /** The mean, over the pixels that a sample covers, of what each would make of it. */
    private static double expected(
            VideoFrame picture, Region place, double opacity, VideoFrame before, int component, int x, int y) {
        VideoFormat format = before.format();
        int old = sample(before, component, x, y);
        int left = (x << format.shiftX(component)) - place.x();
        int top = (y << format.shiftY(component)) - place.y();
        if (left < 0 || top < 0 || left >= place.width() || top >= place.height()) {
            return old;
        }
        double sum = 0;
        for (int corner = 0; corner < 4; corner++) {
            int column = Math.min(place.width() - 1, left + (corner & format.shiftX(component)));
            int row = Math.min(place.height() - 1, top + (corner >> 1 & format.shiftY(component)));
            double share = opacity * sample(picture, 3, column, row) / 255;
            sum += old + share * ((sample(picture, component, column, row) << (format.depth() - 8)) - old);
        }
        return sum / 4;
    }

    @Test
    void aPictureWithAlphaCoversEachSampleAsFarAsItShows() {
        for (VideoFormat format : VideoFormat.values()) {
            if (!format.isTiled() && !format.hasAlpha()) {
                check(format, new Region(2, 2, 37, 5), 0.75);
                check(format, new Region(-4, -2, 20, 8), 1);
            }
        }
    }

    private void check(VideoFormat format, Region place, double opacity) {
        VideoInfo output = VideoInfo.of(format, WIDTH, HEIGHT);
        VideoInfo layer =
                VideoInfo.of(Blender.layerFormat(VideoFormat.RGBA, place, format), place.width(), place.height());
        // Whole pixels are mixed with shares of only eight bits.
        double slack = format.isRgb() && format.pixelStride(0) == 4 ? 2 : format.depth() == 8 ? 0.52 : 2;
        try (Buffer top = noise(layer);
                Buffer original = noise(output);
                Buffer result = Buffer.copyOf(original.toArray());
                VideoFrame picture = VideoFrame.read(top, layer);
                VideoFrame before = VideoFrame.read(original, output);
                VideoFrame after = VideoFrame.write(result, output)) {
            new Blender(output).blend(picture, false, place, opacity, CompositorPad.Operator.OVER, after);
            for (int component = 0; component < format.components(); component++) {
                for (int y = 0; y < format.componentHeight(component, HEIGHT); y++) {
                    for (int x = 0; x < format.componentWidth(component, WIDTH); x++) {
                        double wanted = expected(picture, place, opacity, before, component, x, y);
                        assertThat((double) sample(after, component, x, y))
                                .as("%s, component %d at %d,%d", format, component, x, y)
                                .isBetween(wanted - slack, wanted + slack);
                    }
                }
            }
        }
    }
}
