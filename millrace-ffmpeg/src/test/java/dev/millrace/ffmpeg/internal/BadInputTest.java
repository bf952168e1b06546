package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Bytes;
import dev.millrace.event.Event;
import dev.millrace.event.ProtectionEvent;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    @TempDir
    Path folder;

    private Path write(String writer) {
        Path file = folder.resolve("my clip");
        Clips.run(
                (writer.contains("264") || writer.contains("vp8") || writer.contains("snapshot")
                                ? Clips.VIDEO + " ! videoconvert"
                                : Clips.SOUND)
                        + " ! " + writer + " ! filesink location=?",
                file);
        return file;
    }

    private static Path cut(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return Files.write(file, Arrays.copyOf(bytes, bytes.length * 3 / 4));
    }

    @ParameterizedTest
    @CsvSource({
        "openh264enc ! mp4mux faststart=true, qtdemux ! avdec_h264",
        "openh264enc ! mp4mux faststart=true, queue ! qtdemux ! avdec_h264",
        "openh264enc ! matroskamux, matroskademux ! avdec_h264",
        "openh264enc ! avimux, avidemux ! avdec_h264",
        "opusenc ! oggmux, oggdemux ! opusdec",
        "flacenc, flacparse ! flacdec",
        "lamemp3enc target=bitrate cbr=true ! xingmux, mpegaudioparse ! avdec_mp3",
    })
    void aTruncatedFileIsAnErrorAfterItsData(String writer, String reader) throws IOException {
        Path out = folder.resolve("out");
        Path file = cut(write(writer));
        assertThatThrownBy(
                        () -> Clips.run("filesrc location=? ! " + reader + " ! queue ! filesink location=?", file, out))
                .hasMessageContaining("my clip")
                .hasMessageContaining("truncated");
        assertThat(Files.size(out)).isGreaterThan(100_000);
    }

    @ParameterizedTest
    @CsvSource({
        "jpegenc snapshot=true, jpegdec",
        "pngenc snapshot=true, pngparse ! pngdec",
        "openh264enc ! mp4mux, qtdemux"
    })
    void aPictureOrIndexThatIsCutIsAnError(String writer, String reader) throws IOException {
        assertThat(Clips.attempt("filesrc location=? ! " + reader, cut(write(writer)))
                        .failure())
                .contains("my clip", "truncated");
    }

    @ParameterizedTest
    @CsvSource({"openh264enc ! mpegtsmux, tsdemux", "'avenc_aac ! audio/mpeg,stream-format=adts', aacparse"})
    void aCaptureThatStopsInAPacketIsAWarning(String writer, String reader) throws IOException {
        Path file = write(writer);
        byte[] bytes = Files.readAllBytes(file);
        Clips.Outcome outcome = Clips.attempt(
                "filesrc location=? ! " + reader, Files.write(file, Arrays.copyOf(bytes, bytes.length - 3)));
        assertThat(outcome.failure()).isEmpty();
        assertThat(outcome.warnings()).anyMatch(text -> text.contains("truncated"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"qtdemux", "matroskademux", "oggdemux", "tsdemux", "flacparse", "h264parse", "jpegdec", "pngdec"
            })
    void emptyAndForeignInputIsRefusedByName(String reader) throws IOException {
        Path file = Files.createFile(folder.resolve("my clip"));
        assertThat(Clips.attempt("filesrc location=? ! " + reader, file).failure())
                .contains("my clip", "empty");
        Files.writeString(file, "These are no media. ".repeat(500));
        assertThat(Clips.attempt("filesrc location=? ! " + reader, file).failure())
                .contains("my clip");
    }

    @Test
    void aFragmentWhoseHeaderIsCutCostsOnlyItself() throws IOException {
        Path file = write("openh264enc ! mp4mux fragment-duration=400");
        byte[] bytes = Files.readAllBytes(file);
        Files.write(
                file, Arrays.copyOf(bytes, new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("trun") + 20));
        Path out = folder.resolve("out");
        assertThatThrownBy(
                        () -> Clips.run("filesrc location=? ! qtdemux ! matroskamux ! filesink location=?", file, out))
                .hasMessageContaining("truncated");
        assertThat(Clips.read(out, "matroskademux")).hasSize(40);
    }

    @Test
    void damageIsAWarningAndDecodingGoesOn() throws IOException {
        Path file = write("openh264enc gop-size=10 ! mp4mux");
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, bytes.length / 3, bytes.length / 3 + 300, (byte) 0x55);
        Clips.Outcome outcome = Clips.attempt("filesrc location=? ! qtdemux ! avdec_h264", Files.write(file, bytes));
        assertThat(outcome.failure()).isEmpty();
        assertThat(outcome.warnings()).anyMatch(text -> text.contains("my clip") && text.contains("damaged"));
        assertThat(outcome.pieces().getLast().time()).isEqualTo((Clips.FRAMES - 1) * Clips.FRAME);
    }

    @ParameterizedTest
    @CsvSource({"mp4mux, qtdemux", "matroskamux, matroskademux", "mpegtsmux, tsdemux", "flvmux, flvdemux"})
    void randomDamageEndsWithoutAnInternalError(String muxer, String demuxer) throws IOException {
        byte[] whole = Files.readAllBytes(Clips.movie(folder.resolve("in"), "openh264enc", "avenc_aac", muxer));
        Random random = new Random(muxer.length());
        for (int round = 0; round < 10; round++) {
            byte[] bytes = whole.clone();
            for (int i = 0; i < 30; i++) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            Path file = Files.write(folder.resolve("damaged"), bytes);
            assertThat(Clips.attempt("filesrc location=? ! " + demuxer + " ! h264parse ! avdec_h264", file)
                            .failure())
                    .doesNotContain("Exception");
        }
    }

    @Test
    void aStreamThatCannotSeekIsReadUnlessItsIndexIsAtTheEnd() throws IOException {
        try (Harness harness =
                Harness.parse("qtdemux ! avdec_h264").input("video/quicktime").play()) {
            harness.push(Buffer.copyOf(Files.readAllBytes(write("openh264enc ! mp4mux faststart=true"))));
            assertThat(harness.end().pullAll(Clips.Piece::of)).hasSize(Clips.FRAMES);
        }
        try (Harness harness =
                Harness.parse("qtdemux ! avdec_h264").input("video/quicktime").play()) {
            harness.push(Buffer.copyOf(Files.readAllBytes(write("openh264enc ! mp4mux"))));
            assertThatThrownBy(() -> harness.pipeline().awaitEnd(Duration.ofMinutes(1)))
                    .hasMessageContaining("index is at its end")
                    .hasMessageContaining("faststart");
        }
    }

    @Test
    void aPsshBoxGivesAProtectionEventAndEncryptionAnError() throws IOException {
        byte[] bytes = Files.readAllBytes(write("openh264enc ! mp4mux"));
        UUID system = new UUID(0x1077efecc0b24d02L, 0xace33c1e52e2fb4bL);
        byte[] box = ByteBuffer.allocate(32)
                .putInt(32)
                .put("pssh".getBytes(StandardCharsets.US_ASCII))
                .putInt(0)
                .putLong(system.getMostSignificantBits())
                .putLong(system.getLeastSignificantBits())
                .array();
        int moov = Clips.indexOf(bytes, "moov") - 4;
        ByteBuffer changed =
                ByteBuffer.allocate(bytes.length + box.length).put(bytes).put(box);
        changed.putInt(moov, changed.getInt(moov) + box.length);
        changed.put(Clips.indexOf(bytes, "stsd") + 16, "encv".getBytes(StandardCharsets.US_ASCII));
        List<Event> events = new CopyOnWriteArrayList<>();
        try (Pipeline pipeline = Millrace.parse(
                "filesrc location=? ! qtdemux ! fakesink name=out",
                Files.write(folder.resolve("drm"), changed.array()))) {
            pipeline.element("out").sinkPads().getFirst().addProbe(new Probe() {
                @Override
                public Event onEvent(Event event) {
                    events.add(event);
                    return event;
                }
            });
            assertThatThrownBy(pipeline::run).hasMessageContaining("drm").hasMessageContaining("encrypted");
        }
        assertThat(events)
                .filteredOn(ProtectionEvent.class::isInstance)
                .singleElement()
                .satisfies(event -> {
                    assertThat(((ProtectionEvent) event).system()).isEqualTo(system);
                    assertThat(((ProtectionEvent) event).data()).isEqualTo(Bytes.of(box));
                });
    }
}
