package dev.millrace.examples;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Pipeline;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ReadCameraTest {
    private static final String DESCRIPTION =
            "v=0\r\ns=-\r\nt=0 0\r\nm=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\n";

    @Test
    @Timeout(120)
    void handsOverTheCamerasFrames() throws IOException {
        byte[] video = interleavedVideo();
        try (ServerSocket camera = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
            Thread.ofPlatform().daemon().start(() -> {
                while (!camera.isClosed()) {
                    try (Socket client = camera.accept()) {
                        serve(client, video);
                    } catch (IOException e) {
                        // The client or the test has gone.
                    }
                }
            });
            assertThatThrownBy(() -> ReadCamera.watch(
                            URI.create("rtspt://127.0.0.1:" + camera.getLocalPort() + "/main"), frame -> {
                                throw new CancellationException("rows of " + frame.stride(0) + " bytes");
                            }))
                    .hasMessage("rows of 192 bytes");
        }
    }

    private static byte[] interleavedVideo() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc num-buffers=90 ! video/x-raw,width=64,height=48 ! openh264enc ! rtph264pay config-interval=-1 ! appsink name=out sync=false")) {
            pipeline.play();
            pipeline.element("out", AppSink.class).forEach(sample -> {
                all.writeBytes(ByteBuffer.allocate(4)
                        .putInt('$' << 24 | (int) sample.buffer().size())
                        .array());
                all.writeBytes(sample.buffer().toArray());
            });
        }
        return all.toByteArray();
    }

    private static void serve(Socket client, byte[] video) throws IOException {
        BufferedReader in =
                new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.US_ASCII));
        int number = 0;
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (line.endsWith("RTSP/1.0")) {
                String body = line.startsWith("DESCRIBE") ? DESCRIPTION : "";
                client.getOutputStream()
                        .write(("RTSP/1.0 200 OK\r\nCSeq: " + ++number
                                        + "\r\nSession: 1\r\nTransport: RTP/AVP/TCP;interleaved=0-1\r\nContent-Length: "
                                        + body.length() + "\r\n\r\n" + body)
                                .getBytes(StandardCharsets.US_ASCII));
                client.getOutputStream().write(line.startsWith("PLAY") ? video : new byte[0]);
            }
        }
    }
}
