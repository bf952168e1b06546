package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Bytes;
import dev.millrace.event.ProtectionEvent;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** What FFmpeg does not tell about the boxes of an MP4 file: their order, and those that concern encryption. */
final class Mp4Layout {
    /** The most of an input that cannot seek that is looked at before it is read. */
    private static final int LONGEST_LOOK = 32 << 20;

    private static final int LARGEST_PSSH = 1 << 20;
    private static final int PSSH_SYSTEM_OFFSET = 12;
    private static final int MOST_BOXES = 10_000;
    private static final Set<String> PARENTS = Set.of("moov", "moof", "trak", "mdia", "minf", "stbl", "stsd");
    private static final int DEEPEST = 7;

    private final ByteInput input;
    private final boolean seekable;
    private final List<ProtectionEvent> protections = new ArrayList<>();
    private int boxes;
    private boolean hasIndex;
    private boolean dataFirst;
    private boolean encrypted;
    private boolean cut;

    /** Looks at the boxes up to the first data after the index. An input that cannot seek is left where it was. */
    Mp4Layout(ByteInput input) {
        this.input = input;
        this.seekable = input.isSeekable();
        walk(0, Long.MAX_VALUE, "", 0);
    }

    /** How much of an input that can seek is whole boxes. */
    long wholeLength() {
        long size = input.size();
        long at = 0;
        for (byte[] header = read(0, 16); header.length >= 8; header = read(at, 16)) {
            long length = boxSize(ByteBuffer.wrap(header));
            if (length < 8 || length > size - at) {
                break;
            }
            at += length;
        }
        return at;
    }

    private static boolean isWide(ByteBuffer header) {
        return header.getInt(0) == 1 && header.limit() == 16;
    }

    private static long boxSize(ByteBuffer header) {
        return isWide(header) ? header.getLong(8) : Integer.toUnsignedLong(header.getInt(0));
    }

    private void walk(long from, long to, String top, int depth) {
        for (long at = from; at < to && boxes++ < MOST_BOXES; ) {
            ByteBuffer header = ByteBuffer.wrap(read(at, 16));
            if (header.limit() < 8) {
                return;
            }
            String type = new String(header.array(), 4, 4, StandardCharsets.ISO_8859_1);
            long size = boxSize(header);
            if (depth == 0 && type.equals("mdat")) {
                dataFirst |= !hasIndex;
                if (hasIndex || !seekable) {
                    return;
                }
            }
            if (size < 8 || at + size < 0) {
                return;
            }
            hasIndex |= type.equals("moov");
            cut |= depth == 0
                    && type.equals("moov")
                    && (seekable || at + size <= LONGEST_LOOK)
                    && read(at + size - 1, 1).length == 0;
            encrypted |= type.equals("encv") || type.equals("enca");
            if (type.equals("pssh") && size <= LARGEST_PSSH) {
                addProtection(read(at, (int) size), top);
            } else if (PARENTS.contains(type) && depth < DEEPEST) {
                walk(
                        at + (isWide(header) ? 16 : 8) + (type.equals("stsd") ? 8 : 0),
                        at + size,
                        depth == 0 ? type : top,
                        depth + 1);
            }
            at += size;
        }
    }

    private void addProtection(byte[] box, String parent) {
        if (box.length >= PSSH_SYSTEM_OFFSET + 16) {
            ByteBuffer bytes = ByteBuffer.wrap(box).position(PSSH_SYSTEM_OFFSET);
            protections.add(new ProtectionEvent(
                    new UUID(bytes.getLong(), bytes.getLong()),
                    Bytes.of(box),
                    parent.isEmpty() ? "isobmff" : "isobmff/" + parent));
        }
    }

    private byte[] read(long at, int size) {
        if (seekable) {
            return input.seek(at) ? input.peek(size) : new byte[0];
        }
        byte[] head = at + size <= LONGEST_LOOK ? input.peek((int) at + size) : new byte[0];
        return Arrays.copyOfRange(head, (int) Math.min(at, head.length), head.length);
    }

    /** Why the file cannot be read, as the rest of a sentence that starts with its name. */
    Optional<String> obstacle() {
        if (dataFirst && !seekable) {
            return Optional.of("is an MP4 file whose index is at its end, and it comes from a source that cannot seek;"
                    + " read it from a file, or write it with mp4mux faststart=true");
        } else if (cut || (dataFirst && !hasIndex)) {
            return Optional.of("is truncated or was never finished: its index (the moov box) is "
                    + (cut ? "incomplete" : "missing") + ", and nothing can be read without it");
        }
        return Optional.empty();
    }

    List<ProtectionEvent> protections() {
        return protections;
    }

    boolean isEncrypted() {
        return encrypted;
    }
}
