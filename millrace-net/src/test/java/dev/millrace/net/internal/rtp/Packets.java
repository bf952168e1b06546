package dev.millrace.net.internal.rtp;

import dev.millrace.memory.Buffer;
import dev.millrace.testkit.Harness;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;

/** Makes RTP packets and H.264 frames, independently of the code under test. */
final class Packets {
    static final String H264 = "application/x-rtp,media=video,clock-rate=90000,encoding-name=H264";
    static final String BYTE_STREAM = "video/x-h264,stream-format=byte-stream,alignment=au";
    static final byte[] SPS = hex("6742c01ed900a0");
    static final byte[] PPS = hex("68cb83cb20");

    private Packets() {}

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static Buffer rtp(int ssrc, int sequence, int timestamp, boolean marker, byte... payload) {
        return Buffer.copyOf(ByteBuffer.allocate(12 + payload.length)
                .put((byte) 0x80)
                .put((byte) (marker ? 0xe0 : 0x60))
                .putShort((short) sequence)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(payload)
                .array());
    }

    static byte[] slice(boolean key, int size, Random random) {
        byte[] unit = new byte[size];
        for (int i = 0; i < size; i++) {
            unit[i] = (byte) random.nextInt(1, 256);
        }
        unit[0] = (byte) (key ? 0x65 : 0x41);
        unit[1] |= (byte) 0x80;
        return unit;
    }

    static byte[] annexB(byte[]... units) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] unit : units) {
            out.writeBytes(hex("00000001"));
            out.writeBytes(unit);
        }
        return out.toByteArray();
    }

    static List<byte[]> rest(Harness harness) {
        return harness.end().pullAll(sample -> sample.buffer().toArray());
    }
}
