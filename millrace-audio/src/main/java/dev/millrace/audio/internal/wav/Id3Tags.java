package dev.millrace.audio.internal.wav;

import dev.millrace.caps.Structure;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The text frames of the ID3 tag, version 2.3 or 2.4, that editors put in an {@code id3} chunk. */
final class Id3Tags {
    private static final int HEADER_SIZE = 10;
    private static final int EXTENDED_HEADER = 0x40;
    private static final List<Charset> ENCODINGS = List.of(
            StandardCharsets.ISO_8859_1, StandardCharsets.UTF_16, StandardCharsets.UTF_16BE, StandardCharsets.UTF_8);
    private static final Map<String, String> NAMES = Map.of(
            "TIT2",
            "title",
            "TPE1",
            "artist",
            "TPE2",
            "album-artist",
            "TALB",
            "album",
            "TCON",
            "genre",
            "TCOM",
            "composer",
            "TCOP",
            "copyright",
            "TRCK",
            "track-number",
            "TYER",
            "datetime",
            "TDRC",
            "datetime");

    private Id3Tags() {}

    /** Adds what a chunk's body holds to {@code tags}, as far as it makes sense. */
    static Structure read(byte[] bytes, Structure tags) {
        if (bytes.length < 2 * HEADER_SIZE || !List.of("ID3\3", "ID3\4").contains(WavTypeFinder.id(bytes, 0))) {
            return tags;
        }
        boolean newer = bytes[3] == 4;
        long next = HEADER_SIZE
                + ((bytes[5] & EXTENDED_HEADER) == 0 ? 0 : size(bytes, HEADER_SIZE, newer) + (newer ? 0 : 4));
        Structure all = tags;
        while (next + HEADER_SIZE < bytes.length) {
            int at = (int) next;
            long size = size(bytes, at + 4, newer);
            next += HEADER_SIZE + size;
            // A frame with format flags is compressed, encrypted or escaped.
            if (size > 1 && next <= bytes.length && bytes[at + 9] == 0) {
                all = frame(WavTypeFinder.id(bytes, at), Arrays.copyOfRange(bytes, at + HEADER_SIZE, (int) next), all);
            }
        }
        return all;
    }

    private static Structure frame(String id, byte[] body, Structure tags) {
        if (body[0] < 0 || body[0] >= ENCODINGS.size()) {
            return tags;
        }
        Charset encoding = ENCODINGS.get(body[0]);
        if (NAMES.get(id) instanceof String name) {
            return InfoTags.with(tags, name, new String(body, 1, body.length - 1, encoding));
        } else if (id.equals("COMM") && body.length > 4) {
            // A language and a label come first; a comment with a label is some program's own data.
            String text = new String(body, 4, body.length - 4, encoding).replace("\ufeff", "");
            return text.startsWith("\0") ? InfoTags.with(tags, "comment", text.substring(1)) : tags;
        }
        return tags;
    }

    /** Version 2.4 uses seven bits of each byte. */
    private static long size(byte[] bytes, int at, boolean sevenBits) {
        long size = 0;
        for (int i = at; i < at + 4; i++) {
            size = sevenBits ? size << 7 | (bytes[i] & 0x7f) : size << 8 | (bytes[i] & 0xff);
        }
        return size;
    }
}
