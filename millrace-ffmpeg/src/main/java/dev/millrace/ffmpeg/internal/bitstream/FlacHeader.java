package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.StreamHeaders;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;

/** What a FLAC file has before its frames. */
public final class FlacHeader {
    /** Where STREAMINFO lies in the file. */
    public static final int INFO_OFFSET = 8;

    private static final int LAST_COMMENT_BLOCK = 0x84;
    private static final int PICTURE_BLOCK = 6;
    private static final int FRONT_COVER = 3;

    /** A block's length has 24 bits. */
    private static final int LARGEST_PICTURE = (1 << 24) - 64;

    private static final Map<String, String> COMMENT_NAMES =
            Map.of("track", "tracknumber", "disc", "discnumber", "album_artist", "albumartist");

    private FlacHeader() {}

    /** The marker, STREAMINFO and the tags, as a header buffer that the caller owns. */
    public static Buffer of(Structure caps, Structure tags, Account account) {
        ByteArrayOutputStream comments = new ByteArrayOutputStream();
        Map<String, String> metadata = Tags.toMetadata(tags);
        writeText(comments, "Millrace");
        writeCount(comments, metadata.size());
        metadata.forEach((key, value) ->
                writeText(comments, COMMENT_NAMES.getOrDefault(key, key).toUpperCase(Locale.ROOT) + "=" + value));
        byte[] picture = Cover.in(tags, account)
                .filter(cover -> cover.data().size() < LARGEST_PICTURE)
                .map(FlacHeader::pictureBlock)
                .orElseGet(() -> new byte[0]);
        byte[] header = ByteBuffer.allocate(
                        INFO_OFFSET + StreamHeaders.FLAC_INFO_SIZE + picture.length + 4 + comments.size())
                .put("fLaC".getBytes(StandardCharsets.US_ASCII))
                .putInt(StreamHeaders.FLAC_INFO_SIZE)
                .put(Arrays.copyOf(StreamCaps.codecData(Codec.FLAC, caps), StreamHeaders.FLAC_INFO_SIZE))
                .put(picture)
                .putInt(LAST_COMMENT_BLOCK << 24 | comments.size())
                .put(comments.toByteArray())
                .array();
        return Packets.copyOf(header, account).set(BufferFlag.HEADER, true);
    }

    /** A front cover with no description, of 24 bits a pixel. */
    private static byte[] pictureBlock(Cover cover) {
        byte[] type = cover.caps().name().getBytes(StandardCharsets.US_ASCII);
        int size = 8 * Integer.BYTES + type.length + cover.data().size();
        return ByteBuffer.allocate(4 + size)
                .putInt(PICTURE_BLOCK << 24 | size)
                .putInt(FRONT_COVER)
                .putInt(type.length)
                .put(type)
                .putInt(0)
                .putInt(cover.caps().getInt("width").orElse(0))
                .putInt(cover.caps().getInt("height").orElse(0))
                .putInt(24)
                .putInt(0)
                .putInt(cover.data().size())
                .put(cover.data().toArray())
                .array();
    }

    private static void writeText(ByteArrayOutputStream target, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        writeCount(target, bytes.length);
        target.writeBytes(bytes);
    }

    private static void writeCount(ByteArrayOutputStream target, int count) {
        target.writeBytes(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(count)
                .array());
    }
}
