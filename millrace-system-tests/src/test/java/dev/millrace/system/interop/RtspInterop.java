package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import dev.millrace.media.*;
import dev.millrace.media.Frame;
import dev.millrace.media.Media;
import dev.millrace.media.MediaInfo;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
@Timeout(300)
class RtspInterop {
    private static final String SOURCE = "rtspsrc location=? timeout=60000000 tcp-timeout=60000000 ";
    private static final String SINK = " ! appsink name=out sync=false";

    private RtspServer server;

    private record Seen(long pts, boolean discont) {}

    @BeforeEach
    void startServer() throws IOException {
        server = new RtspServer();
    }

    @AfterEach
    void stopServer() {
        server.close();
    }

    private static List<Seen> pull(Pipeline pipeline, String sink, int most) {
        List<Seen> all = new ArrayList<>();
        while (all.size() < most
                && pipeline.element(sink, AppSink.class).pull().orElse(null) instanceof Sample sample) {
            try (sample) {
                all.add(new Seen(sample.buffer().pts(), sample.buffer().has(BufferFlag.DISCONT)));
            }
        }
        return all;
    }

    private static List<Seen> read(Object address, String rest, int most) {
        try (Pipeline pipeline = Millrace.parse(SOURCE + rest + SINK, address)) {
            pipeline.play();
            return pull(pipeline, "out", most);
        }
    }

    @Test
    void decodesOverEachTransport() {
        for (String protocol : List.of("tcp", "udp")) {
            List<Seen> frames = read(
                    server.address("live"), "protocols=" + protocol + " ! rtph264depay ! h264parse ! avdec_h264", 30);
            assertThat(frames).hasSize(30).extracting(Seen::pts).isSorted().doesNotHaveDuplicates();
        }
    }

    @Test
    void readsEveryFrameOfAStreamThatEnds() {
        List<Seen> frames = read(server.address("short"), "protocols=tcp ! decodebin", 100);
        assertThat(frames).hasSize(50).extracting(Seen::pts).isSorted().doesNotHaveDuplicates();
        assertThat(frames.getLast().pts() - frames.get(1).pts())
                .isBetween(1919 * ClockTime.MILLISECOND, 1921 * ClockTime.MILLISECOND);
    }

    @Test
    void givesEachStreamItsBranch() {
        try (Pipeline pipeline = Millrace.parse(
                SOURCE
                        + "name=s latency=200 s. ! rtppcmadepay ! alawdec ! appsink name=sound s. ! decodebin ! appsink name=out",
                server.address("both"))) {
            pipeline.play();
            assertThat(pull(pipeline, "out", 10)).hasSize(10);
            assertThat(pull(pipeline, "sound", 10)).hasSize(10);
        }
    }

    @Test
    void picksAStreamWithAFilterForRtp() {
        for (String rest : List.of(
                "video ! rtph264depay ! avdec_h264",
                "video ! decodebin ! videoconvert",
                "audio ! decodebin ! audioconvert")) {
            assertThat(read(server.address("both"), "! application/x-rtp,media=" + rest, 5))
                    .hasSize(5);
        }
    }

    @Test
    void logsIn() {
        String locked = server.address("locked").toString();
        assertThat(read(locked, "user-id=admin user-pw=\"p@ss word\" ! decodebin", 1))
                .hasSize(1);
        assertThat(read(locked.replace("//", "//admin:p%40ss%20word@"), "! decodebin", 1))
                .hasSize(1);
        assertThatThrownBy(() -> read(locked.replace("//", "//admin:hunter2@"), "! decodebin", 1))
                .hasMessageContaining("(401)")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> read(server.address("none"), "! decodebin", 1)).hasMessageContaining("(404)");
    }

    @Test
    void recoversWhenTheServerIsKilledAndStartedAgain() throws IOException {
        for (String protocol : List.of("tcp", "udp")) {
            try (Pipeline pipeline = Millrace.parse(
                    SOURCE + "reconnect=true protocols=" + protocol + " ! rtph264depay ! h264parse ! tee name=t ! queue"
                            + SINK + " t. ! queue ! avdec_h264 ! appsink name=decoded sync=false drop=true",
                    server.address("live"))) {
                pipeline.play();
                List<Seen> frames = pull(pipeline, "out", 10);
                server.kill();
                server.start();
                do {
                    frames.add(pull(pipeline, "out", 1).getFirst());
                } while (!frames.getLast().discont());
                long restart = frames.getLast().pts();
                frames.addAll(pull(pipeline, "out", 20));
                assertThat(frames.getLast().pts()).isGreaterThan(restart);
                long decoded;
                do {
                    frames.add(pull(pipeline, "out", 1).getFirst());
                    decoded = pull(pipeline, "decoded", 1).getFirst().pts();
                } while (decoded < restart);
                assertThat(frames).extracting(Seen::pts).isSorted().doesNotHaveDuplicates();
            }
        }
    }

    @Test
    void finishesTheRecordingWhenTheServerDies(@TempDir Path folder) {
        Path file = folder.resolve("camera.mp4");
        try (Pipeline pipeline = Millrace.parse(
                SOURCE + "! rtph264depay ! h264parse ! tee name=t ! queue ! mp4mux ! filesink location=? t. ! queue"
                        + SINK + " drop=true",
                server.address("live"),
                file)) {
            pipeline.play();
            pull(pipeline, "out", 20);
            server.kill();
            assertThatThrownBy(() -> {
                        pull(pipeline, "out", Integer.MAX_VALUE);
                        pipeline.awaitEnd(Duration.ofMinutes(2));
                    })
                    .hasMessageContaining("connection was lost");
        }
        try (Stream<Frame> frames = Media.of(file).frames().stream()) {
            assertThat(frames.count()).isGreaterThanOrEqualTo(20);
        }
    }

    private Media media(String path) {
        return Media.of(server.address(path))
                .withSetup(pipeline -> pipeline.element("source").set("timeout", 60_000_000));
    }

    @Test
    void servesTheMediaCalls(@TempDir Path folder) {
        MediaInfo info = media("both").discover();
        assertThat(info.video().orElseThrow().codec()).containsIgnoringCase("264");
        assertThat(info.audio()).isPresent();
        try (Stream<Frame> frames = media("both").frames().stream()) {
            assertThat(frames.limit(5).map(Frame::width)).hasSize(5).containsOnly(160);
        }
        assertThat(media("live").frames().at(Duration.ZERO).height()).isEqualTo(120);
        Path clip = folder.resolve("clip.mp4");
        media("both").conversionTo(clip).withTo(Duration.ofSeconds(2)).run();
        assertThat(Media.of(clip).discover().duration().orElseThrow())
                .isBetween(Duration.ofMillis(1500), Duration.ofMillis(2500));
    }
}
