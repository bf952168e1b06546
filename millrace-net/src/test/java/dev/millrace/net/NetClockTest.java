package dev.millrace.net;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.testkit.TestClock;
import dev.millrace.time.Calibration;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class NetClockTest {
    private static final long MS = ClockTime.MILLISECOND;

    @Test
    void aPipelinePlaysOnTheProvidersTime() {
        Clock leader = Clock.system();
        leader.setCalibration(new Calibration(leader.internalTime(), 1_000_000 * ClockTime.SECOND, 1, 1));
        try (NetTimeProvider provider = NetTimeProvider.start(leader, 0);
                Pipeline pipeline = Millrace.parse("fakesrc num-buffers=1 ! fakesink")) {
            int port = provider.port();
            long baseTime = leader.time();
            try (NetClientClock clock = NetClientClock.connect("127.0.0.1", port)) {
                if (!clock.awaitSynced(Duration.ofSeconds(30))) {
                    throw new IllegalStateException("the time provider does not answer");
                }
                pipeline.useClock(clock);
                pipeline.setBaseTime(baseTime);
                pipeline.run();
            }
            long before = leader.time();
            long time = pipeline.clock().orElseThrow().time();
            assertThat(time).isBetween(before - 500 * MS, leader.time() + 500 * MS);
        }
    }

    @Test
    void theProviderEchoesTheQuestionAndIgnoresShortPackets() throws IOException {
        TestClock clock = new TestClock();
        clock.advanceTo(0x0102);
        try (NetTimeProvider provider = NetTimeProvider.start(clock, 0);
                DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.connect(InetAddress.getLoopbackAddress(), provider.port());
            socket.setSoTimeout(30_000);
            socket.send(new DatagramPacket(new byte[3], 3));
            DatagramPacket packet = new DatagramPacket(HexFormat.of().parseHex("0000000000000007ffffffffffffffff"), 16);
            socket.send(packet);
            socket.receive(packet);
            assertThat(packet.getData()).asHexString().isEqualTo("00000000000000070000000000000102");
        }
    }

    @Test
    void withoutAnAnswerItIsNotSynchronised() throws IOException {
        try (DatagramSocket mute = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                NetClientClock clock = NetClientClock.connect("127.0.0.1", mute.getLocalPort())) {
            assertThat(clock.awaitSynced(Duration.ofMillis(50))).isFalse();
        }
    }

    @Test
    void slowTripsAndThoseBeforeAStepAreNotTrusted() {
        RoundTrips trips = new RoundTrips();
        for (int i = 0; i < 9; i++) {
            trips.add(new RoundTrips.Trip(100L * i * MS, 100L * i * MS, i % 3 == 0 ? 30 * MS : MS));
        }
        assertThat(trips.trusted()).hasSize(6).allMatch(trip -> trip.length() == MS);
        for (int i = 9; i < 13; i++) {
            trips.add(new RoundTrips.Trip(100L * i * MS, (100L * i + 5000) * MS, MS));
        }
        assertThat(trips.trusted()).hasSize(4).allMatch(trip -> trip.remote() - trip.local() == 5000 * MS);
    }
}
