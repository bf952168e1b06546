package dev.millrace.fuzz;

import dev.millrace.testkit.Harness;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Series of RTP packets, through the depayloaders with and without a jitter buffer. No socket is opened. */
final class RtpTarget implements Target {
    private static final String H264 = "application/x-rtp,media=video,clock-rate=90000,encoding-name=H264";
    private static final String OPUS = "application/x-rtp,media=audio,clock-rate=48000,encoding-name=OPUS";
    private static final String L16 = "application/x-rtp,media=audio,encoding-name=L16";

    private record Receiver(String caps, String elements) {}

    private static final List<Receiver> RECEIVERS = List.of(
            new Receiver(H264, "rtph264depay"),
            new Receiver(H264, "rtph264depay request-keyframe=true ! video/x-h264,stream-format=avc"),
            new Receiver(H264, "rtph264depay wait-for-keyframe=true ! video/x-h264,alignment=nal"),
            new Receiver(
                    H264 + ",sprop-parameter-sets=\"Z0IAHoA=,aM4=\"", "rtpjitterbuffer do-lost=true ! rtph264depay"),
            new Receiver(OPUS, "rtpopusdepay"),
            new Receiver(OPUS, "rtpjitterbuffer mode=none drop-on-latency=true latency=20 do-lost=true ! rtpopusdepay"),
            new Receiver(L16, "rtpL16depay"),
            new Receiver(L16 + ",clock-rate=1", "rtpjitterbuffer max-size-bytes=1000 do-lost=true ! rtpL16depay"),
            new Receiver("application/x-rtp", "rtpjitterbuffer do-lost=true"));

    @Override
    public List<byte[]> seeds() {
        List<byte[]> packets = List.of(
                packet(0x80, 65_534, 0, "1800056742001e80000268ce"),
                packet(0x80, 0, 0, "7c450304"),
                packet(0x80, 65_535, 0, "7c858802"),
                packet(0xb1, 1, 3000, "00000001bede000100000000419a02030002"),
                packet(0x80, 4, 6000, "419a0405"),
                packet(0x80, 900, 900_000, "65880405"),
                packet(0x80, 901, 903_000, "419a0405"));
        return IntStream.range(0, RECEIVERS.size())
                .mapToObj(i -> Packets.encode(i, packets))
                .toList();
    }

    private static byte[] packet(int flags, int sequence, int timestamp, String rest) {
        byte[] bytes = HexFormat.of().parseHex(rest);
        return ByteBuffer.allocate(12 + bytes.length)
                .put((byte) flags)
                .put((byte) 10)
                .putShort((short) sequence)
                .putInt(timestamp)
                .putInt(7)
                .put(bytes)
                .array();
    }

    @Override
    public void accept(byte[] input) {
        Receiver receiver = Packets.setting(input, RECEIVERS);
        try (Harness harness = Harness.parse(receiver.elements).input(receiver.caps)) {
            Packets.play(harness, input);
        }
    }
}
