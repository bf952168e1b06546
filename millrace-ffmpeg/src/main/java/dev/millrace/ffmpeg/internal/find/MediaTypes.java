package dev.millrace.ffmpeg.internal.find;

import dev.millrace.caps.Caps;
import dev.millrace.registry.TypeFinder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Optional;

/** Recognises containers and bare streams by their first bytes, without loading FFmpeg. */
public final class MediaTypes implements TypeFinder {
    /** The size of the header of an ID3v2 tag. */
    public static final int ID3_HEADER = 10;

    private static final int CERTAIN = 100;
    private static final int LIKELY = 80;
    private static final int POSSIBLE = 50;
    private static final int TS_SYNC = 0x47;
    private static final int TS_PACKETS = 5;

    /** The bytes that a file starts with, where {@code ?} is any, and its caps. */
    private static final String[][] SIGNATURES = {
        {"????ftypqt", "video/quicktime"},
        {"????ftypM4A", "audio/x-m4a"},
        {"????ftyp3g", "application/x-3gp"},
        {"????ftyp", "video/quicktime,variant=iso"},
        {"????styp", "video/quicktime,variant=iso-fragmented"},
        {"????moov", "video/quicktime"},
        {"????mdat", "video/quicktime"},
        {"\0???wide", "video/quicktime"},
        {"\0???free", "video/quicktime"},
        {"\0???skip", "video/quicktime"},
        {"\0???pnot", "video/quicktime"},
        {"OggS\0", "application/ogg"},
        {"RIFF????AVI ", "video/x-msvideo"},
        {"RIFF????WEBP", "image/webp"},
        {"FLV\1", "video/x-flv"},
        {"fLaC", "audio/x-flac"},
        {"\211PNG\r\n\32\n", "image/png"},
        {"\377\330\377", "image/jpeg"},
        {"GIF8?a", "image/gif"},
        {"BM????\0\0\0\0??\0\0?\0\0\0", "image/bmp"},
        {"II*\0", "image/tiff"},
        {"MM\0*", "image/tiff"},
        {"\0\0\1\272", "video/mpeg,systemstream=true"},
        {"\0\0\1\263", "video/mpeg,mpegversion=2,systemstream=false,parsed=false"},
        {"\0\0\1\260?\0\0\1", "video/mpeg,mpegversion=4,systemstream=false,parsed=false"},
        {"0&\262u\216f\317\21", "video/x-ms-asf"},
        {"FORM????AIF", "audio/x-aiff"},
        {"caff\0\1", "audio/x-caf"},
        {".snd\0", "audio/x-au"},
        {"#!AMR", "audio/x-amr-nb-sh"},
        {"wvpk", "audio/x-wavpack"},
        {"MAC ??\0\0", "application/x-ape"},
        {"TTA1", "audio/x-ttafile"},
        {"riff.\221\317\21", "audio/x-w64"},
        {"DKIF\0\0", "video/x-ivf"},
        {"\6\16+4\2\5\1\1", "application/mxf"},
        {"nut/multimedia", "application/x-nut"},
        {".RMF\0", "application/vnd.rn-realmedia"},
        {"\37\7\0????", "video/x-dv,systemstream=true"},
        {"\177\376\200\1", "audio/x-dts"},
    };

    @Override
    public Optional<Match> find(byte[] head) {
        for (String[] signature : SIGNATURES) {
            if (matches(head, signature[0])) {
                return match(signature[1], CERTAIN);
            }
        }
        if (matches(head, "\32E\337\243")) {
            String start = new String(head, 0, Math.min(head.length, 64), StandardCharsets.ISO_8859_1);
            return match(start.contains("webm") ? "video/webm" : "video/x-matroska", CERTAIN);
        } else if (id3Size(head) > 0) {
            return match("application/x-id3", CERTAIN);
        }
        return transportStream(head).or(() -> nalStream(head)).or(() -> audioFrames(head));
    }

