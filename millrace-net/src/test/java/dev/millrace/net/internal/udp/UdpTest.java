package dev.millrace.net.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.elements.AppSink;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.message.ElementMessage;
import dev.millrace.message.WarningMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class UdpTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private static DatagramSocket socket(int port) throws IOException {
        DatagramSocket socket = new DatagramSocket(port, LOOPBACK);
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static byte[] receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[100], 100);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    @Test
    void eachDatagramIsOneStampedBuffer() throws IOException {
        try (Harness harness = Harness.parse("udpsrc port=0 skip-first-bytes=1 caps=a/b")
                        .play();
                DatagramSocket sender = socket(0)) {
            harness.clock().advance(Duration.ofSeconds(2));
            for (int size : new int[] {0, 2, 65_000}) {
                sender.send(new DatagramPacket(
                        new byte[size], size, LOOPBACK, (int) harness.element().get("current-port")));
            }
            assertThat(harness.pullBytes()).hasSize(1);
            try (Sample sample = harness.pull()) {
                assertThat(sample.buffer().size()).isEqualTo(64_999);
                assertThat(sample.buffer().pts()).isEqualTo(2 * ClockTime.SECOND);
            }
            assertThat(harness.outputPad().caps()).contains(Caps.parse("a/b"));
        }
    }

    @Test
    void everyReceiverGetsTheGatheredBytes() throws IOException {
        try (DatagramSocket first = socket(0);
                DatagramSocket second = socket(0);
                Harness harness = Harness.parse(
                        "udpsink clients=?",
                        "127.0.0.1:" + first.getLocalPort() + ",127.0.0.1:" + second.getLocalPort())) {
            harness.push(Buffer.allocate(70_000));
            harness.push(Buffer.copyOf(new byte[] {1}).append(Buffer.copyOf(new byte[] {2, 3})));
            assertThat(receive(first)).containsExactly(1, 2, 3);
            assertThat(receive(second)).containsExactly(1, 2, 3);
            assertThat(harness.messages(WarningMessage.class))
                    .singleElement()
                    .asString()
                    .contains("payloader");
        }
    }

    @Test
    void aReceiverThatIsNotThereCostsNoLaterDatagram() throws IOException {
        int port;
        try (DatagramSocket gone = socket(0)) {
            port = gone.getLocalPort();
        }
        try (Harness harness = Harness.parse("udpsink host=127.0.0.1 port=" + port)) {
            harness.push(Buffer.copyOf(new byte[] {1}));
            try (DatagramSocket back = socket(port)) {
                assertThat(harness.push(Buffer.copyOf(new byte[] {2}))).isEqualTo(FlowResult.OK);
                assertThat(receive(back)).containsExactly(2);
            }
        }
    }

    @Test
    void silenceIsReportedAndThenFails() {
        try (Pipeline pipeline = Millrace.parse("udpsrc port=0 timeout=100000000 silence-limit=1 ! fakesink")) {
            assertThatThrownBy(pipeline::run).hasMessageContainingAll("nothing has come", "silence-limit=0");
            assertThat(pipeline.bus()
                            .poll(ElementMessage.class, Duration.ZERO)
                            .orElseThrow()
                            .structure()
                            .name())
                    .isEqualTo("GstUDPSrcTimeout");
        }
    }

    @Test
    void aTakenPortIsNamed() throws IOException {
        try (DatagramSocket taken = socket(0);
                Pipeline pipeline = Millrace.parse("udpsrc reuse=false port=? ! fakesink", taken.getLocalPort())) {
            assertThatThrownBy(pipeline::run)
                    .hasMessageContaining("cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void rtpNeedsNoCapsWhenTheDepayloaderImpliesThem() {
        byte[] frame = {0, 0, 0, 1, 0x65, (byte) 0x88, 7};
        try (Pipeline receiver =
                Millrace.parse("udpsrc name=in port=0 ! rtpjitterbuffer latency=1 ! rtph264depay ! appsink name=out")) {
            receiver.play();
            try (Harness sender = Harness.parse(
                            "rtph264pay ! udpsink sync=false host=127.0.0.1 port=?",
                            receiver.element("in", Element.class).get("port"))
                    .input("video/x-h264,stream-format=byte-stream,alignment=au")) {
                sender.push(Buffer.copyOf(frame).setPts(0));
            }
            try (Sample sample = receiver.element("out", AppSink.class)
                    .pull(Duration.ofSeconds(30))
                    .orElseThrow()) {
                assertThat(sample.buffer().toArray()).isEqualTo(frame);
            }
        }
    }
}
