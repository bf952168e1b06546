package dev.millrace.ffmpeg.internal.live;

import static dev.millrace.ffmpeg.internal.live.FakeCamera.PACKETS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.ffmpeg.internal.live.FakeCamera.Ending;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.StateChange;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.node.State;
import dev.millrace.query.UriQuery;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class RtspSourceTest {
    private static final String PATIENT = "protocols=tcp timeout=0 tcp-timeout=0";

    private record Seen(int number, long pts, boolean discont) {}

    private static Pipeline parse(String address, String settings) {
        return Millrace.parse(
                "rtspsrc name=src location=? " + settings + " ! rtppcmudepay ! appsink name=out sync=false", address);
    }

    private static List<Seen> pull(Pipeline pipeline, int most) {
        pipeline.play();
        AppSink out = pipeline.element("out", AppSink.class);
        List<Seen> all = new ArrayList<>();
        while (all.size() < most && out.pull().orElse(null) instanceof Sample sample) {
            try (sample) {
                all.add(new Seen(
                        sample.buffer().toArray()[0],
                        sample.buffer().pts(),
                        sample.buffer().has(BufferFlag.DISCONT)));
            }
        }
        return all;
    }

    private static List<Seen> read(String address, String settings) {
        try (Pipeline pipeline = parse(address, settings)) {
            List<Seen> all = pull(pipeline, Integer.MAX_VALUE);
            pipeline.awaitEnd(Duration.ofMinutes(1));
            return all;
        }
    }

    @Test
    void readsEveryPacketUntilTheGoodbyeAndCanStartAgain() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.GOODBYE);
                Pipeline pipeline = parse(camera.address(), PATIENT)) {
            for (int run = 0; run < 2; run++) {
                List<Seen> all = pull(pipeline, Integer.MAX_VALUE);
                assertThat(pipeline.awaitEnd(Duration.ofMinutes(1))).isTrue();
                assertThat(all)
                        .extracting(Seen::number)
                        .isEqualTo(IntStream.range(0, PACKETS).boxed().toList());
                assertThat(all.getLast().pts() - all.getFirst().pts())
                        .isEqualTo((PACKETS - 1) * 20 * ClockTime.MILLISECOND);
                pipeline.setState(State.READY);
            }
        }
    }

    @Test
    void passesAFilterForRtp() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.GOODBYE)) {
            assertThat(read(camera.address(), PATIENT + " ! application/x-rtp,media=audio,payload=0"))
                    .hasSize(PACKETS);
            assertThatThrownBy(() -> read(camera.address(), PATIENT + " ! application/x-rtp,media=video"))
                    .isInstanceOf(PipelineException.class);
        }
    }

    @Test
    void aLostConnectionIsAnErrorRatherThanAnEnd() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.HANG_UP)) {
            assertThatThrownBy(() -> read(camera.address(), PATIENT))
                    .hasMessageContaining("connection was lost")
                    .hasMessageContaining("reconnect=true");
        }
    }

    @Test
    void reconnectsMarkingEachBreakWithRisingTimes() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.HANG_UP);
                Pipeline pipeline = parse(camera.address(), PATIENT + " reconnect=true")) {
            List<Seen> all = pull(pipeline, 3 * PACKETS);
            assertThat(all).hasSize(3 * PACKETS).allMatch(seen -> seen.discont() == (seen.number() == 0));
            assertThat(all).extracting(Seen::pts).isSorted().doesNotHaveDuplicates();
        }
    }

    @Test
    void marksWhatItMissedWhilePaused() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.HANG_UP);
                Pipeline pipeline = parse(camera.address(), PATIENT + " reconnect=true")) {
            List<Seen> all = pull(pipeline, PACKETS);
            pipeline.pause();
            all.addAll(pull(pipeline, 2 * PACKETS));
            assertThat(all)
                    .hasSize(3 * PACKETS)
                    .extracting(Seen::pts)
                    .isSorted()
                    .doesNotHaveDuplicates();
            assertThat(IntStream.range(1, all.size()))
                    .allMatch(at -> all.get(at).discont()
                            || all.get(at).number() == all.get(at - 1).number() + 1);
        }
    }

    @Test
    void givesUpAfterItsReconnects() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.SILENCE)) {
            camera.refusal = _ -> "503 Busy";
            assertThatThrownBy(() -> read(camera.address(), PATIENT + " reconnect=true max-reconnects=2"))
                    .hasMessageContaining("after 2 more attempts");
            assertThat(camera.requests).hasSize(3);
        }
    }

    @Test
    void fallsBackToTcpWhenUdpIsSilent() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.GOODBYE);
                Pipeline pipeline = parse(camera.address(), "protocols=udp+tcp timeout=1000000 reconnect=true")) {
            assertThat(pull(pipeline, 1)).hasSize(1);
            assertThat(camera.requests.stream()
                            .filter(request -> request.startsWith("SETUP"))
                            .map(request -> request.contains("interleaved")))
                    .startsWith(false, true);
        }
    }

    @Test
    void timesOutOnASilentServer() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.SILENCE)) {
            assertThatThrownBy(() -> read(camera.address(), "protocols=tcp timeout=200000"))
                    .hasMessageContaining("no packet has come for 0.2 s");
            camera.refusal = _ -> null;
            assertThatThrownBy(() -> read(camera.address(), "protocols=tcp tcp-timeout=200000"))
                    .hasMessageContaining("not answered within 0.2 s");
        }
    }

    @Test
    void closesWhileTheServerIsSilent() throws IOException {
        for (String scheme : List.of("rtsp", "rtsps")) {
            try (FakeCamera camera = new FakeCamera(Ending.SILENCE);
                    Pipeline pipeline = parse(camera.address().replace("rtsp", scheme), PATIENT)) {
                camera.refusal = _ -> null;
                pipeline.play();
                camera.called.join();
                assertThat(pipeline.setState(State.NULL)).isEqualTo(StateChange.SUCCESS);
            }
        }
    }

    @Test
    void tearsTheSessionDownOnClosing() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.SILENCE)) {
            CompletableFuture<Boolean> tornDown = new CompletableFuture<>();
            camera.refusal = request -> request.startsWith("TEARDOWN") && tornDown.complete(true) ? null : "";
            try (Pipeline pipeline = parse(camera.address(), PATIENT)) {
                pull(pipeline, PACKETS);
            }
            assertThat(tornDown).succeedsWithin(Duration.ofMinutes(1));
        }
    }

    private static Function<String, String> demanding(String login) {
        String expected = Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8));
        return request -> request.contains("Basic " + expected)
                ? ""
                : "401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"camera\"";
    }

    @Test
    void logsInAndNeverShowsThePassword() throws IOException {
        try (FakeCamera camera = new FakeCamera(Ending.GOODBYE)) {
            camera.refusal = demanding("me:hunter2 #/@+%");
            assertThat(read(camera.address(), PATIENT + " user-id=me user-pw=\"hunter2 #/@+%\""))
                    .hasSize(PACKETS);
            assertThat(read(camera.address().replace("//", "//me:hunter2 #/@+%@"), PATIENT))
                    .hasSize(PACKETS);
            assertThatThrownBy(() -> read(camera.address(), PATIENT)).hasMessageContaining("(401); set user-id");
            try (Pipeline pipeline = parse(
                    camera.address().replace("//", "//me:hunter2@") + "?password=hunter2",
                    PATIENT + " user-pw=hunter2 reconnect=true")) {
                assertThatThrownBy(pipeline::run)
                        .hasMessageContaining("refused the login")
                        .hasMessageContaining(camera.address())
                        .hasMessageNotContaining("hunter2");
                assertThat(pipeline.toDot()
                                + pipeline.element("src").query(new UriQuery()).orElseThrow())
                        .contains(camera.address())
                        .doesNotContain("hunter2");
            }
        }
    }

    @Test
    void takesNoCredentialsToAnotherHost() throws IOException {
        try (FakeCamera first = new FakeCamera(Ending.GOODBYE);
                FakeCamera second = new FakeCamera(Ending.GOODBYE)) {
            second.refusal = demanding("me:pw");
            first.refusal =
                    request -> request.startsWith("DESCRIBE") ? "302 Moved\r\nLocation: " + second.address() : "";
            assertThat(read(first.address(), PATIENT + " user-id=me user-pw=pw"))
                    .hasSize(PACKETS);
            second.requests.clear();
            // Another name for the same loopback address.
            assertThatThrownBy(() -> read(
                            first.address().replace("127.0.0.1", "127.0.0.01"), PATIENT + " user-id=me user-pw=pw"))
                    .hasMessageContaining("401");
            assertThat(second.requests).noneMatch(request -> request.contains("Authorization"));
        }
    }

    @Test
    void readsTransportsAsLaunchLinesWriteThem() {
        assertThat(Stream.of("tcp", "4", "0x00000004", "GST_RTSP_LOWER_TRANS_TCP")
                        .map(Transport::parse))
                .containsOnly(Set.of(Transport.TCP));
        assertThat(Transport.parse("tcp+udp-mcast+udp")).isEqualTo(Transport.parse("7"));
        assertThatThrownBy(() -> new RtspSource().set("protocols", "sctp")).hasMessageContaining("no transport");
    }
}
