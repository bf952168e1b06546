package dev.millrace.ffmpeg.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.ffmpeg.internal.stream.KeyFrameRequest;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.testkit.Harness;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingTest {
    @TempDir
    Path folder;

    @Test
    void fastStartPutsTheIndexFirst() throws IOException {
        byte[] bytes = Files.readAllBytes(
                Clips.movie(folder.resolve("clip"), "openh264enc", "avenc_aac", "mp4mux faststart=true"));
        assertThat(Clips.indexOf(bytes, "moov")).isPositive().isLessThan(Clips.indexOf(bytes, "mdat"));
    }

    @Test
    void anMp4IsWholeEvenIfTheSinkCannotSeek() throws IOException {
        Path file = Files.write(
                folder.resolve("clip"),
                Clips.bytes(
                        Clips.attempt(Clips.VIDEO + " ! openh264enc ! mp4mux").pieces()));
        assertThat(Clips.read(file, "qtdemux ! avdec_h264")).hasSize(Clips.FRAMES);
    }

    @Test
    void aFragmentedMp4PlaysUpToEachPointWhereItWasWrittenOut() throws IOException {
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        List<byte[]> survivors = new ArrayList<>();
        try (Pipeline pipeline = Millrace.parse(
                Clips.VIDEO + " ! openh264enc ! mp4mux fragment-duration=400 ! appsink name=out sync=false")) {
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> {
                written.writeBytes(sample.buffer().toArray());
                if (sample.buffer().has(BufferFlag.SYNC_AFTER)) {
                    survivors.add(written.toByteArray());
                }
            });
        }
        List<Integer> frames = new ArrayList<>();
        for (byte[] survivor : survivors) {
            frames.add(Clips.read(Files.write(folder.resolve("clip"), survivor), "qtdemux ! avdec_h264")
                    .size());
        }
        assertThat(frames).containsExactly(10, 20, 30, 40, 50);
    }

    @ParameterizedTest
    @CsvSource({"mp4mux, qtdemux", "matroskamux, matroskademux"})
    void finishingCompletesTheFile(String muxer, String demuxer) throws InterruptedException {
        Path file = folder.resolve("clip");
        CountDownLatch some = new CountDownLatch(10);
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc ! video/x-raw,width=64,height=48 ! openh264enc name=e ! " + muxer
                        + " ! filesink location=?",
                file)) {
            pipeline.element("e").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    some.countDown();
                    return buffer;
                }
            });
            pipeline.play();
            some.await();
            assertThat(pipeline.finish(Duration.ofMinutes(1))).isTrue();
        }
        assertThat(Clips.read(file, demuxer)).hasSizeGreaterThanOrEqualTo(10);
    }

    @Test
    void transportStreamsComeInTheBuffersThatUdpNeeds() {
        List<Clips.Piece> pieces = Clips.collect(Clips.VIDEO + " ! openh264enc ! mpegtsmux alignment=7");
        assertThat(pieces.subList(0, pieces.size() - 1))
                .isNotEmpty()
                .allMatch(piece -> piece.bytes().size() == 7 * 188);
    }

    @Test
    void splitFilesStayWithinTheLimitAndLoseNothing() {
        Clips.run(
                Clips.VIDEO + " ! openh264enc gop-size=10 ! splitmuxsink name=s max-size-time=1000000000 location=?  "
                        + Clips.SOUND + " ! flacenc ! s.audio_0",
                folder.resolve("part%02d.mp4"));
        List<Path> parts = Stream.of("00", "01", "02")
                .map(number -> folder.resolve("part" + number + ".mp4"))
                .toList();
        assertThat(parts.stream()
                        .map(part -> Clips.read(part, "qtdemux ! avdec_h264").size()))
                .containsExactly(20, 20, 10);
        assertThat(Clips.bytes(parts.stream()
                        .flatMap(part -> Clips.read(part, "qtdemux ! flacdec").stream())
                        .toList()))
                .isEqualTo(Clips.bytes(Clips.collect(Clips.SOUND)));
    }

    @Test
    void splittingRefusesNamesThatWouldReplaceEachOther() {
        assertThatThrownBy(() -> Clips.run(
                        Clips.VIDEO + " ! openh264enc ! splitmuxsink max-size-time=1 location=?",
                        folder.resolve("same.mp4")))
                .hasMessageContaining("replace");
    }

    @Test
    void anEncoderMakesKeyFramesOnRequest() {
        try (Harness harness = Harness.parse("openh264enc")
                .input("video/x-raw,format=I420,width=64,height=48,framerate=25/1")
                .play()) {
            harness.outputPad().push(new KeyFrameRequest(2 * Clips.FRAME, 3 * Clips.FRAME).toEvent());
            for (int i = 0; i < 7; i++) {
                harness.push(Buffer.allocate(64 * 48 * 3 / 2).setPts(i * Clips.FRAME));
            }
            assertThat(harness.end().pullAll(sample -> !sample.buffer().has(BufferFlag.DELTA_UNIT)))
                    .containsExactly(true, false, true, false, false, true, false);
        }
    }
}
