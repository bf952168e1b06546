package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;

import dev.millrace.base.ByteInput;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.time.ClockTime;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;

/** Tells a file that was cut short from one that is whole, by what its own headers promise. */
final class Truncation {
    /** The bytes at the start of a file that hold its stated size. */
    static final int HEAD = 128;

    private static final int EBML_SEGMENT = 0x18538067;
    private static final int LONGEST_OGG_PAGE = 65_307;
    private static final int OGG_HEADER = 27;
    private static final long UNKNOWN_RIFF_SIZE = 0x7fff_0000L;

    /** Formats that state a length in time, and how far their packets may fall short of it. */
    private static final Map<String, Long> TIME_SLACK = Map.of(
            "flac",
            10 * ClockTime.MILLISECOND,
            "mp3",
            100 * ClockTime.MILLISECOND,
            "flv",
            ClockTime.SECOND,
            "wv",
            ClockTime.SECOND);

    private final long statedSize;

    Truncation(String format, byte[] head) {
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(head, HEAD + 16));
        statedSize = switch (format) {
            case "avi" -> chunkSize(bytes.order(ByteOrder.LITTLE_ENDIAN).getInt(4));
            case "aiff" -> chunkSize(bytes.getInt(4));
            case "matroska" -> segmentEnd(bytes);
            default -> 0;
        };
    }

    private static long chunkSize(int size) {
        return size < 0 || size >= UNKNOWN_RIFF_SIZE ? 0 : size;
    }

    private static long segmentEnd(ByteBuffer head) {
        for (int at = 4; at < HEAD; at++) {
            if (head.getInt(at) == EBML_SEGMENT) {
                int length = Math.min(8, Long.numberOfLeadingZeros(head.getLong(at + 4)) + 1);
                long unknown = (1L << (7 * length)) - 1;
                long size = head.getLong(at + 4) >>> (64 - 8 * length) & unknown;
                return size == unknown ? 0 : at + 4 + length + size;
            }
        }
        return 0;
    }

    /** What is missing from an input that has been read to its end, if anything. */
    Optional<String> find(ContainerReader reader, ByteInput input) {
        long size = reader.extent();
        long needed = reader.format().equals("mov") ? indexedSize(reader) : statedSize;
        if (needed > size) {
            return Optional.of("it has " + size + " of at least " + needed + " bytes");
        } else if (reader.endsInPacket()) {
            return Optional.of("it ends in the middle of a frame");
        } else if (reader.format().equals("ogg") && input.isSeekable() && endsInOggPage(input, size)) {
            return Optional.of("it ends in the middle of a page");
        }
        Long slack = TIME_SLACK.get(reader.format());
        long played = reader.end() == Av.NO_TIME ? 0 : reader.end();
        boolean stated = reader.context().duration_estimation_method() == AVFMT_DURATION_FROM_STREAM;
        return slack != null && stated && played + slack < reader.duration()
                ? Optional.of("it ends at " + ClockTime.format(played) + " of " + ClockTime.format(reader.duration()))
                : Optional.empty();
    }

    /** Whether a broadcast stream, which has no stated end and is often recorded in part, stops in a packet. */
    static boolean isRagged(ContainerReader reader, ByteInput input) {
        return switch (reader.format()) {
            case "mpegts" -> IntStream.of(188, 192, 204).allMatch(size -> reader.extent() % size != 0);
            case "mp3", "aac", "loas", "ac3", "eac3" ->
                input.isSeekable()
                        && reader.extent() - reader.lastPosition() < LONGEST_OGG_PAGE
                        && input.seek(reader.lastPosition())
                        && MediaTypes.endsInAudioFrame(input.readBytes(LONGEST_OGG_PAGE));
            default -> false;
        };
    }

    private static long indexedSize(ContainerReader reader) {
        long size = 0;
        for (Track track : reader.tracks()) {
            int count = avformat_index_get_entries_count(track.stream);
            if (count > 0) {
                AVIndexEntry last = avformat_index_get_entry(track.stream, count - 1);
                size = Math.max(size, last.pos() + last.size());
            }
        }
        return size;
    }

    private static boolean endsInOggPage(ByteInput input, long size) {
        byte[] tail =
                input.seek(Math.max(0, size - LONGEST_OGG_PAGE)) ? input.readBytes(LONGEST_OGG_PAGE) : new byte[0];
        int page = new String(tail, StandardCharsets.ISO_8859_1).lastIndexOf("OggS\0");
        if (page < 0) {
            return false;
        }
        int table = page + OGG_HEADER;
        int end = table > tail.length ? table : table + (tail[table - 1] & 0xff);
        for (int at = table, tableEnd = Math.min(end, tail.length); at < tableEnd; at++) {
            end += tail[at] & 0xff;
        }
        return end > tail.length;
    }
}
