package dev.millrace.net.internal.rtp;

import static dev.millrace.net.internal.rtp.Packets.BYTE_STREAM;
import static dev.millrace.net.internal.rtp.Packets.H264;
import static dev.millrace.net.internal.rtp.Packets.PPS;
import static dev.millrace.net.internal.rtp.Packets.SPS;
import static dev.millrace.net.internal.rtp.Packets.annexB;
import static dev.millrace.net.internal.rtp.Packets.hex;
import static dev.millrace.net.internal.rtp.Packets.rest;
import static dev.millrace.net.internal.rtp.Packets.rtp;
import static dev.millrace.net.internal.rtp.Packets.slice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.CustomEvent;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Sample;
import dev.millrace.message.WarningMessage;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class H264Test {
    private static final String RECORD = "0142c01effe100076742c01ed900a001000568cb83cb20";
    private final Random random = new Random(6184);

    @Test
    void framesOfEverySizeComeBackInEveryMode() {
        for (String mode : List.of("none", "zero-latency", "max-stap")) {
            try (Harness harness = Harness.parse(
                            "rtph264pay mtu=64 seqnum-offset=65500 aggregate-mode=" + mode + " ! rtph264depay")
                    .input(BYTE_STREAM)) {
                for (int size = 2; size < 170; size++) {
                    byte[] frame = annexB(SPS, PPS, slice(size % 2 == 0, size, random));
                    harness.push(Buffer.copyOf(frame).setPts(size * ClockTime.SECOND));
                    try (Sample sample = harness.pull()) {
                        assertThat(sample.buffer().toArray()).isEqualTo(frame);
                        assertThat(sample.buffer().pts()).isEqualTo(size * ClockTime.SECOND);
                        assertThat(sample.buffer().has(BufferFlag.DELTA_UNIT)).isEqualTo(size % 2 != 0);
                        assertThat(sample.buffer().has(BufferFlag.DISCONT)).isEqualTo(size == 2);
                    }
                }
            }
        }
    }

    @Test
    void packetsHaveTheLayoutOfTheRfc() {
        try (Harness harness = Harness.parse(
                        "rtph264pay mtu=30 ssrc=7 seqnum-offset=65535 timestamp-offset=16 aggregate-mode=zero-latency")
                .input("video/x-h264,stream-format=avc,alignment=au,codec_data=(buffer)" + RECORD)) {
            harness.push(Buffer.copyOf(hex("00000013 6588" + "11".repeat(17))).setPts(ClockTime.SECOND));
            assertThat(rest(harness))
                    .containsExactly(
                            hex("8060ffff 00015fa0 00000007 78 0007 6742c01ed900a0 0005 68cb83cb20"),
                            hex("80600000 00015fa0 00000007 7c85 88" + "11".repeat(15)),
                            hex("80e00001 00015fa0 00000007 7c45 1111"));
            assertThat(harness.outputPad().caps().orElseThrow().structure(0).getString("sprop-parameter-sets"))
                    .contains("Z0LAHtkAoA==,aMuDyyA=");
        }
    }

    @Test
    void payloadsAreShared() {
        byte[] frame = annexB(slice(true, 100_000, random));
        try (Harness harness = Harness.parse("rtph264pay").input(BYTE_STREAM)) {
            harness.push(Buffer.copyOf(frame).setPts(0));
            assertThat(rest(harness)).hasSize(73);
            assertThat(harness.pipeline().account().copies()).isZero();
            assertThat(harness.element().account().peakBytes()).isLessThan(10_000);
        }
    }

    @Test
    void parameterSetsAreRepeatedAsAsked() {
        Map.of(-1, 3L, 0, 1L, 2, 5L).forEach((interval, expected) -> {
            try (Harness harness =
                    Harness.parse("rtph264pay config-interval=" + interval).input(BYTE_STREAM)) {
                harness.push(
                        Buffer.copyOf(annexB(SPS, PPS, slice(true, 9, random))).setPts(0));
                for (int i = 1; i < 9; i++) {
                    harness.push(
                            Buffer.copyOf(annexB(slice(i % 3 == 0, 9, random))).setPts(i * ClockTime.SECOND));
                }
                assertThat(rest(harness).stream()
                                .filter(packet -> packet[12] == 0x67)
                                .count())
                        .isEqualTo(expected);
            }
        });
    }

    @Test
    void setsFromTheCapsGoIntoTheStreamOrTheCodecData() {
        String caps = H264 + ",sprop-parameter-sets=\"Z0LAHtkAoA==,aMuDyyA=\"";
        try (Harness harness = Harness.parse("rtph264depay").input(caps)) {
            harness.push(rtp(1, 0, 0, true, hex("658811")));
            assertThat(harness.pullBytes()).isEqualTo(annexB(SPS, PPS, hex("658811")));
        }
        try (Harness harness = Harness.parse("rtph264depay").input(caps).output("video/x-h264,stream-format=avc")) {
            harness.push(rtp(1, 0, 0, true, hex("658811")));
            assertThat(harness.pullBytes()).isEqualTo(hex("00000003 658811"));
            assertThat(harness.outputPad().caps().orElseThrow().structure(0).get("codec_data"))
                    .contains(Bytes.of(hex(RECORD)));
        }
    }

    @Test
    void aUnitThatLostAFragmentIsDropped() {
        for (boolean waits : new boolean[] {false, true}) {
            try (Harness harness = Harness.parse("rtph264depay request-keyframe=true wait-for-keyframe=" + waits)
                    .input(H264)) {
                harness.push(rtp(1, 0, 0, true, hex("6588")));
                harness.push(rtp(1, 1, 10, false, hex("5c81 8801")));
                harness.push(rtp(1, 3, 10, true, hex("5c41 03")));
                harness.push(rtp(1, 4, 20, true, hex("4189")));
                harness.push(rtp(1, 4, 20, true, hex("4189")));
                harness.push(rtp(1, 5, 30, true, hex("7cc5 8a")));
                assertThat(harness.end()
                                .pullAll(sample ->
                                        HexFormat.of().formatHex(sample.buffer().toArray(), 4, 6)
                                                + (sample.buffer().has(BufferFlag.DISCONT) ? "!" : "")))
                        .isEqualTo(waits ? List.of("6588!", "658a!") : List.of("6588!", "4189!", "658a"));
                assertThat(harness.upstreamEvents())
                        .filteredOn(CustomEvent.class::isInstance)
                        .hasSize(1);
            }
        }
    }

    @Test
    void sourcesExtensionAndPaddingAreSkipped() {
        try (Harness harness = Harness.parse("rtph264depay").input(H264)) {
            harness.push(Buffer.copyOf(hex("b1e00001 00000000 00000001 aaaaaaaa bede0001 bbbbbbbb 658811 000003")));
            assertThat(harness.pullBytes()).isEqualTo(annexB(hex("658811")));
        }
    }

    @Test
    void aFrameThatNeverEndsIsGivenUp() {
        byte[] fragment = new byte[60_000];
        fragment[0] = 0x7c;
        try (Harness harness = Harness.parse("rtph264depay").input(H264)) {
            for (int i = 0; i < 600; i++) {
                fragment[1] = (byte) (i == 0 ? 0x85 : 0x05);
                harness.push(rtp(1, i, 0, false, fragment));
            }
            harness.push(rtp(1, 600, 1, true, hex("6588")));
            assertThat(rest(harness)).containsExactly(annexB(hex("6588")));
            assertThat(harness.messages(WarningMessage.class))
                    .singleElement()
                    .asString()
                    .contains("32 MiB");
        }
    }

    @Test
    void anUnpackedStreamMayBeLabelledAsRtp() {
        try (Harness harness = Harness.parse("rtpjitterbuffer ! rtph264depay")) {
            harness.push(new CapsEvent(Caps.parse(H264).with("unpacked", Structure.parse(BYTE_STREAM))));
            harness.push(Buffer.copyOf(annexB(hex("6588"))));
            assertThat(harness.pullBytes()).isEqualTo(annexB(hex("6588")));
            assertThat(harness.outputPad().caps()).contains(Caps.parse(BYTE_STREAM));
        }
    }

    @Test
    void aStreamThatIsOutOfItsPacketsGoesThrough() {
        byte[] frame = annexB(SPS, PPS, hex("658811"));
        Map.of("byte-stream", frame, "avc", hex("00000003 658811")).forEach((format, expected) -> {
            try (Harness harness = Harness.parse("rtpjitterbuffer ! rtph264depay")
                    .input(BYTE_STREAM + ",width=64")
                    .output("video/x-h264,stream-format=" + format)) {
                harness.push(Buffer.copyOf(frame).setPts(9).setDts(5));
                try (Sample sample = harness.pull()) {
                    assertThat(sample.buffer().toArray()).isEqualTo(expected);
                    assertThat(List.of(sample.buffer().pts(), sample.buffer().dts()))
                            .containsExactly(9L, 5L);
                }
                assertThat(harness.outputPad().caps().orElseThrow().structure(0).getInt("width"))
                        .hasValue(64);
            }
        });
    }
}
