package dev.millrace.net.internal.rtp;

import static dev.millrace.net.internal.rtp.Packets.BYTE_STREAM;
import static dev.millrace.net.internal.rtp.Packets.H264;
import static dev.millrace.net.internal.rtp.Packets.annexB;
import static dev.millrace.net.internal.rtp.Packets.rest;
import static dev.millrace.net.internal.rtp.Packets.slice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BadNetworkTest {
    private final Random random = new Random(2198);
    private final List<byte[]> frames = IntStream.range(0, 400)
            .mapToObj(i -> annexB(slice(i % 10 == 0, random.nextInt(8, 700), random)))
            .toList();

    private List<byte[]> packets() {
        try (Harness harness = Harness.parse(
                        "rtph264pay mtu=200 ssrc=1 seqnum-offset=65000 timestamp-offset=4294900000")
                .input(BYTE_STREAM)) {
            for (int i = 0; i < frames.size(); i++) {
                harness.push(Buffer.copyOf(frames.get(i)).setPts(i * 5L * ClockTime.MILLISECOND));
            }
            return rest(harness);
        }
    }

    private List<byte[]> receive(double loss) {
        List<byte[]> packets = new ArrayList<>();
        for (byte[] packet : packets()) {
            packets.addAll(Collections.nCopies(random.nextDouble() < loss ? 0 : random.nextInt(1, 3), packet));
        }
        for (int i = 0; i < packets.size(); i += 20) {
            Collections.shuffle(packets.subList(i, Math.min(packets.size(), i + 20)), random);
        }
        try (Harness harness = Harness.parse("rtpjitterbuffer ! rtph264depay").input(H264)) {
            packets.forEach(packet -> harness.push(Buffer.copyOf(packet)));
            return rest(harness);
        }
    }

    @Test
    void reorderingAndDuplicatesLoseNothing() {
        assertThat(receive(0)).containsExactlyElementsOf(frames);
    }

    @Test
    void lossLeavesOnlyWholeFramesInOrder() {
        List<byte[]> received = receive(0.05);
        assertThat(received).hasSizeBetween(300, 399);
        assertThat(frames).containsSubsequence(received);
    }

    @Test
    void malformedPacketsNeitherFailNorPileUp() {
        List<byte[]> packets = packets();
        Map.of(
                        "rtph264depay ! video/x-h264,stream-format=byte-stream",
                        H264,
                        "rtph264depay ! video/x-h264,stream-format=avc",
                        H264,
                        "rtpopusdepay",
                        "application/x-rtp,media=audio,clock-rate=48000,encoding-name=OPUS",
                        "rtpL16depay",
                        "application/x-rtp,media=audio,clock-rate=8000,encoding-name=L16")
                .forEach((depayloader, caps) -> {
                    Random damage = new Random(depayloader.length());
                    try (Harness harness = Harness.parse("rtpjitterbuffer max-size-bytes=20000 do-lost=true ! "
                                            + depayloader + " ! fakesink sync=false")
                                    .input(caps);
                            Scope _ = harness.pipeline().account().enter()) {
                        for (int i = 0; i < 8000; i++) {
                            byte[] packet = damaged(packets.get(i % packets.size()), damage);
                            assertThat(harness.push(Buffer.copyOf(packet))).isEqualTo(FlowResult.OK);
                        }
                        assertThat(harness.end().pipeline().awaitEnd(Duration.ofSeconds(30)))
                                .isTrue();
                        assertThat(harness.pipeline().failure()).isEmpty();
                        assertThat(harness.pipeline().account().peakBytes()).isBetween(1000L, 100_000L);
                    }
                });
    }

    private static byte[] damaged(byte[] packet, Random random) {
        byte[] bytes = Arrays.copyOf(packet, random.nextInt(8) == 0 ? random.nextInt(packet.length) : packet.length);
        for (int i = random.nextInt(3); i > 0 && bytes.length > 0; i--) {
            bytes[random.nextInt(Math.min(bytes.length, 18))] = (byte) random.nextInt();
        }
        return bytes;
    }
}
