package dev.millrace.audio.internal.wav;

import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The tags of a {@code LIST} chunk of the type {@code INFO}. */
final class InfoTags {
    static final Structure NONE = Structure.of("taglist");

    /** Of two ids for one tag, the first is written. */
    private static final List<Map.Entry<String, String>> NAMES = List.of(
            Map.entry("INAM", "title"),
            Map.entry("IART", "artist"),
            Map.entry("IPRD", "album"),
            Map.entry("ICMT", "comment"),
            Map.entry("IGNR", "genre"),
            Map.entry("ICOP", "copyright"),
            Map.entry("ICRD", "datetime"),
            Map.entry("IKEY", "keywords"),
            Map.entry("ISFT", "application-name"),
            Map.entry("IARL", "location"),
            Map.entry("ISRC", "isrc"),
            Map.entry("ITRK", "track-number"),
            Map.entry("IPRT", "track-number"));

    private InfoTags() {}

    /** Adds what a chunk's body holds to {@code tags}, as far as it makes sense. */
    static Structure read(ByteBuffer list, Structure tags) {
        byte[] bytes = new byte[list.limit()];
        list.get(0, bytes);
        if (bytes.length < 4 || !WavTypeFinder.id(bytes, 0).equals("INFO")) {
            return tags;
        }
        Structure all = tags;
        for (int at = 4; at + 8 <= bytes.length; ) {
            String id = WavTypeFinder.id(bytes, at);
            int size = (int) Math.min(Integer.toUnsignedLong(list.getInt(at + 4)), bytes.length - at - 8);
            for (Map.Entry<String, String> name : NAMES) {
                all = name.getKey().equals(id) ? with(all, name.getValue(), decode(bytes, at + 8, size)) : all;
            }
            at += 8 + size;
            at += size % 2 == 1 && at < bytes.length && bytes[at] == 0 ? 1 : 0;
        }
        return all;
    }

    /** The text has no declared encoding: newer programs write UTF-8, and older ones the Windows code page. */
    private static String decode(byte[] bytes, int from, int size) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, size))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, from, size, Charset.forName("windows-1252", StandardCharsets.ISO_8859_1));
        }
    }

    /** Sets a tag to text that ends at its first NUL, unless it is blank. */
    static Structure with(Structure tags, String name, String raw) {
        String text = raw.split("\0", 2)[0].strip();
        if (name.equals("track-number")) {
            String number = text.split("/", 2)[0];
            return number.matches("[0-9]{1,9}") ? tags.with(name, new Unsigned(Integer.parseInt(number), false)) : tags;
        }
        return text.isEmpty() ? tags : tags.with(name, text);
    }

    /** The whole chunk, or no bytes if it would hold none of the tags. */
    static byte[] chunk(Structure tags) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes("INFO".getBytes(StandardCharsets.US_ASCII));
        Set<String> written = new HashSet<>();
        for (Map.Entry<String, String> name : NAMES) {
            Object value = tags.fields().get(name.getValue());
            if (value != null && written.add(name.getValue())) {
                String text = value instanceof String string ? string : Structure.formatValue(value);
                body.writeBytes(chunk(name.getKey(), (text + "\0").getBytes(StandardCharsets.UTF_8)));
            }
        }
        return written.isEmpty() ? new byte[0] : chunk("LIST", body.toByteArray());
    }

    private static byte[] chunk(String id, byte[] body) {
        return ByteBuffer.allocate(8 + body.length + body.length % 2)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(id.getBytes(StandardCharsets.US_ASCII))
                .putInt(body.length)
                .put(body)
                .array();
    }
}
