package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.node.State;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes every registered element through all changes of state, a flush and a restart. */
class EveryElementTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Caps VIDEO = Caps.parse("video/x-raw");
    private static final Caps AUDIO = Caps.parse("audio/x-raw");
    /** They need a device or an object of the application's, and must say so rather than start. */
    private static final Pattern MAY_REFUSE =
            Pattern.compile("(auto|alsa|pulse).*|.*imagesink|stream(src|sink)|playbin3?|fdsrc");

    @TempDir
    Path folder;

    static List<String> names() {
        return Registry.getDefault().factories().stream()
                .map(ElementFactory::name)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("names")
    void survivesStatesAFlushAndARestart(String name) throws Exception {
        try (ServerSocket silentPeer = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
                DatagramSocket deafPeer = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                Pipeline pipeline = new Pipeline()) {
            Element element = pipeline.add(Millrace.create(name));
            aimAtOwnResources(element, silentPeer.getLocalPort(), deafPeer.getLocalPort());
            Element source = surround(pipeline, element);
            for (int run = 0; run < 2; run++) {
                try {
                    for (State state : List.of(State.READY, State.PAUSED, State.PLAYING, State.PAUSED, State.PLAYING)) {
                        pipeline.setState(state);
                        assertThat(pipeline.awaitState(PATIENCE)).isTrue();
                        assertThat(element.state()).isEqualTo(state);
                    }
                    source.send(new FlushStartEvent());
                    source.send(new FlushStopEvent(true));
                    assertThat(pipeline.awaitState(PATIENCE)).isTrue();
                } catch (PipelineException e) {
                    assertThat(name).as(e.getMessage()).matches(MAY_REFUSE);
                }
                pipeline.setState(run == 0 ? State.READY : State.NULL);
                assertThat(element.state().compareTo(State.READY)).isNotPositive();
            }
            assertThat(pipeline.account().bytes()).isZero();
        }
    }

    private void aimAtOwnResources(Element element, int tcpPort, int udpPort) {
        String name = element.typeName();
        Path wav = folder.resolve("in0.wav");
        if (name.matches(".*filesrc|uridecodebin3?|playbin3?")) {
            Command.line("launch audiotestsrc num-buffers=2 ! wavenc ! filesink location=%s", wav);
        }
        Map<String, Object> settings = new HashMap<>(Map.of(
                "async",
                false,
                "host",
                "127.0.0.1",
                "uri",
                name.contains("bin") ? wav.toUri() : "",
                "playlist-location",
                folder.resolve("out.m3u8")));
        settings.put("port", name.matches("udpsrc|tcpserver.*") ? 0 : name.startsWith("udp") ? udpPort : tcpPort);
        settings.put(
                "location",
                switch (name) {
                    case "filesrc" -> wav;
                    case "multifilesrc" -> folder.resolve("in%d.wav");
                    case "httpsrc", "souphttpsrc" -> "http://127.0.0.1:" + tcpPort + "/";
                    case "rtspsrc" -> "rtsp://127.0.0.1:" + tcpPort + "/";
                    default -> folder.resolve("out%d");
                });
        settings.forEach((property, value) -> {
            if (element.hasProperty(property) && !value.equals("") && !element.isReadOnly(element.property(property))) {
                element.set(property, value);
            }
        });
    }

    /** Feeds the element raw media if it takes that, and gives the element at which a flush starts. */
    private static Element surround(Pipeline pipeline, Element element) {
        List<PadTemplate> inputs =
                element.padTemplates().stream().filter(pad -> !pad.isSource()).toList();
        Element source = element;
        if (!inputs.isEmpty()) {
            Caps takes = inputs.getFirst().caps();
            boolean raw =
                    !element.typeName().matches("fdsink|.*decodebin3?|parsebin|typefind|raw.*parse|.*(mux|hls)sink2?");
            source = pipeline.add(Millrace.create(
                    raw && takes.canIntersect(VIDEO)
                            ? "videotestsrc"
                            : raw && takes.canIntersect(AUDIO) ? "audiotestsrc" : "appsrc"));
            // Live, so that an element that waits for data in vain does not hold up the pipeline.
            source.set("is-live", true);
            source.link(element);
        } else if (!element.isLive()) {
            pipeline.add(Millrace.parseBin("appsrc is-live=true ! fakesink"));
        }
        if (element.padTemplates().stream().anyMatch(PadTemplate::isSource)) {
            element.link(pipeline.add(Millrace.create("fakesink")));
        }
        return source;
    }
}
