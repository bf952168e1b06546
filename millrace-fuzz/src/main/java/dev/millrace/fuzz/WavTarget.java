package dev.millrace.fuzz;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** WAV files, through {@code wavparse}. */
final class WavTarget implements Target {
    private static final ByteOrder LITTLE = ByteOrder.LITTLE_ENDIAN;

    @Override
    public List<byte[]> seeds() {
        byte[] data = chunk(LITTLE, "data", new byte[48]);
        byte[] pcm = format(LITTLE, 1, 2, 4, 16, "");
        byte[] info = chunk(
                LITTLE,
                "LIST",
                text("INFO"),
                chunk(LITTLE, "INAM", text("Name\0")),
                chunk(LITTLE, "ITRK", text("1/2")));
        byte[] id3 = chunk(LITTLE, "id3 ", text("ID3\4\0\0\0\0\0\40TIT2\0\0\0\3\0\0\3abCOMM\0\0\0\6\0\0\0eng\0c"));
        byte[] sizes = chunk(
                LITTLE,
                "ds64",
                ByteBuffer.allocate(28).order(LITTLE).putLong(8, 48).array());
        List<byte[]> seeds = new ArrayList<>(List.of(
                file(LITTLE, "RIFF", pcm, info, data, id3),
                file(LITTLE, "RF64", sizes, pcm, text("data\377\377\377\377"), new byte[48]),
                file(
                        LITTLE,
                        "RIFF",
                        format(LITTLE, 0xfffe, 4, 12, 24, "16001800031200000100000000001000800000aa00389b71"),
                        data),
                file(
                        ByteOrder.BIG_ENDIAN,
                        "RIFX",
                        format(ByteOrder.BIG_ENDIAN, 3, 1, 4, 32, ""),
                        chunk(ByteOrder.BIG_ENDIAN, "data", new byte[8]))));
        for (int codec : new int[] {2, 6, 0x11, 0x31, 0x55}) {
            seeds.add(file(LITTLE, "RIFF", format(LITTLE, codec, 1, 16, 4, "02001900"), data));
        }
        return seeds;
    }

    private static byte[] file(ByteOrder order, String signature, byte[]... chunks) {
        return chunk(order, signature, text("WAVE"), join(chunks));
    }

    private static byte[] format(ByteOrder order, int codec, int channels, int blockSize, int bits, String more) {
        ByteBuffer fields = ByteBuffer.allocate(16)
                .order(order)
                .putChar((char) codec)
                .putChar((char) channels)
                .putInt(8000)
                .putInt(8000 * blockSize)
                .putChar((char) blockSize)
                .putChar((char) bits);
        return chunk(order, "fmt ", fields.array(), HexFormat.of().parseHex(more));
    }

    private static byte[] chunk(ByteOrder order, String id, byte[]... parts) {
        byte[] body = join(parts);
        return join(
                text(id),
                ByteBuffer.allocate(4).order(order).putInt(body.length).array(),
                body,
                new byte[body.length % 2]);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static byte[] text(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    @Override
    public void accept(byte[] input) {
        FileRun.playEveryWay("wavparse", input);
    }
}
