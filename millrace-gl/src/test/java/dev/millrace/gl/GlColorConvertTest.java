package dev.millrace.gl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlColorConvertTest {
    /** Gentle waves in each colour. */
    private static byte[] smooth(int width, int height) {
        byte[] rgba = new byte[width * height * 4];
        for (int i = 0; i < rgba.length; i++) {
            int channel = i % 4;
            int x = i / 4 % width;
            int y = i / 4 / width;
            rgba[i] = (byte)
                    (channel == 3
                            ? 255
                            : Math.round(128 + 100 * Math.sin(x / 150.0 + y / 170.0 * (channel - 1) + 2 * channel)));
        }
        return rgba;
    }

    private static byte[] convert(String line, byte[] frame, String from, String to) {
        try (Harness harness = Harness.parse(line).input(from).output(to)) {
            harness.push(Buffer.copyOf(frame));
            return harness.pullBytes();
        }
    }

    private static int difference(byte[] a, byte[] b, String caps) {
        VideoInfo info = VideoInfo.fromCaps(Caps.parse(caps));
        VideoFormat format = info.format();
        int most = 0;
        for (int c = 0; c < format.components(); c++) {
            for (int y = 0; y < format.componentHeight(c, info.height()); y++) {
                for (int x = 0; x < format.componentWidth(c, info.width()); x++) {
                    int plane = format.planeOf(c);
                    int at = (int) info.offset(plane)
                            + y * info.stride(plane)
                            + x * format.pixelStride(c)
                            + format.offsetOf(c);
                    most = Math.max(most, Math.abs((a[at] & 255) - (b[at] & 255)));
                }
            }
        }
        return most;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    322 | 242 | RGBA | I420 | 2
                    322 | 242 | RGBA | NV12 | 2
                    322 | 242 | I420 | RGBA | 2
                    322 | 242 | NV12 | RGBA | 2
                    321 | 241 | I420 | NV12 | 0
                    321 | 241 | NV12 | I420 | 0
                    321 | 241 | RGBA | I420 | 2
                    321 | 241 | NV21 | BGR | 2
                    64 | 720 | I420 | RGBA | 2
                    64 | 720 | RGBA | NV12 | 2
                    64 | 48 | I420,colorimetry=1:4:0:0 | RGBA | 2
                    64 | 48 | BGRx | YV12,colorimetry=bt709,chroma-site=cosited | 2
                    63 | 47 | RGB | ABGR | 0
                    63 | 47 | A420 | GBR | 2
                    63 | 47 | Y444 | Y42B | 2
                    63 | 47 | RGBA | GRAY8 | 2
                    63 | 47 | GRAY8 | AYUV | 2
                    """)
    void agreesWithVideoconvert(int width, int height, String from, String to, int tolerance) {
        String caps = "video/x-raw,width=" + width + ",height=" + height + ",framerate=30/1,format=";
        byte[] source = convert("videoconvert", smooth(width, height), caps + "RGBA", caps + from);
        byte[] expected = convert("videoconvert", source, caps + from, caps + to);
        byte[] actual = convert("glupload ! glcolorconvert ! gldownload", source, caps + from, caps + to);
        assertThat(actual).hasSameSizeAs(expected);
        assertThat(difference(actual, expected, caps + to)).isLessThanOrEqualTo(tolerance);
    }
}
