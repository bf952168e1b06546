package dev.millrace.net.internal.rtp;

import static dev.millrace.net.internal.rtp.Packets.hex;
import static dev.millrace.net.internal.rtp.Packets.rest;
import static dev.millrace.net.internal.rtp.Packets.rtp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.caps.Caps;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import dev.millrace.time.ClockTime;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SoundTest {
    private static final String STEREO = "audio/x-raw,format=S16BE,layout=interleaved,rate=48000,channels=2";

    @Test
    void l16ComesBackWholeInPacketsOfTheAskedLength() {
        byte[] sound = new byte[4 * 1000];
        new Random(3551).nextBytes(sound);
        try (Harness harness = Harness.parse("rtpL16pay min-ptime=1000000 max-ptime=1000000 ! rtpL16depay")
                .input(STEREO)) {
            for (int at = 0; at < sound.length; at += 400) {
                harness.push(
                        Buffer.copyOf(Arrays.copyOfRange(sound, at, at + 400)).setPts(at * ClockTime.SECOND / 192_000));
            }
            harness.end();
            for (int i = 0; i < 21; i++) {
                try (Sample sample = harness.pull()) {
                    assertThat(sample.buffer().pts()).isEqualTo(i * ClockTime.MILLISECOND);
                    assertThat(sample.buffer().toArray())
                            .isEqualTo(Arrays.copyOfRange(sound, 192 * i, Math.min(sound.length, 192 * (i + 1))));
                }
            }
            assertThat(harness.outputPad().caps()).contains(Caps.parse(STEREO));
        }
    }

    @Test
    void l16TimestampsCountFramesAndFollowAGap() {
        try (Harness harness =
                Harness.parse("rtpL16pay timestamp-offset=0").input(STEREO).output("application/x-rtp,payload=97")) {
            harness.push(Buffer.allocate(4 * 480).setPts(0));
            harness.push(Buffer.allocate(4).setPts(ClockTime.SECOND));
            List<byte[]> packets = rest(harness);
            assertThat(packets)
                    .extracting(packet -> ByteBuffer.wrap(packet).getInt(4))
                    .containsExactly(0, 347, 48_000);
            assertThat(packets).extracting(packet -> packet[1] & 0xff).containsExactly(0x80 | 97, 97, 0x80 | 97);
        }
    }

    @Test
    void aStaticPayloadTypeNeedsNoRateAndADynamicOneDoes() {
        String caps = "application/x-rtp,media=audio,encoding-name=L16";
        try (Harness harness = Harness.parse("rtpL16depay").input(caps)) {
            harness.push(Buffer.copyOf(hex("800a0001 00000000 00000001 01020304")));
            assertThat(harness.pullBytes()).isEqualTo(hex("01020304"));
            assertThat(harness.outputPad().caps()).contains(Caps.parse(STEREO).with("rate", 44_100));
        }
        try (Harness harness = Harness.parse("rtpL16depay").input(caps)) {
            harness.push(rtp(1, 0, 0, false, hex("0102")));
            assertThatThrownBy(harness::pull).hasMessageContaining("clock-rate=");
        }
    }

    @Test
    void opusComesBackWithItsDurationsAndWithoutHeadersOrSilence() {
        try (Harness harness = Harness.parse("rtpopuspay dtx=true ! rtpopusdepay")
                .input("audio/x-opus,channel-mapping-family=0,channels=1,rate=48000")) {
            for (String packet : List.of("4f7075735461677300", "f80102", "f8", "180102", "790102", "830502")) {
                harness.push(Buffer.copyOf(hex(packet)).setPts(0));
            }
            assertThat(harness.end().pullAll(sample -> sample.buffer().duration() / 1000))
                    .containsExactly(20_000L, 60_000L, 40_000L, 12_500L);
            assertThat(harness.outputPad().caps().orElseThrow().structure(0).getInt("channels"))
                    .hasValue(1);
        }
    }
}
