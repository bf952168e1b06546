package dev.millrace.net.internal.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TcpTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static ServerSocket server() throws IOException {
        ServerSocket server = new ServerSocket(0, 8, LOOPBACK);
        server.setSoTimeout(30_000);
        return server;
    }

    private static Socket connect(Harness harness) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(128 << 10);
        socket.setSoTimeout(30_000);
        socket.connect(
                new InetSocketAddress(LOOPBACK, (int) harness.play().element().get("current-port")));
        return socket;
    }

    private static Buffer bytes(int value, int size) {
        byte[] bytes = new byte[size];
        Arrays.fill(bytes, (byte) value);
        return Buffer.copyOf(bytes);
    }

    @Test
    void aClientSinkReachesAServerSource() {
        byte[] data = new byte[3_000_000];
        new Random(793).nextBytes(data);
        try (Harness server = Harness.parse("tcpserversrc port=0").play();
                Harness client =
                        Harness.parse("tcpclientsink port=?", server.element().get("current-port"))) {
            client.push(Buffer.copyOf(data));
            client.end();
            ByteArrayOutputStream received = new ByteArrayOutputStream();
            server.pullAll(sample -> sample.buffer().toArray()).forEach(received::writeBytes);
            assertThat(Arrays.mismatch(received.toByteArray(), data)).isEqualTo(-1);
        }
    }

    @Test
    void aSourceReconnectsAndMarksTheBreak() throws IOException {
        try (ServerSocket server = server();
                Harness harness = Harness.parse("tcpclientsrc reconnect=true blocksize=1 port=?", server.getLocalPort())
                        .play()) {
            for (int i = 0; i < 4; i += 2) {
                try (Socket peer = server.accept()) {
                    peer.getOutputStream().write(new byte[2]);
                }
                for (int offset = i; offset < i + 2; offset++) {
                    try (Sample sample = harness.pull()) {
                        assertThat(sample.buffer().offset()).isEqualTo(offset);
                        assertThat(sample.buffer().has(BufferFlag.DISCONT)).isEqualTo(offset == i);
                    }
                }
            }
        }
    }

    @Test
    void aSilentServerTimesOut() throws IOException {
        try (ServerSocket server = server();
                Pipeline pipeline = Millrace.parse("tcpclientsrc timeout=1 port=? ! fakesink", server.getLocalPort())) {
            assertThatThrownBy(pipeline::run)
                    .hasMessageContainingAll(":" + server.getLocalPort(), "1 s", "reconnect=true");
        }
    }

    @Test
    void reconnectingCanBeLimited() throws IOException {
        try (ServerSocket server = server();
                Pipeline pipeline = Millrace.parse(
                        "tcpclientsrc reconnect=true max-reconnects=2 port=? ! fakesink", server.getLocalPort())) {
            pipeline.play();
            for (int i = 0; i < 3; i++) {
                server.accept().close();
            }
            assertThatThrownBy(() -> pipeline.awaitEnd(PATIENCE)).hasMessageContaining("after 2 attempts");
        }
    }

    @Test
    void closingEndsWaitsThatHaveNoTimeLimit() throws IOException {
        for (String line : List.of(
                "tcpclientsrc timeout=0 port=? ! fakesink",
                "fakesrc sizetype=fixed sizemax=20000000 ! tcpclientsink timeout=0 port=?")) {
            try (ServerSocket server = server();
                    Pipeline pipeline = Millrace.parse(
                            line
                                    + " tcpserversrc timeout=0 port=0 ! fakesink udpsrc silence-limit=0 timeout=0 port=0 ! fakesink",
                            server.getLocalPort())) {
                pipeline.play();
                try (Socket _ = server.accept()) {
                    assertThat(CompletableFuture.runAsync(pipeline::close)).succeedsWithin(PATIENCE);
                }
            }
        }
    }

    @Test
    void aClientThatDoesNotReadHoldsUpNobody() throws IOException {
        try (Harness harness = Harness.parse("tcpserversink port=0 max-size-bytes=500000");
                Socket _ = connect(harness);
                Socket quick = connect(harness)) {
            for (int i = 0; i < 200; i++) {
                assertThat(harness.push(bytes(i, 100_000))).isEqualTo(FlowResult.OK);
                assertThat(quick.getInputStream().readNBytes(100_000)[99_999]).isEqualTo((byte) i);
            }
            assertThat(harness.element().get("num-handles")).isEqualTo(1);
            assertThat(harness.element().account().peakBytes()).isBetween(500_000L, 800_000L);
            harness.end();
            assertThat(quick.getInputStream().read()).isEqualTo(-1);
        }
    }

    @Test
    void aSlowClientSkipsWholeBuffersToAKeyFrame() throws IOException {
        try (Harness harness = Harness.parse("tcpserversink port=0 buffers-soft-max=8 recover-policy=keyframe");
                Socket slow = connect(harness)) {
            for (int i = 0; i < 121; i++) {
                harness.push(bytes(i, 100_000).set(BufferFlag.DELTA_UNIT, i % 5 != 0));
            }
            List<Integer> received = new ArrayList<>(List.of(-1));
            while (received.getLast() < 120) {
                byte[] buffer = slow.getInputStream().readNBytes(100_000);
                assertThat(buffer[0]).isEqualTo(buffer[99_999]);
                assertThat(buffer[0] == received.getLast() + 1 || buffer[0] % 5 == 0)
                        .isTrue();
                received.add((int) buffer[0]);
            }
            assertThat(received).hasSizeLessThan(121);
        }
    }

    @Test
    void aLateComerGetsTheHeadersFirst() throws IOException {
        Map<String, byte[]> expected = Map.of(
                "latest", new byte[] {9, 3, 4},
                "next-keyframe", new byte[] {9, 4},
                "latest-keyframe", new byte[] {9, 1, 2, 3, 4});
        for (String method : expected.keySet()) {
            try (Harness harness = Harness.parse("tcpserversink port=0 sync-method=" + method)) {
                harness.push(bytes(9, 1).set(BufferFlag.HEADER, true));
                harness.push(bytes(1, 1));
                harness.push(bytes(2, 1).set(BufferFlag.DELTA_UNIT, true));
                try (Socket late = connect(harness)) {
                    harness.push(bytes(3, 1).set(BufferFlag.DELTA_UNIT, true));
                    harness.push(bytes(4, 1));
                    harness.end();
                    assertThat(late.getInputStream().readAllBytes()).isEqualTo(expected.get(method));
                }
            }
        }
    }
}
