package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;

import dev.millrace.base.ByteInput;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.time.ClockTime;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;

/** Tells a file that was cut short from one that is whole, by what its own headers promise. */
final class Truncation {

    private static final int OGG_HEADER = 27;
    private static final String GIF_TRAILER = "\0;";
    /** How far from the end the trailer is looked for, as some programs append to a GIF. */
    private static final int AFTER_GIF = 1024;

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

    /** The input is at its start. */
    Truncation(String format, ByteInput input) {
        statedSize = StatedSize.of(format, input);
    }

    /** What is missing from an input that has been read to its end, if anything. */
    Optional<String> find(ContainerReader reader) {
        long size = reader.extent();
        long needed = reader.format().equals("mov") ? indexedSize(reader) : statedSize;
        if (needed > size) {
            return Optional.of("it has " + size + " of at least " + needed + " bytes");
        } else if (reader.endsInPacket()) {
            return Optional.of("it ends in the middle of a frame");
        } else if (reader.format().equals("ogg")
                && endsInOggPage(reader.lookBack(Math.max(0, size - InputChannel.LOOK_BACK)))) {
            return Optional.of("it ends in the middle of a page");
        }
        Long slack = TIME_SLACK.get(reader.format());
        long played = reader.end() == Av.NO_TIME ? 0 : reader.end();
        boolean stated = reader.context().duration_estimation_method() == AVFMT_DURATION_FROM_STREAM;
        return slack != null && stated && played + slack < reader.duration()
                ? Optional.of("it ends at " + ClockTime.format(played) + " of " + ClockTime.format(reader.duration()))
                : Optional.empty();
    }

    /** Whether a stream that has no stated length, and is often recorded in part, stops in a packet. */
    static boolean isRagged(ContainerReader reader) {
        return switch (reader.format()) {
            case "mpegts" -> IntStream.of(188, 192, 204).allMatch(size -> reader.extent() % size != 0);
            case "dv" -> IntStream.of(120_000, 144_000).allMatch(size -> reader.extent() % size != 0);
            case "gif" ->
                !new String(reader.lookBack(Math.max(0, reader.extent() - AFTER_GIF)), StandardCharsets.ISO_8859_1)
                        .contains(GIF_TRAILER);
            case "mp3", "aac", "loas", "ac3", "eac3" ->
                reader.extent() - reader.lastPosition() < InputChannel.LOOK_BACK
                        && MediaTypes.endsInAudioFrame(reader.lookBack(reader.lastPosition()));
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

    private static boolean endsInOggPage(byte[] tail) {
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
