package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import dev.millrace.memory.Buffer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A media file never makes a pipeline open another file or an address. Each file here refers to media that plays. */
class ExternalReferenceTest {
    private static final int FRAMES = 5;

    @TempDir
    Path folder;

    private final AtomicInteger calls = new AtomicInteger();
    private ServerSocket listener;
    private String server;

    @BeforeEach
    void listen() throws IOException {
        listener = new ServerSocket(0, 50, InetAddress.ofLiteral("127.0.0.1"));
        server = "127.0.0.1:" + listener.getLocalPort();
        Thread.ofPlatform().daemon().start(() -> {
            while (!listener.isClosed()) {
                try (Socket _ = listener.accept()) {
                    calls.incrementAndGet();
                } catch (IOException e) {
                    // The test is over.
                }
            }
        });
    }

    @AfterEach
    void nobodyHasCalled() throws IOException {
        listener.close();
        assertThat(calls).hasValue(0);
    }

    private Path film(String name, String muxer) {
        Path file = folder.resolve(name);
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc num-buffers=? ! video/x-raw,width=64,height=48 ! openh264enc ! h264parse ! " + muxer
                        + " ! filesink location=?",
                FRAMES,
                file)) {
            pipeline.run();
        }
        assertThat(frames(file)).isEqualTo(FRAMES);
        return file;
    }

    private static int frames(Path file) {
        AtomicInteger frames = new AtomicInteger();
        try (Pipeline pipeline =
                Millrace.parse("filesrc location=? ! decodebin ! videoconvert ! fakesink name=out", file)) {
            pipeline.element("out").sinkPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    frames.incrementAndGet();
                    return buffer;
                }
            });
            pipeline.run();
        } catch (PipelineException e) {
            assertThat(e).hasMessageContaining(file.getFileName().toString());
        }
        return frames.get();
    }

    @Test
    void playlistsAreNotFollowed() throws IOException {
        Path other = film("other.ts", "mpegtsmux");
        for (String target :
                List.of("other.ts", other.toString(), other.toUri().toString(), "http://" + server + "/other.ts")) {
            assertThat(frames(Files.writeString(
                            folder.resolve("list.m3u8"),
                            "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:1,\n" + target
                                    + "\n#EXT-X-ENDLIST\n")))
                    .isZero();
            assertThat(frames(Files.writeString(
                            folder.resolve("list.ffconcat"), "ffconcat version 1.0\nfile '" + target + "'\n")))
                    .isZero();
        }
    }

    @Test
    void aSessionDescriptionIsRefused() throws IOException {
        Path file = Files.writeString(
                folder.resolve("camera.sdp"),
                "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\na=control:rtsp://" + server
                        + "/main\r\nm=video " + listener.getLocalPort() + " RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n");
        try (Pipeline pipeline = Millrace.parse("filesrc location=? ! decodebin ! fakesink", file)) {
            assertThatThrownBy(pipeline::run)
                    .isInstanceOf(PipelineException.class)
                    .hasMessageContaining("camera.sdp");
        }
    }

    @Test
    void dataReferencesOfAMovieAreNotFollowed() throws IOException {
        Path other = film("other.mov", "qtmux");
        for (byte[] reference : List.of(
                alias(other),
                box(
                        "url ",
                        ByteBuffer.allocate(64)
                                .putInt(0)
                                .put(ascii("http://" + server + "/other.mov"))
                                .array()))) {
            assertThat(frames(Files.write(
                            folder.resolve("refers.mov"),
                            referringTo(reference, ByteBuffer.wrap(Files.readAllBytes(other))))))
                    .isZero();
        }
    }

    /** The same boxes with another data reference, and with their own media blanked. */
    private static byte[] referringTo(byte[] reference, ByteBuffer boxes) {
        ByteBuffer all = ByteBuffer.allocate(boxes.remaining() + reference.length);
        while (boxes.hasRemaining()) {
            byte[] type = new byte[4];
            byte[] content = new byte[boxes.getInt() - 8];
            boxes.get(type).get(content);
            String name = new String(type, StandardCharsets.ISO_8859_1);
            all.put(box(
                    name,
                    switch (name) {
                        case "moov", "trak", "mdia", "minf", "dinf" -> referringTo(reference, ByteBuffer.wrap(content));
                        case "dref" ->
                            ByteBuffer.allocate(8 + reference.length)
                                    .putInt(0)
                                    .putInt(1)
                                    .put(reference)
                                    .array();
                        case "mdat" -> new byte[content.length];
                        default -> content;
                    }));
        }
        return Arrays.copyOf(all.array(), all.position());
    }

    /** QuickTime's alias of a file in the same folder. */
    private static byte[] alias(Path file) {
        ByteBuffer record = ByteBuffer.allocate(1024)
                .putShort(134, (short) 1)
                .putShort(136, (short) 1)
                .position(154);
        byte[] path = ascii(file.toString().replace('/', ':'));
        record.putShort((short) 0).putShort((short) 2).put(ascii("in"));
        record.putShort((short) 2)
                .putShort((short) path.length)
                .put(path)
                .position(record.position() + path.length % 2)
                .putShort((short) -1);
        return box("alis", record.array());
    }

    private static byte[] box(String type, byte[] content) {
        return ByteBuffer.allocate(8 + content.length)
                .putInt(8 + content.length)
                .put(ascii(type))
                .put(content)
                .array();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }
}
