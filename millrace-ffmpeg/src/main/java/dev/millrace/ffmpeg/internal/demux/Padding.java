package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Trim;
import dev.millrace.memory.Buffer;
import java.lang.foreign.MemorySegment;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;

/** Marks the silence that an encoder added round a track's sound, where FFmpeg leaves that undone. */
final class Padding {
    private static final int AC3_FRAME = 1536;

    private final Track track;
    private final String format;
    /** Where the sound ends, if the container says so. */
    private final long exactEnd;
    /** The padding at the start, which containers mention only the first time that they read it, and its packet's time. */
    private long leading;

    private long leadingTime = Av.NO_TIME;

    Padding(Track track, String format, AVFormatContext context) {
        this.track = track;
        this.format = format;
        exactEnd = format.equals("mov") && track.codec == Codec.AAC ? gaplessEnd(context) : Av.NO_TIME;
    }

    /** Gives a packet of the track its {@link Trim}. */
    void mark(Packet packet) {
        trimStart(packet);
        trimEnd(packet);
    }

    /** Apple's encoders state the length in a tag, after the two paddings. */
    private long gaplessEnd(AVFormatContext context) {
        AVDictionaryEntry tag = av_dict_get(context.metadata(), "iTunSMPB", null, 0);
        Matcher length = Pattern.compile("\\s*(?:\\p{XDigit}+ ){3}0*(\\p{XDigit}{1,10})\\b")
                .matcher(tag == null ? "" : Av.text(tag.value()));
        return length.lookingAt()
                        && track.startTime() != Av.NO_TIME
                        && !length.group(1).equals("0")
                ? track.startTime() + Packets.nanos(Long.parseLong(length.group(1), 16), track.rate())
                : Av.NO_TIME;
    }

    private void trimStart(Packet packet) {
        Trim trim = packet.buffer().meta(Trim.class).orElse(new Trim(0, 0));
        if (track.rate() > 0 && leadingTime == Av.NO_TIME) {
            // Matroska states the padding in its header; a Vorbis decoder drops its own.
            boolean inHeader = format.equals("matroska") && track.codec != Codec.VORBIS;
            long stated = inHeader ? Packets.nanos(track.stream.codecpar().initial_padding(), track.rate()) : 0;
            leading = trim.start() > 0 ? trim.start() : stated;
            leadingTime = packet.pts();
        }
        if (leading > trim.start() && packet.pts() == leadingTime) {
            packet.buffer().removeMetas(Trim.class).addMeta(new Trim(leading, trim.end()));
        }
    }

    /** MP4 ends its sound in the middle of the last packet. */
    private void trimEnd(Packet packet) {
        if (!format.equals("mov") || track.rate() == 0 || track.stream.duration() <= 0 || packet.pts() == Av.NO_TIME) {
            return;
        }
        int samples = switch (track.codec) {
            case AAC, MP3 -> track.stream.codecpar().frame_size();
            case AC3 -> AC3_FRAME;
            case OPUS -> opusSamples(packet.buffer());
            default -> 0;
        };
        long whole = Packets.nanos(samples, track.rate());
        long limit = exactEnd != Av.NO_TIME
                ? exactEnd
                : Math.max(0, track.startTime()) + Av.toNanos(track.stream.duration(), track.timeBase);
        long excess = Math.min(whole, packet.pts() + whole - limit);
        Trim trim = packet.buffer().meta(Trim.class).orElse(new Trim(0, 0));
        if (Packets.samples(excess, track.rate()) > 0
                && trim.end() == 0
                && (excess < whole || exactEnd != Av.NO_TIME)) {
            packet.buffer().removeMetas(Trim.class).addMeta(new Trim(trim.start(), excess));
        }
    }

    /** The length of a packet, from its first two bytes (RFC 6716, section 3.1). */
    private static int opusSamples(Buffer packet) {
        byte[] start = new byte[2];
        long known = packet.extract(0, MemorySegment.ofArray(start));
        int config = (start[0] & 0xff) >> 3;
        int frame = config < 12
                ? Math.max(480, 960 * (config & 3))
                : config < 16 ? 480 << (config & 1) : 120 << (config & 3);
        int code = start[0] & 3;
        return frame * (code == 0 ? 1 : code < 3 || known < 2 ? 2 : start[1] & 0x3f);
    }
}
