package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.ffmpeg.internal.encode.EncoderKind;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import dev.millrace.video.Colorimetry;
import dev.millrace.video.VideoInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "openh264enc ! h264parse ! mp4mux, qtdemux ! h264parse ! avdec_h264, 38",
        "openh264enc complexity=high ! mpegtsmux, tsdemux ! openh264dec, 38",
        "openh264enc ! flvmux, flvdemux ! avdec_h264, 38",
        "openh264enc, h264parse ! avdec_h264, 38",
        "openh264enc complexity=high, h264parse ! avdec_h264, 38",
        "vp8enc ! webmmux, matroskademux ! vp8dec, 38",
        "vp9enc ! mp4mux faststart=true, qtdemux ! vp9dec, 38",
        "av1enc ! matroskamux, matroskademux ! av1dec, 38",
        "avenc_mpeg4 max-bframes=2 ! mp4mux, qtdemux ! avdec_mpeg4, 38",
        "avenc_mpeg2video max-bframes=2 ! mpegtsmux, tsdemux ! avdec_mpeg2video, 38",
        "avenc_ffv1 ! avimux, avidemux ! avdec_ffv1, 1000",
        "matroskamux, matroskademux, 1000",
    })
    void everyFrameComesBackInOrderAndOnTime(String writer, String reader, double leastPsnr) {
        Path file = folder.resolve("clip");
        Clips.run(Clips.VIDEO + " ! " + writer + " ! filesink location=?", file);
        List<Clips.Piece> frames = Clips.read(file, reader + " ! " + Clips.TO_I420);
        assertThat(frames.stream().map(Clips.Piece::time))
                .containsExactlyElementsOf(LongStream.range(0, Clips.FRAMES)
                        .map(i -> i * Clips.FRAME)
                        .boxed()
                        .toList());
        assertThat(Clips.psnr(Clips.bytes(Clips.collect(Clips.VIDEO)), Clips.bytes(frames)))
                .isGreaterThan(leastPsnr);
    }

    @ParameterizedTest
    @CsvSource({
        "avenc_aac ! mp4mux, qtdemux ! avdec_aac, 25",
        "avenc_aac ! matroskamux, matroskademux ! aacparse ! avdec_aac, 25",
        "opusenc ! oggmux, oggdemux ! opusdec, 20",
        "opusenc ! webmmux, matroskademux ! opusparse ! opusdec, 20",
        "opusenc ! mp4mux, qtdemux ! opusdec, 20",
        "lamemp3enc ! id3v2mux, id3demux ! mpegaudioparse ! mpg123audiodec, 25",
        "lamemp3enc ! xingmux, queue ! mpegaudioparse ! avdec_mp3, 25",
        "vorbisenc ! oggmux, oggdemux ! vorbisdec, 20",
        "flacenc, flacparse ! flacdec, 1000",
        "flacenc ! oggmux, oggdemux ! flacparse ! flacdec, 1000",
        "avenc_alac ! qtmux, qtdemux ! avdec_alac, 1000",
        "avenc_ac3 ! mp4mux, qtdemux ! ac3parse ! avdec_ac3, 25",
        "mulawenc ! matroskamux, matroskademux ! mulawdec, 30",
        "qtmux, qtdemux, 1000",
    })
    void soundComesBackAtItsExactLengthAndPlace(String writer, String reader, double leastSnr) {
        Path file = folder.resolve("clip");
        Clips.run(Clips.SOUND + " ! " + writer + " ! filesink location=?", file);
        List<Clips.Piece> sound = Clips.read(file, reader + " ! " + Clips.TO_S16);
        assertThat(sound.getFirst().time()).isZero();
        assertThat(Clips.bytes(sound).length / 4).isEqualTo(Clips.SAMPLES);
        assertThat(Clips.snr(Clips.bytes(Clips.collect(Clips.SOUND)), Clips.bytes(sound)))
                .isGreaterThan(leastSnr);
    }

    @Test
    void anEncoderFeedsADecoderWithoutPadding() {
        assertThat(Clips.bytes(Clips.collect(Clips.SOUND + " ! avenc_aac ! avdec_aac ! " + Clips.TO_S16)).length / 4)
                .isEqualTo(Clips.SAMPLES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"RGB", "RGBA", "GRAY8", "GRAY16_LE"})
    void pngIsLosslessAtAnOddSize(String format) {
        String source = "videotestsrc num-buffers=%d ! video/x-raw,width=36,height=17,format=" + format;
        Path file = folder.resolve("still");
        Clips.run(source.replace("%d", "5") + " ! pngenc snapshot=true ! filesink location=?", file);
        assertThat(Clips.bytes(Clips.read(file, "pngdec")))
                .isEqualTo(Clips.bytes(Clips.collect(source.replace("%d", "1"))));
    }

    @Test
    void jpegKeepsTheColoursOfLimitedRangeVideo() {
        String source =
                "videotestsrc num-buffers=1 pattern=red ! video/x-raw,format=I420,width=64,height=48,colorimetry=bt709";
        String toRgb = " ! videoconvert ! video/x-raw,format=RGB";
        assertThat(Clips.psnr(
                        Clips.bytes(Clips.collect(source + toRgb)),
                        Clips.bytes(Clips.collect(source + " ! jpegenc ! jpegdec" + toRgb))))
                .isGreaterThan(38);
    }

    @Test
    void colourRangeMatrixAndAspectSurvive() {
        Path file = folder.resolve("clip");
        Clips.run(
                "videotestsrc num-buffers=2 ! video/x-raw,width=96,height=48,colorimetry=1:3:5:1,pixel-aspect-ratio=4/3 ! vp9enc ! webmmux ! filesink location=?",
                file);
        VideoInfo info = VideoInfo.fromCaps(
                Caps.of(Clips.read(file, "matroskademux ! vp9dec").getFirst().caps()));
        assertThat(info.colorimetry()).isEqualTo(Colorimetry.BT709.withRange(Colorimetry.Range.FULL));
        assertThat(info.pixelAspectRatio()).isEqualTo(new Fraction(4, 3));
    }

    @Test
    void h264CropsAnOddSizeAndSaysSo() {
        Clips.Outcome outcome =
                Clips.attempt("videotestsrc num-buffers=2 ! video/x-raw,width=65,height=49 ! openh264enc ! avdec_h264");
        assertThat(outcome.warnings()).singleElement().asString().contains("65x49", "64x48");
        assertThat(outcome.pieces()).hasSize(2);
    }

    @Test
    void theGplEncodersSayWhatToUseInstead() {
        assertThatThrownBy(() -> Registry.getDefault().create("x264enc"))
                .hasMessageContaining("GPL")
                .hasMessageContaining("openh264enc");
    }

    @Test
    void anyDecoderOfFfmpegIsFoundByName() {
        assertThat(Registry.getDefault().factory("avdec_wmv2").canTake(Caps.parse("video/x-ffmpeg,codec=wmv2")))
                .isTrue();
        assertThat(Registry.getDefault().find("avdec_nothing")).isEmpty();
    }

    /** Options that FFmpeg lacks are found only when they are set. */
    @Test
    void everyEncoderOpensWithEachPropertyChanged() {
        for (EncoderKind kind : EncoderKind.values()) {
            for (Property<?> property :
                    kind.needsGpl() ? List.<Property<?>>of() : kind.create().properties()) {
                Object other = property.defaultValue() instanceof Boolean on
                        ? (Object) !on
                        : property.defaultValue() instanceof Integer number
                                        && !property.name().contains("bitrate")
                                ? (Object) (property.max().orElseThrow().equals(number) ? number - 1 : number + 1)
                                : property.choices().values().stream()
                                        .filter(value -> !value.equals(property.defaultValue()))
                                        .findFirst()
                                        .orElse(null);
                if (other != null && !property.name().equals("slices")) {
                    String source = kind.codec().kind().isVisual()
                            ? "videotestsrc num-buffers=1 ! video/x-raw,width=128,height=128"
                            : "audiotestsrc num-buffers=1";
                    String line =
                            source + " ! " + kind.element() + " " + property.name() + "=" + format(property, other);
                    assertThat(Clips.attempt(line).failure()).as(line).isEmpty();
                }
            }
        }
    }

    private static <T> String format(Property<T> property, Object value) {
        return property.format(property.type().cast(value));
    }
}
