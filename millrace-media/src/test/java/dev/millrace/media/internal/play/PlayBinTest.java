package dev.millrace.media.internal.play;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.message.BufferingMessage;
import dev.millrace.message.Message;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.State;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.ClockTime;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlayBinTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @TempDir
    Path folder;

    /** A second of video, and of two sound tracks that differ in their rates. */
    private Path programme() {
        Path file = folder.resolve("programme.mkv");
        try (Pipeline writer = Millrace.parse("""
                matroskamux name=m ! filesink location=?
                videotestsrc num-buffers=10 ! video/x-raw,format=I420,width=32,height=24,framerate=10/1 ! vp8enc ! m.
                audiotestsrc num-buffers=10 samplesperbuffer=800 ! audio/x-raw,format=S16LE,rate=8000,channels=1 ! flacenc ! m.
                audiotestsrc num-buffers=10 samplesperbuffer=1600 ! audio/x-raw,format=S16LE,rate=16000,channels=1 ! flacenc ! m.
                """, file)) {
            writer.run();
        }
        return file;
    }

    /** Keeps what it is given, and does not wait for the clock. */
    private static final class Recorder extends Sink {
        final List<byte[]> buffers = new CopyOnWriteArrayList<>();

        Recorder(String caps) {
            super(Caps.parse(caps));
            set("sync", false);
        }

        @Override
        protected FlowResult render(Buffer buffer) {
            buffers.add(buffer.toArray());
            return FlowResult.OK;
        }

        int bytes() {
            return buffers.stream().mapToInt(bytes -> bytes.length).sum();
        }
    }

    private final Recorder video = new Recorder("video/x-raw,format=RGBA");
    private final Recorder audio = new Recorder("audio/x-raw,format=S16LE");

    private Pipeline playbin(String properties) {
        return Millrace.parse(
                "playbin name=p video-sink=? audio-sink=? uri=? " + properties,
                video,
                audio,
                programme().toUri());
    }

    @Test
    void itPlaysTheFirstStreamOfEachKindAndCanPlayAgain() {
        try (Pipeline pipeline = playbin("")) {
            pipeline.run();
            assertThat(video.buffers).hasSize(10).allMatch(frame -> frame.length == 32 * 24 * 4);
            assertThat(audio.bytes()).isEqualTo(16_000);
            assertThat(List.of(
                            pipeline.element("p").get("n-video"),
                            pipeline.element("p").get("n-audio")))
                    .containsExactly(1, 2);
            assertThatThrownBy(() -> pipeline.element("p").set("current-audio", 1))
                    .hasMessageContaining("READY");

            pipeline.setState(State.READY);
            pipeline.element("p").set("current-audio", 1);
            pipeline.run();
            assertThat(video.buffers).hasSize(20);
            assertThat(audio.bytes()).isEqualTo(16_000 + 32_000);
        }
    }

    @Test
    void flagsFiltersAndVolumeApply() {
        try (Pipeline pipeline =
                playbin("flags=audio+soft-volume mute=true audio-filter=\"capsfilter caps=audio/x-raw,channels=2\"")) {
            pipeline.run();
            assertThat(video.buffers).isEmpty();
            assertThat(audio.bytes()).isEqualTo(32_000);
            assertThat(audio.buffers).allSatisfy(bytes -> assertThat(bytes).containsOnly(0));
        }
    }

    @Test
    void theOffsetDelaysOneOfTheSinks() {
        try (Pipeline pipeline = playbin("av-offset=-5")) {
            pipeline.run();
            assertThat(List.of(video.get("ts-offset"), audio.get("ts-offset"))).containsExactly(0L, 5L);
            pipeline.element("p").set("av-offset", 7);
            assertThat(List.of(video.get("ts-offset"), audio.get("ts-offset"))).containsExactly(7L, 0L);
        }
    }

    @Test
    void aFileSeeksAndWithNoDesktopModulePlaysInRealTime() {
        Path file = folder.resolve("a tone.wav");
        try (Pipeline writer = Millrace.parse(
                "audiotestsrc num-buffers=10 samplesperbuffer=8000 ! audio/x-raw,rate=8000 ! wavenc ! filesink location=?",
                file)) {
            writer.run();
        }
        TestClock clock = new TestClock();
        try (Pipeline pipeline = Millrace.parse("playbin uri=?", file.toUri())) {
            pipeline.useClock(clock);
            pipeline.pause();
            assertThat(pipeline.awaitState(PATIENCE)).isTrue();
            assertThat(pipeline.bus()
                            .poll(WarningMessage.class, PATIENCE)
                            .orElseThrow()
                            .text())
                    .contains("millrace-desktop");
            assertThat(pipeline.duration()).contains(Duration.ofSeconds(10));
            assertThat(pipeline.seek(Duration.ofSeconds(9))).isTrue();
            assertThat(pipeline.awaitState(PATIENCE)).isTrue();
            assertThat(pipeline.position()).contains(Duration.ofSeconds(9));
            pipeline.play();
            while (clock.time() < ClockTime.SECOND) {
                assertThat(pipeline.awaitEnd(Duration.ZERO)).isFalse();
                clock.crank();
            }
            assertThat(pipeline.awaitEnd(PATIENCE)).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    flags=0 | p: there is nothing to play: the media has 1 video and 2 audio streams
                    current-audio=2 | p: current-audio is 2, but the audio streams are numbered from 0 to 1
                    flags=vidoe | "vidoe" is not a flag
                    flags=0x2003 | "0x2003" is not a flag
                    flags=audio+vis | leave out the flag vis
                    flags=0x83 | replace the flag download
                    video-filter=nosuchfilter | there is no element "nosuchfilter"
                    video-filter=fakesrc | an element that has an input
                    video-filter=audioconvert | p: cannot play the video
                    uri=file:///no/such/film.mp4 | /no/such/film.mp4
                    """)
    void mistakesAreExplained(String properties, String explanation) {
        assertThatThrownBy(() -> {
                    try (Pipeline pipeline = playbin(properties)) {
                        pipeline.run();
                    }
                })
                .hasMessageContaining(explanation);
    }

    @Test
    void itNeedsAnAddress() {
        try (Pipeline pipeline = Millrace.parse("playbin")) {
            assertThatThrownBy(pipeline::run).hasMessageContaining("nothing to play; set uri");
        }
    }

    @Test
    void theFakeSinksPickTheirKindOfStream() {
        assertThatThrownBy(() -> Millrace.parse("audiotestsrc ! fakevideosink")).isInstanceOf(PipelineException.class);
        try (Pipeline pipeline = Millrace.parse("videotestsrc ! fakevideosink sync=false num-buffers=3")) {
            pipeline.run();
            assertThat(pipeline.position()).contains(Duration.ofMillis(100));
        }
    }

    @Test
    void theDefaultFlagsOfGStreamerPlayAndSayWhatIsNotDone() {
        try (Pipeline pipeline = playbin("flags=0x617")) {
            List<String> warnings = new CopyOnWriteArrayList<>();
            pipeline.bus()
                    .addSyncHandler(
                            message -> !(message instanceof WarningMessage warning) || warnings.add(warning.text()));
            pipeline.run();
            assertThat(video.buffers).hasSize(10);
            assertThat(warnings)
                    .hasSize(2)
                    .anyMatch(text -> text.contains("subtitles"))
                    .anyMatch(text -> text.contains("deinterlace"));
            assertThat(pipeline.element("p").get("flags"))
                    .hasToString("video+audio+text+soft-volume+deinterlace+soft-colorbalance");
        }
    }

    @Test
    void flagsReachTheDecoder() {
        try (Pipeline pipeline = playbin("flags=video+buffering+force-sw-decoders")) {
            CompletableFuture<Message> buffering = new CompletableFuture<>();
            pipeline.bus().addSyncHandler(message -> {
                if (message instanceof BufferingMessage) {
                    buffering.complete(message);
                }
                return true;
            });
            pipeline.pause();
            assertThat(buffering).succeedsWithin(PATIENCE);
            assertThat(pipeline.descendants())
                    .filteredOn(element -> element.typeName().equals("uridecodebin"))
                    .extracting(decoder -> decoder.get("force-sw-decoders"))
                    .containsExactly(true);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        video | video/x-raw,format=I420 | video/x-raw,format=RGBA
        audio | audio/x-raw,rate=8000   | audio/x-raw,rate=48000
        """)
    void nativeStreamsAreNotConverted(String kind, String own, String other) {
        String line = "playbin uri=? flags=" + kind + "+native-" + kind + " " + kind + "-sink=?";
        Recorder fitting = new Recorder(own);
        try (Pipeline pipeline = Millrace.parse(line, programme().toUri(), fitting)) {
            pipeline.run();
        }
        assertThat(fitting.buffers).isNotEmpty();
        try (Pipeline pipeline = Millrace.parse(line, programme().toUri(), new Recorder(other))) {
            assertThatThrownBy(pipeline::run).isInstanceOf(PipelineException.class);
        }
    }
}
