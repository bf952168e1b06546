package dev.millrace.net.internal.rtp;

import static dev.millrace.net.internal.rtp.Packets.rest;
import static dev.millrace.net.internal.rtp.Packets.rtp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Structure;
import dev.millrace.event.CustomEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JitterBufferTest {
    private static final long MS = ClockTime.MILLISECOND;

    /** With a clock rate that makes timestamps milliseconds. */
    private static Harness jitterBuffer(String properties) {
        return Harness.parse("rtpjitterbuffer latency=100 " + properties).input("application/x-rtp,clock-rate=1000");
    }

    private static void send(Harness harness, int... sequences) {
        for (int sequence : sequences) {
            harness.push(rtp(1, sequence, 10 * sequence, false));
        }
    }

    private static String describe(Sample sample) {
        return (int) ByteBuffer.wrap(sample.buffer().toArray()).getChar(2) + "@"
                + Math.round((double) sample.buffer().pts() / MS)
                + (sample.buffer().has(BufferFlag.DISCONT) ? "!" : "");
    }

    private static String next(Harness harness) {
        try (Sample sample = harness.pull()) {
            return describe(sample);
        }
    }

    private static long count(Harness harness, String name) {
        return ((Structure) harness.element().get("stats"))
                .get(name, Long.class)
                .orElseThrow();
    }

    @Test
    void onlyTheStartAndGapsWait() {
        try (Harness harness = jitterBuffer("do-lost=true")) {
            send(harness, 0);
            assertThat(harness.clock().awaitPending(1)).containsExactly(100 * MS);
            assertThat(harness.tryPull()).isEmpty();
            harness.clock().crank();
            assertThat(next(harness)).isEqualTo("0@0!");
            send(harness, 2, 1, 1);
            assertThat(List.of(next(harness), next(harness))).containsExactly("1@10", "2@20");
            send(harness, 10);
            assertThat(harness.clock().crank()).isEqualTo(200 * MS);
            assertThat(next(harness)).isEqualTo("10@100!");
            send(harness, 5, 11);
            assertThat(next(harness)).isEqualTo("11@110");
            assertThat(Stream.of("num-pushed", "num-lost", "num-late", "num-duplicates")
                            .map(name -> count(harness, name)))
                    .containsExactly(5L, 7L, 1L, 1L);
            assertThat(harness.events())
                    .filteredOn(CustomEvent.class::isInstance)
                    .singleElement()
                    .asString()
                    .contains("GstRTPPacketLost", "30000000", "70000000");
            assertThat(harness.outputPad().peerQuery(new LatencyQuery()))
                    .contains(new Latency(true, 100 * MS, ClockTime.NONE));
        }
    }

    @Test
    void sequenceAndTimestampWrap() {
        for (int wrap : new int[] {0, Integer.MIN_VALUE}) {
            try (Harness harness = jitterBuffer("mode=none")) {
                for (int i : new int[] {-2, 1, -1, 0}) {
                    harness.push(rtp(1, i, wrap + 10 * i, false));
                }
                assertThat(harness.end().pullAll(JitterBufferTest::describe))
                        .containsExactly("65534@0!", "65535@10", "0@20", "1@30");
            }
        }
    }

    @Test
    void aRestartedSenderLosesNothingAndTimeGoesOn() {
        try (Harness harness = jitterBuffer("")) {
            send(harness, 0, 1, 9000, 2);
            harness.push(rtp(2, 500, -77_000, false));
            harness.push(rtp(2, 501, -76_990, false));
            harness.push(rtp(2, 502, 999_000, false));
            assertThat(harness.end().pullAll(JitterBufferTest::describe))
                    .containsExactly("0@0!", "1@10", "2@20", "500@20!", "501@30", "502@30!");
        }
    }

    @Test
    void aFullBufferGivesUpTheGap() {
        try (Harness harness = jitterBuffer("max-size-bytes=2000")) {
            send(harness, IntStream.range(0, 500).map(i -> 2 * i).toArray());
            assertThat(count(harness, "num-pushed")).isGreaterThan(490);
            assertThat(rest(harness)).hasSize(500);
        }
    }

    @Test
    void aFlushForgetsTheStream() {
        try (Harness harness = jitterBuffer("")) {
            send(harness, 50, 52);
            harness.flush();
            send(harness, 7);
            assertThat(harness.end().pullAll(JitterBufferTest::describe)).containsExactly("7@0!");
        }
    }

    @Test
    void timeFollowsASenderThatDrifts() {
        for (double speed : new double[] {0.999, 1.001}) {
            Random random = new Random(3550);
            SenderTime time = new SenderTime(1000, true, 0, 0, 0);
            long previous = -1;
            for (int i = 0; i <= 30_000; i++) {
                long pts = time.play(time.observe(20 * i, (long) (20L * i * MS * speed) + random.nextLong(15 * MS)));
                assertThat(pts).isGreaterThan(previous);
                previous = pts;
            }
            assertThat(Math.abs(previous - (long) (600_000 * MS * speed))).isLessThan(6 * MS);
        }
    }

    @Test
    void dropOnLatencyKeepsTheNewest() {
        AtomicInteger drops = new AtomicInteger();
        Sequencer sequencer =
                new Sequencer(new Sequencer.Settings(100 * MS, false, false, 0, 0), drops::incrementAndGet);
        for (int i = 0; i < 30; i++) {
            Buffer packet = rtp(1, i, 10 * i, false);
            sequencer.add(new Sequencer.Packet(packet, RtpHeader.parse(packet), 1000, 0, 0));
        }
        sequencer.releaseAll();
        sequencer.dropOverdue();
        try (Buffer first = (Buffer) sequencer.poll()) {
            assertThat(first.pts()).isEqualTo(190 * MS);
            assertThat(first.has(BufferFlag.DISCONT)).isTrue();
        }
        assertThat(drops).hasValue(19);
        sequencer.clear();
    }
}
