package dev.millrace.audio;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Builds WAV files, well-formed or not. */
final class Riff {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteOrder order;

    Riff(String signature) {
        order = signature.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        raw(text(signature + "\0\0\0\0WAVE"));
    }

    static byte[] text(String text) {
        return text.getBytes(StandardCharsets.ISO_8859_1);
    }

    Riff format(int tag, int channels, int blockAlign, int bits) {
        return chunk("fmt ", fields(16, tag, channels, blockAlign, bits).array());
    }

    Riff extensible(int channels, int containerBits, int validBits, int mask) {
        return chunk(
                "fmt ",
                fields(40, 0xfffe, channels, channels * containerBits / 8, containerBits)
                        .putChar((char) 22)
                        .putChar((char) validBits)
                        .putInt(mask)
                        .putInt(1)
                        .array());
    }

    private ByteBuffer fields(int size, int tag, int channels, int blockAlign, int bits) {
        return ByteBuffer.allocate(size)
                .order(order)
                .putChar((char) tag)
                .putChar((char) channels)
                .putInt(1000)
                .putInt(1000 * blockAlign)
                .putChar((char) blockAlign)
                .putChar((char) bits);
    }

    Riff chunk(String id, byte[] body) {
        return claim(id, body.length, body).raw(new byte[body.length % 2]);
    }

    Riff claim(String id, long size, byte[] body) {
        return raw(ByteBuffer.allocate(8)
                        .order(order)
                        .put(text(id))
                        .putInt((int) size)
                        .array())
                .raw(body);
    }

    Riff raw(byte[] more) {
        bytes.writeBytes(more);
        return this;
    }

    byte[] toArray() {
        return ByteBuffer.wrap(bytes.toByteArray())
                .order(order)
                .putInt(4, bytes.size() - 8)
                .array();
    }
}
