package dev.millrace.system.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.cli.Main;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pipeline;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** UDP has no end of stream, so each receiver is told how many packets its sender makes. */
@Tag("interop")
class RtpInterop {
    private static final String PAY = "filesrc location=%s ! qtdemux ! h264parse ! rtph264pay config-interval=-1";
    private static final String SEND = " ! udpsink host=127.0.0.1 port=%s";
    private static final String RECEIVE = "udpsrc name=in address=127.0.0.1 port=0 buffer-size=1000000 num-buffers=%s"
            + " caps=application/x-rtp,media=video,clock-rate=90000,encoding-name=H264 ! rtpjitterbuffer ! rtph264depay"
            + " ! h264parse ! video/x-h264,stream-format=byte-stream ! filesink location=%s";

    @TempDir
    Path folder;

    @Test
    void everyFrameReachesGStreamer() throws Exception {
        Path clip = clip();
        Path received = folder.resolve("received.h264");
        for (String option : List.of("", " aggregate-mode=zero-latency")) {
            Path packets = Files.createTempDirectory(folder, "packets");
            launch(PAY + option + " ! multifilesink location=%s", clip, packets.resolve("%05d"));
            try (RtpPeer receiver =
                    new RtpPeer(RtpPeer.words("gst-launch-1.0 -v " + RECEIVE, count(packets), received))) {
                launch(PAY + option + SEND, clip, receiver.await(": port = ([1-9][0-9]*)"));
                receiver.finish();
            }
            assertThat(frames(received)).hasSize(60).isEqualTo(frames(clip));
        }
    }

    @Test
    void everyFrameComesFromGStreamer() throws Exception {
        Path clip = clip();
        Path received = folder.resolve("received.h264");
        for (String option : List.of("", " aggregate-mode=zero-latency")) {
            Path packets = Files.createTempDirectory(folder, "packets");
            RtpPeer.run(
                    "gst-launch-1.0 " + PAY + option + " ! identity ! multifilesink location=%s",
                    clip,
                    packets.resolve("%05d"));
            try (Pipeline receiver = Millrace.parseWords(RtpPeer.words(RECEIVE, count(packets), received))) {
                receiver.play();
                RtpPeer.run(
                        "gst-launch-1.0 " + PAY + option + SEND,
                        clip,
                        receiver.element("in", Element.class).get("port"));
                assertThat(receiver.awaitEnd(RtpPeer.PATIENCE)).isTrue();
            }
            assertThat(frames(received)).hasSize(60).isEqualTo(frames(clip));
        }
    }

    /** With B-frames, and key frames that need several packets. */
    private Path clip() throws Exception {
        Path clip = folder.resolve("clip.mp4");
        RtpPeer.run(
                "ffmpeg -v error -f lavfi -i testsrc2=s=320x240:r=30 -frames:v 60 -c:v libx264 -g 20 -bf 2 %s", clip);
        return clip;
    }

    private static List<String> frames(Path file) throws Exception {
        return RtpPeer.run("ffmpeg -v error -i %s -fps_mode passthrough -f framemd5 -", file).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
    }

    private static long count(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.count();
        }
    }

    private static void launch(String line, Object... values) {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(said, true, StandardCharsets.UTF_8);
        int status = Main.run(RtpPeer.words("launch " + line, values), out, out);
        assertThat(status).as("exit status after %s", said).isZero();
    }
}
