package dev.millrace.ffmpeg.internal.live;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An RTSP server on loopback with one stream of mu-law sound. It agrees to UDP but sends only over TCP. */
final class FakeCamera implements AutoCloseable {
    static final int PACKETS = 20;
    static final int SAMPLES = 160;

    /** What it does after the last packet. */
    enum Ending {
        GOODBYE,
        HANG_UP,
        SILENCE
    }

    final List<String> requests = new CopyOnWriteArrayList<>();
    final CompletableFuture<Boolean> called = new CompletableFuture<>();
    /** The status and headers that refuse a request, "" to serve it, or null never to answer. */
    volatile Function<String, String> refusal = _ -> "";

    private final InetAddress loopback = InetAddress.ofLiteral("127.0.0.1");
    private final ServerSocket listener = new ServerSocket(0, 50, loopback);
    private final DatagramSocket rtp = new DatagramSocket(0, loopback);
    private final DatagramSocket rtcp = new DatagramSocket(0, loopback);
    private final List<Socket> clients = new CopyOnWriteArrayList<>();
    private final Ending ending;

    FakeCamera(Ending ending) throws IOException {
        this.ending = ending;
        Thread.ofPlatform().daemon().start(() -> {
            while (!listener.isClosed()) {
                try (Socket client = listener.accept()) {
                    clients.add(client);
                    called.complete(true);
                    serve(client);
                } catch (IOException | UncheckedIOException e) {
                    // The client or the test has gone.
                }
            }
        });
    }

    String address() {
        return "rtsp://127.0.0.1:" + listener.getLocalPort() + "/main";
    }

    private void serve(Socket client) throws IOException {
        BufferedReader in =
                new BufferedReader(new InputStreamReader(client.getInputStream(), StandardCharsets.ISO_8859_1));
        OutputStream out = client.getOutputStream();
        boolean interleaved = false;
        for (String request = next(in); !request.isEmpty(); request = next(in)) {
            requests.add(request);
            String refused = refusal.apply(request);
            if (refused == null || !request.contains("CSeq")) {
                continue;
            }
            String headers = "";
            String body = "";
            if (request.startsWith("DESCRIBE")) {
                body =
                        "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio 0 RTP/AVP 0\r\na=control:sound\r\n";
            } else if (request.startsWith("SETUP")) {
                interleaved = request.contains("interleaved");
                headers = "Session: 1\r\nTransport: " + field(request, "Transport")
                        + (interleaved ? "" : ";server_port=" + rtp.getLocalPort() + "-" + rtcp.getLocalPort())
                        + "\r\n";
            }
            out.write(("RTSP/1.0 " + (refused.isEmpty() ? "200 OK" : refused) + "\r\nCSeq: " + field(request, "CSeq")
                            + "\r\n" + headers + "Content-Length: " + body.length() + "\r\n\r\n" + body)
                    .getBytes(StandardCharsets.ISO_8859_1));
            if (request.startsWith("PLAY") && interleaved) {
                play(out);
                if (ending == Ending.HANG_UP) {
                    client.shutdownOutput();
                }
            }
        }
    }

    private static String next(BufferedReader in) {
        return in.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
    }

    private static String field(String request, String name) {
        return request.replaceFirst("(?s).*" + name + ": ([^\n]*).*", "$1");
    }

    private void play(OutputStream out) throws IOException {
        for (int index = 0; index < PACKETS; index++) {
            out.write(ByteBuffer.allocate(16 + SAMPLES)
                    .put((byte) '$')
                    .put((byte) 0)
                    .putShort((short) (12 + SAMPLES))
                    .putShort((short) 0x8000)
                    .putShort((short) (index + 1))
                    .putInt(7000 + index * SAMPLES)
                    .putInt(1)
                    .put((byte) index)
                    .array());
        }
        if (ending == Ending.GOODBYE) {
            out.write(HexFormat.of().parseHex("24010010" + "80c9000100000001" + "81cb000100000001"));
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        rtp.close();
        rtcp.close();
        for (Socket client : clients) {
            client.close();
        }
    }
}
