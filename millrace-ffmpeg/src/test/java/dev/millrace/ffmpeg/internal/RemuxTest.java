package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.millrace.Millrace;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RemuxTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "mp4mux, qtdemux, mpegtsmux, tsdemux",
        "mpegtsmux, tsdemux, mp4mux, qtdemux",
        "mpegtsmux, tsdemux, matroskamux, matroskademux",
        "matroskamux, matroskademux, flvmux, flvdemux",
        "flvmux, flvdemux, qtmux, qtdemux",
    })
    void picturesAreUntouchedAndSoundStaysInStep(String firstMuxer, String firstDemuxer, String muxer, String demuxer) {
        Path in = Clips.movie(folder.resolve("in"), "openh264enc gop-size=10", "avenc_aac", firstMuxer);
        Path out = folder.resolve("out");
        Clips.run(
                "filesrc location=? ! " + firstDemuxer + " name=d  " + muxer
                        + " name=m ! filesink location=?  d. ! queue ! h264parse ! m.  d. ! queue ! aacparse ! m.",
                in,
                out);
        List<Clips.Piece> before = Clips.read(in, firstDemuxer + " ! avdec_h264");
        List<Clips.Piece> after = Clips.read(out, demuxer + " ! avdec_h264");
        assertThat(after).hasSize(Clips.FRAMES);
        assertThat(Clips.bytes(after)).isEqualTo(Clips.bytes(before));
        assertThat(soundEnd(out, demuxer) - after.getFirst().time())
                .isCloseTo(2 * ClockTime.SECOND, within(Clips.FRAME / 4));
    }

    private static long soundEnd(Path file, String demuxer) {
        List<Clips.Piece> sound = Clips.read(file, demuxer + " ! avdec_aac ! " + Clips.TO_S16);
        return sound.getFirst().time() + Packets.nanos(Clips.bytes(sound).length / 4, Clips.RATE);
    }

    @Test
    void parameterSetsRepeatOnRequest() {
        Path file = Clips.movie(folder.resolve("in"), "openh264enc gop-size=10", "avenc_aac", "mp4mux");
        for (int interval : new int[] {0, -1}) {
            List<Clips.Piece> packets = Clips.read(file, "qtdemux ! h264parse config-interval=" + interval);
            assertThat(packets.stream().filter(packet -> (packet.bytes().toArray()[4] & 0x1f) == 7))
                    .hasSize(interval == 0 ? 0 : 5);
        }
    }

    @Test
    void rawAacBecomesAdtsAndBack() {
        Path file = folder.resolve("sound");
        Clips.run(Clips.SOUND + " ! avenc_aac ! aacparse ! audio/mpeg,stream-format=adts ! filesink location=?", file);
        List<Clips.Piece> raw = Clips.read(file, "aacparse ! audio/mpeg,stream-format=raw");
        assertThat(raw.getFirst().caps().has("codec_data")).isTrue();
        assertThat(Clips.bytes(raw)).isEqualTo(Clips.bytes(Clips.collect(Clips.SOUND + " ! avenc_aac")));
    }

    @ParameterizedTest
    @CsvSource({
        "avenc_aac ! mp4mux, qtdemux, true",
        "opusenc ! webmmux, matroskademux, false",
        "vorbisenc ! oggmux, oggdemux, false",
        "lamemp3enc ! id3v2mux, id3demux, true",
        "flacenc, flacparse, true",
    })
    void tagsSurviveAndACoverIsNoStream(String writer, String reader, boolean holdsCover) {
        Bytes cover = Clips.collect("videotestsrc num-buffers=1 ! video/x-raw,width=32,height=32 ! jpegenc")
                .getFirst()
                .bytes();
        Structure tags =
                Tags.NONE.with("title", "Grüße \"ü\" 日本").with("artist", "A").with("track-number", Tags.unsigned(3));
        Path file = folder.resolve("tagged");
        try (Pipeline pipeline =
                Millrace.parse(Clips.SOUND + " ! identity name=tagger ! " + writer + " ! filesink location=?", file)) {
            Clips.tag(pipeline, "tagger", tags.with("image", cover), true);
            pipeline.run();
        }
        Clips.Outcome outcome = Clips.attempt("filesrc location=? ! " + reader, file);
        assertThat(outcome.tags().fields()).containsAllEntriesOf(tags.fields());
        assertThat(outcome.tags().get("image")).isEqualTo(holdsCover ? Optional.of(cover) : Optional.empty());
        assertThat(outcome.pieces().getFirst().caps().name()).startsWith("audio/");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rotate-90",
                "rotate-180",
                "rotate-270",
                "flip-rotate-0",
                "flip-rotate-90",
                "flip-rotate-180",
                "flip-rotate-270"
            })
    void orientationSurvivesARemux(String orientation) {
        Path in = folder.resolve("in");
        Path out = folder.resolve("out");
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc num-buffers=2 name=tagger ! openh264enc ! mp4mux ! filesink location=?", in)) {
            Clips.tag(pipeline, "tagger", Tags.NONE.with("image-orientation", orientation), false);
            pipeline.run();
        }
        Clips.run("filesrc location=? ! qtdemux ! qtmux ! filesink location=?", in, out);
        assertThat(Clips.attempt("filesrc location=? ! qtdemux ! avdec_h264", out)
                        .tags()
                        .getString("image-orientation"))
                .contains(orientation);
    }

    @ParameterizedTest
    @CsvSource({
        "2, flip-rotate-0",
        "3, rotate-180",
        "4, flip-rotate-180",
        "5, flip-rotate-270",
        "6, rotate-90",
        "7, flip-rotate-90",
        "8, rotate-270"
    })
    void parserAndDecoderAgreeOnExifOrientation(int value, String orientation) throws IOException {
        byte[] jpeg =
                Clips.bytes(Clips.collect("videotestsrc num-buffers=1 ! video/x-raw,width=32,height=16 ! jpegenc"));
        byte[] exif = HexFormat.of()
                .parseHex("ffe10022457869660000" + "4d4d002a00000008" + "0001" + "011200030000000100" + "0" + value
                        + "0000" + "00000000");
        Path file = Files.write(
                folder.resolve("photo"),
                ByteBuffer.allocate(jpeg.length + exif.length)
                        .put(jpeg, 0, 2)
                        .put(exif)
                        .put(jpeg, 2, jpeg.length - 2)
                        .array());
        for (String reader : List.of("jpegparse", "jpegdec")) {
            assertThat(Clips.attempt("filesrc location=? ! " + reader, file)
                            .tags()
                            .getString("image-orientation"))
                    .as(reader)
                    .contains(orientation);
        }
    }

    @ParameterizedTest
    @CsvSource({"mp4mux, qtdemux", "matroskamux, matroskademux", "mpegtsmux, tsdemux"})
    void resolutionMayChangeInMidStream(String muxer, String demuxer) throws IOException {
        String source = "videotestsrc num-buffers=5 ! video/x-raw,framerate=25/1,%s ! openh264enc";
        Path in = Files.write(
                folder.resolve("in"), Clips.bytes(Clips.collect(source.replace("%s", "width=64,height=48"))));
        Files.write(
                in, Clips.bytes(Clips.collect(source.replace("%s", "width=96,height=80"))), StandardOpenOption.APPEND);
        Path out = folder.resolve("out");
        Clips.run("filesrc location=? ! h264parse ! " + muxer + " ! filesink location=?", in, out);
        assertThat(Clips.read(out, demuxer + " ! avdec_h264").stream()
                        .map(frame -> frame.caps().getInt("width").orElseThrow()))
                .containsExactly(64, 64, 64, 64, 64, 96, 96, 96, 96, 96);
    }

    @Test
    void aVariableFrameRateKeepsItsTimes() {
        Path file = folder.resolve("clip");
        try (Pipeline pipeline = Millrace.parse(
                Clips.VIDEO + " ! identity name=warp ! openh264enc ! mp4mux ! filesink location=?", file)) {
            pipeline.element("warp").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    long index = buffer.pts() / Clips.FRAME;
                    return buffer.makeWritable()
                            .setPts(index * index * ClockTime.MILLISECOND)
                            .setDuration(ClockTime.NONE);
                }
            });
            pipeline.run();
        }
        assertThat(Clips.read(file, "qtdemux ! avdec_h264").stream().map(Clips.Piece::time))
                .containsExactlyElementsOf(LongStream.range(0, Clips.FRAMES)
                        .map(i -> i * i * ClockTime.MILLISECOND)
                        .boxed()
                        .toList());
    }

    @Test
    void soundThatStartsLateDoesNotStallTwoSinks() {
        Path file = folder.resolve("clip");
        Clips.run(
                Clips.VIDEO
                        + " ! openh264enc ! matroskamux name=m ! filesink location=?  audiotestsrc num-buffers=5 timestamp-offset=1800000000 ! avenc_aac ! m.",
                file);
        assertThat(
                        Clips.read(
                                file,
                                "matroskademux name=d  d.audio_0 ! queue ! avdec_aac ! fakesink  d.video_0 ! queue ! avdec_h264"))
                .hasSize(Clips.FRAMES);
    }

    @Test
    void soundThatStartsLateKeepsItsPlaceThroughATranscode() {
        Path in = folder.resolve("in");
        Path out = folder.resolve("out");
        Clips.run(
                Clips.VIDEO
                        + " ! openh264enc ! matroskamux name=m ! filesink location=?  audiotestsrc num-buffers=5 timestamp-offset=1800000000 ! avenc_aac ! m.",
                in);
        Clips.run(
                "filesrc location=? ! matroskademux name=d  matroskamux name=m ! filesink location=?  d.video_0 ! queue ! m.  d.audio_0 ! queue ! avdec_aac ! audioconvert ! flacenc ! m.",
                in,
                out);
        assertThat(Clips.read(out, "matroskademux ! flacdec").getFirst().time())
                .isCloseTo(1_800_000_000, within(2 * ClockTime.MILLISECOND));
    }

    @Test
    void anEncoderThatLooksFarAheadDoesNotStallTheOtherStream() {
        Path in = Clips.movie(folder.resolve("in"), "openh264enc", "avenc_aac", "mp4mux");
        Path out = folder.resolve("out");
        Clips.run(
                "filesrc location=? ! qtdemux name=d  webmmux name=m ! filesink location=?  d.video_0 ! avdec_h264 ! vp9enc lag-in-frames=25 ! m.  d.audio_0 ! avdec_aac ! opusenc ! m.",
                in,
                out);
        assertThat(Clips.read(out, "matroskademux ! vp9dec")).hasSize(Clips.FRAMES);
    }
}
