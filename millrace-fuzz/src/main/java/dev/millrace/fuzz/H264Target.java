package dev.millrace.fuzz;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.testkit.Harness;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** H.264 frames, through the payloader and back. The first packet is the {@code codec_data} where there is one. */
final class H264Target implements Target {
    private static final List<String> FORMATS =
            List.of("byte-stream,alignment=au", "byte-stream,alignment=nal", "avc,alignment=au");

    @Override
    public List<byte[]> seeds() {
        HexFormat hex = HexFormat.of();
        List<byte[]> stream = List.of(
                hex.parseHex("0000000109100000016742001e8000000168ce0000016588" + "11".repeat(40)),
                hex.parseHex("000001419a22"));
        List<byte[]> avc = List.of(
                hex.parseHex("0142001effe100056742001e8001000268ce"), hex.parseHex("0000000365881100000002419a"));
        return List.of(Packets.encode(0, stream), Packets.encode(1, stream), Packets.encode(2, avc));
    }

    @Override
    public void accept(byte[] input) {
        String format = Packets.setting(input, FORMATS);
        List<byte[]> packets = new ArrayList<>();
        Packets.forEach(input, (packet, _) -> packets.add(packet));
        Caps caps = Caps.parse("video/x-h264,stream-format=" + format);
        if (format.startsWith("avc") && !packets.isEmpty()) {
            caps = caps.with("codec_data", Bytes.of(packets.getFirst()));
        }
        try (Harness harness =
                Harness.parse("rtph264pay mtu=40 config-interval=-1 aggregate-mode=max-stap ! rtph264depay")) {
            Packets.play(harness.input(caps.toString()), input);
        }
    }
}
