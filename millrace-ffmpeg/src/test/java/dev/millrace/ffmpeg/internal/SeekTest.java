package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeekTest {
    private static final Duration FROM = Duration.ofSeconds(1);
    private static final Duration TO = Duration.ofMillis(1400);

    @TempDir
    Path folder;

    private static List<Clips.Piece> play(Pipeline pipeline, Seek seek) {
        assertThat(pipeline.seek(seek)).isTrue();
        List<Clips.Piece> pieces = new ArrayList<>();
        pipeline.element("out", AppSink.class).forEach(sample -> pieces.add(Clips.Piece.of(sample)));
        return pieces;
    }

    private static Pipeline open(Path file, String reader) {
        Pipeline pipeline = Millrace.parse("filesrc location=? ! " + reader + " ! appsink name=out sync=false", file);
        pipeline.play();
        assertThat(pipeline.awaitState(Duration.ofMinutes(1))).isTrue();
        return pipeline;
    }

    @ParameterizedTest
    @CsvSource({
        "openh264enc gop-size=10 ! mp4mux, qtdemux ! avdec_h264",
        "openh264enc gop-size=10 ! mp4mux, queue ! qtdemux ! h264parse ! avdec_h264",
        "openh264enc gop-size=10 ! mp4mux fragment-duration=400, qtdemux ! avdec_h264",
        "openh264enc gop-size=10 ! mpegtsmux, tsdemux ! avdec_h264",
        "openh264enc gop-size=10 ! flvmux, queue ! flvdemux ! avdec_h264",
        "vp8enc keyframe-max-dist=10 ! webmmux, queue ! matroskademux ! vp8dec",
    })
    void accurateSeeksCutAtTheFrameAndKeyUnitSeeksAtTheKeyFrame(String writer, String reader) {
        Path file = folder.resolve("clip");
        Clips.run(Clips.VIDEO + " ! " + writer + " ! filesink location=?", file);
        List<Clips.Piece> all = Clips.read(file, reader);
        try (Pipeline pipeline = open(file, reader)) {
            assertThat(play(pipeline, Seek.to(FROM).withStop(TO))).isEqualTo(all.subList(25, 35));
            assertThat(play(pipeline, Seek.to(FROM).with(SeekFlag.KEY_UNIT))).isEqualTo(all.subList(20, 50));
            assertThat(play(pipeline, Seek.to(Duration.ZERO))).isEqualTo(all);
            assertThat(play(pipeline, Seek.to(Duration.ofSeconds(9)))).isEmpty();
        }
    }

    @Test
    void framesThatAreReorderedAreAllThereUpToTheStop() {
        Path file = folder.resolve("clip");
        Clips.run(Clips.VIDEO + " ! avenc_mpeg4 max-bframes=2 ! mp4mux ! filesink location=?", file);
        List<Clips.Piece> all = Clips.read(file, "qtdemux ! avdec_mpeg4");
        try (Pipeline pipeline = open(file, "qtdemux ! avdec_mpeg4")) {
            for (int first = 20; first < 28; first++) {
                Duration from = Duration.ofNanos(first * Clips.FRAME);
                assertThat(play(pipeline, Seek.to(from).withStop(from.plusMillis(200))))
                        .isEqualTo(all.subList(first, first + 5));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "flacenc, flacparse ! flacdec",
        "flacenc, queue ! flacparse ! flacdec",
        "lamemp3enc ! xingmux, mpegaudioparse ! mpg123audiodec",
        "'avenc_aac ! audio/mpeg,stream-format=adts', aacparse ! avdec_aac",
        "avenc_aac ! mp4mux, qtdemux ! avdec_aac",
        "vorbisenc ! oggmux, oggdemux ! vorbisdec",
        "qtmux, qtdemux",
    })
    void soundIsCutAtTheSample(String writer, String reader) {
        Path file = folder.resolve("clip");
        Clips.run(Clips.SOUND + " ! " + writer + " ! filesink location=?", file);
        byte[] all = Clips.bytes(Clips.read(file, reader + " ! " + Clips.TO_S16));
        try (Pipeline pipeline = open(file, reader + " ! " + Clips.TO_S16)) {
            assertThat(pipeline.duration().orElseThrow().toMillis()).isCloseTo(2000, within(200L));
            byte[] cut = Clips.bytes(play(pipeline, Seek.to(FROM).withStop(TO)));
            assertThat(Clips.snr(Arrays.copyOfRange(all, 4 * 48_000, 4 * 67_200), cut))
                    .isGreaterThan(40);
            byte[] end = Clips.bytes(play(pipeline, Seek.to(Duration.ofMillis(1990))));
            assertThat(end.length).isEqualTo(all.length - 4 * 95_520);
        }
    }

    @Test
    void aSeekBeforePlayingRestartsTheFileThatIsWritten() {
        Path in = Clips.movie(folder.resolve("in"), "openh264enc gop-size=10", "avenc_aac", "mp4mux");
        Path out = folder.resolve("out");
        try (Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! qtdemux name=d  mp4mux name=m ! filesink location=?"
                        + "  d.video_0 ! queue ! avdec_h264 ! openh264enc ! m.  d.audio_0 ! queue ! avdec_aac ! avenc_aac ! m.",
                in,
                out)) {
            pipeline.pause();
            assertThat(pipeline.awaitState(Duration.ofMinutes(1))).isTrue();
            assertThat(pipeline.seek(Seek.to(FROM).withStop(TO))).isTrue();
            pipeline.run();
        }
        assertThat(Clips.read(out, "qtdemux ! avdec_h264")).hasSize(10);
        assertThat(Clips.bytes(Clips.read(out, "qtdemux ! avdec_aac ! " + Clips.TO_S16)).length / 4)
                .isEqualTo(19_200);
    }
}