    /** The length of the ID3v2 tag that the bytes start with, or 0. */
    public static int id3Size(byte[] head) {
        if (!matches(head, "ID3???????") || head[3] < 2 || head[3] > 4 || (head[6] | head[7] | head[8] | head[9]) < 0) {
            return 0;
        }
        int footer = (head[5] & 0x10) != 0 ? ID3_HEADER : 0;
        return ID3_HEADER + footer + (head[6] << 21 | head[7] << 14 | head[8] << 7 | head[9]);
    }

    /** Whether bytes that start with a frame of a bare audio stream end in the middle of one. */
    public static boolean endsInAudioFrame(byte[] tail) {
        int at = 0;
        for (AudioHeader header = AudioHeader.at(tail, 0); header != null; header = AudioHeader.at(tail, at)) {
            at += header.size();
        }
        return at > tail.length
                || (at > 0 && at < tail.length && tail.length - at < AudioHeader.SIZE && tail[at] == tail[0]);
    }

    private static boolean matches(byte[] head, String pattern) {
        for (int i = 0; i < pattern.length(); i++) {
            if (i >= head.length || (pattern.charAt(i) != '?' && pattern.charAt(i) != (head[i] & 0xff))) {
                return false;
            }
        }
        return true;
    }

    private static Optional<Match> match(String caps, int probability) {
        return Optional.of(new Match(Caps.parse(caps), probability));
    }

    /** A capture may start in the middle of a packet. */
    private static Optional<Match> transportStream(byte[] head) {
        for (int size : new int[] {188, 192, 204}) {
            for (int first = 0; first < size; first++) {
                int at = first;
                // The second test is for the field that says what a packet holds, which text rarely passes.
                while (at + 3 < head.length
                        && head[at] == TS_SYNC
                        && (head[at + 3] & 0x30) != 0
                        && head[at + 2] != TS_SYNC) {
                    at += size;
                }
                int packets = (at - first) / size;
                if (packets >= TS_PACKETS || (packets >= 3 && first == 0 && at >= head.length)) {
                    return match("video/mpegts,systemstream=true,packetsize=" + size, LIKELY);
                }
            }
        }
        return Optional.empty();
    }

    /** H.264 or H.265, if the stream starts with a start code and both its sequence and picture parameters follow. */
    private static Optional<Match> nalStream(byte[] head) {
        if (!matches(head, "\0\0\1") && !matches(head, "\0\0\0\1")) {
            return Optional.empty();
        }
        BitSet h264 = new BitSet();
        BitSet h265 = new BitSet();
        for (int at = 0; at + 4 < head.length; at++) {
            if (head[at] == 0 && head[at + 1] == 0 && head[at + 2] == 1 && head[at + 3] >= 0) {
                h264.set(head[at + 3] & 0x1f);
                h265.set(head[at + 4] == 1 ? head[at + 3] >> 1 : 0);
            }
        }
        return h265.get(33) && h265.get(34)
                ? match("video/x-h265,stream-format=byte-stream", LIKELY)
                : h264.get(7) && h264.get(8)
                        ? match("video/x-h264,stream-format=byte-stream", LIKELY)
                        : Optional.empty();
    }

    private static Optional<Match> audioFrames(byte[] head) {
        for (int first = 0; first < head.length; first++) {
            AudioHeader header = AudioHeader.at(head, first);
            int frames = 0;
            int at = first;
            for (AudioHeader next = header;
                    next != null && header != null && next.continues(header) && frames < 5;
                    next = AudioHeader.at(head, at)) {
                at += next.size();
                frames++;
            }
            boolean fillsHead =
                    first == 0 && (at == head.length || (frames >= 2 && at + AudioHeader.SIZE > head.length));
            if (header != null && (frames >= (first == 0 ? 3 : 4) || fillsHead)) {
                return match(header.caps(), first == 0 ? LIKELY : POSSIBLE);
            }
        }
        return Optional.empty();
    }
}
