package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.base.ByteInput;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The least length in bytes that a file's header promises. Writers that cannot go back leave it open, which is 0. */
final class StatedSize {
    /** Where the size lies at a fixed place, or nearly so. */
    private static final int SHORT_HEADER = 128;
    /** Where it lies in one of a series of chunks. */
    private static final int LONG_HEADER = 16 << 10;

    private static final int EBML_SEGMENT = 0x18538067;
    private static final long ASF_FILE_PROPERTIES = 0xa1dcab8c47a9cf11L;
    private static final long MXF_PARTITION = 0x060e2b3402050101L;
    private static final int APE_WITH_DESCRIPTOR = 3980;
    private static final long OPEN_SIZE = 0x7fff_0000L;

    private StatedSize() {}

    /** Looks at an input that is at its start, without consuming any. */
    static long of(String format, ByteInput input) {
        return switch (format) {
            case "avi", "webp_pipe" ->
                size32(Integer.reverseBytes(head(input, SHORT_HEADER).getInt(4)));
            case "aiff" -> size32(head(input, SHORT_HEADER).getInt(4));
            case "w64" -> wave64(head(input, SHORT_HEADER));
            case "au" -> sunAudio(head(input, SHORT_HEADER));
            case "ape" -> monkeysAudio(head(input, SHORT_HEADER));
            case "matroska" -> matroska(head(input, SHORT_HEADER));
            case "mxf" -> mxf(head(input, SHORT_HEADER));
            case "asf" -> asf(head(input, LONG_HEADER));
            case "caf" -> caf(head(input, LONG_HEADER));
            case "rm" -> realMedia(head(input, LONG_HEADER));
            default -> 0;
        };
    }

    /** Padded with zeros, so that the fields of a chunk that starts within {@code size} can be read unchecked. */
    private static ByteBuffer head(ByteInput input, int size) {
        return ByteBuffer.wrap(Arrays.copyOf(input.peek(size), size + SHORT_HEADER));
    }

    private static long size32(int size) {
        return size < 0 || size >= OPEN_SIZE ? 0 : size;
    }

    private static boolean isAt(ByteBuffer head, long at, String name) {
        return head.slice((int) at, name.length()).equals(StandardCharsets.US_ASCII.encode(name));
    }

    private static long wave64(ByteBuffer head) {
        long size = Long.reverseBytes(head.getLong(16));
        return size > Long.MAX_VALUE / 2 ? 0 : size;
    }

    private static long sunAudio(ByteBuffer head) {
        return size32(head.getInt(4)) + size32(head.getInt(8));
    }

    /** The descriptor lists the sizes of itself, the header, the seek table, a WAV header and the frames. */
    private static long monkeysAudio(ByteBuffer head) {
        head.order(ByteOrder.LITTLE_ENDIAN);
        return isAt(head, 0, "MAC ") && head.getShort(4) >= APE_WITH_DESCRIPTOR
                ? IntStream.of(8, 12, 16, 24)
                        .mapToLong(at -> size32(head.getInt(at)))
                        .sum()
                : 0;
    }

    private static long matroska(ByteBuffer head) {
        for (int at = 4; at < SHORT_HEADER; at++) {
            if (head.getInt(at) == EBML_SEGMENT) {
                int length = Math.min(8, Long.numberOfLeadingZeros(head.getLong(at + 4)) + 1);
                long unknown = (1L << (7 * length)) - 1;
                long size = head.getLong(at + 4) >>> (64 - 8 * length) & unknown;
                return size == unknown ? 0 : at + 4 + length + size;
            }
        }
        return 0;
    }

    /** The first partition says where the footer starts, after a key, a length of variable size and four fields. */
    private static long mxf(ByteBuffer head) {
        int lengthBytes = head.get(16) < 0 ? 1 + (head.get(16) & 0xf) : 1;
        return head.getLong(0) == MXF_PARTITION ? head.getLong(16 + lengthBytes + 24) : 0;
    }

    private static long asf(ByteBuffer head) {
        for (int at = 30; at < LONG_HEADER; at++) {
            if (head.getLong(at) == ASF_FILE_PROPERTIES) {
                boolean broadcast = (head.get(at + 88) & 1) != 0;
                return broadcast ? 0 : Long.reverseBytes(head.getLong(at + 40));
            }
        }
        return 0;
    }

    private static long caf(ByteBuffer head) {
        for (long at = 8; at < LONG_HEADER; ) {
            long size = head.getLong((int) at + 4);
            if (size < 0 || size > Long.MAX_VALUE / 2) {
                break;
            } else if (isAt(head, at, "data")) {
                return at + 12 + size;
            }
            at += 12 + size;
        }
        return 0;
    }

    private static long realMedia(ByteBuffer head) {
        for (long at = 0; at < LONG_HEADER; ) {
            long size = size32(head.getInt((int) at + 4));
            if (size == 0) {
                break;
            } else if (isAt(head, at, "DATA")) {
                return size;
            }
            at += size;
        }
        return 0;
    }
}
