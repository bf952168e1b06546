package dev.millrace.video;

import static dev.millrace.video.VideoFormat.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import org.junit.jupiter.api.Test;

class VideoInfoTest {
    private static void checkLayout(VideoFormat format, long size, long[] offsets, int... strides) {
        VideoInfo info = VideoInfo.of(format, 33, 17);
        assertThat(info.layout()).as("%s", format).isEqualTo(VideoMeta.of(offsets, strides));
        assertThat(info.size()).as("%s", format).isEqualTo(size);
    }

    @Test
    void layoutsAreThoseOfGStreamer() {
        checkLayout(I420, 1008, new long[] {0, 648, 828}, 36, 20, 20);
        checkLayout(NV12, 972, new long[] {0, 648}, 36, 36);
        checkLayout(Y42B, 1292, new long[] {0, 612, 952}, 36, 20, 20);
        checkLayout(Y444, 1836, new long[] {0, 612, 1224}, 36, 36, 36);
        checkLayout(YUY2, 1156, new long[] {0}, 68);
        checkLayout(RGB, 1700, new long[] {0}, 100);
        checkLayout(GRAY16_LE, 1156, new long[] {0}, 68);
        checkLayout(I420_10LE, 1872, new long[] {0, 1224, 1548}, 68, 36, 36);
        checkLayout(P010_10LE, 1836, new long[] {0, 1224}, 68, 68);
    }

    @Test
    void tilesAreWhole() {
        checkLayout(NV12_16L32S, 3 * (512 + 256), new long[] {0, 3 * 512}, 48, 48);
        checkLayout(MT2110T, 3 * (640 + 320), new long[] {0, 3 * 640}, 60, 60);
    }

    @Test
    void capsRoundTripAndDefaultBySize() {
        for (VideoFormat format : values()) {
            VideoInfo info = VideoInfo.of(format, 20, 10)
                    .withFrameRate(new Fraction(30000, 1001))
                    .withPixelAspectRatio(new Fraction(4, 3));
            assertThat(VideoInfo.fromCaps(Caps.parse(info.toCaps().toString()))).isEqualTo(info);
            assertThat(info.toCaps().isSubsetOf(VideoInfo.templateCaps())).isTrue();
        }
        VideoInfo hd =
                VideoInfo.fromCaps(Caps.parse("video/x-raw,format=I420,width=640,height=578,colorimetry=1:0:0:0"));
        assertThat(hd.colorimetry()).hasToString("1:3:0:0");
        assertThat(hd.chromaSite()).isEqualTo(ChromaSite.MPEG2);
        assertThat(VideoInfo.of(I420, 640, 576).colorimetry())
                .isEqualTo(Colorimetry.parse("2:4:16:4"))
                .hasToString("bt601");
    }

    @Test
    void nonsenseIsRefusedWithItsCause() {
        assertThatThrownBy(() -> VideoInfo.of(I420, 2_000_000, 2_000_000)).hasMessageContaining("from 1 to 32767");
        assertThatThrownBy(() -> VideoInfo.of(RGBA, 32767, 32767)).hasMessageContaining("the limit is 2 GiB");
        assertThatThrownBy(() -> VideoInfo.fromCaps(Caps.parse("video/x-raw,format=I420")))
                .hasMessageContaining("a width and a height");
        assertThatThrownBy(() -> VideoInfo.fromCaps(Caps.parse("video/x-raw,format=i42,width=1,height=1")))
                .hasMessageContaining("'i42' is unknown");
        assertThatThrownBy(() -> Colorimetry.parse("1:9:0:0")).hasMessageContaining("bt709");
    }
}
