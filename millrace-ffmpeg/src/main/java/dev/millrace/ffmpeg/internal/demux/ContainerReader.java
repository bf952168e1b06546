package dev.millrace.ffmpeg.internal.demux;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_NEW_EXTRADATA;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_bits_per_sample;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BYTE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_flush;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.AvIo;
import dev.millrace.ffmpeg.internal.av.Options;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Reads packets with libavformat from a demuxer's input and from nowhere else. Used on the demuxer's thread. */
final class ContainerReader implements AutoCloseable {
    private static final int MOST_ERRORS_IN_A_ROW = 100;
    private static final int INDEX_ENTRY = 48;

    private static final long LONGEST_STEP_FORWARD = 10 * ClockTime.SECOND;
    private static final long LONGEST_STEP_BACK = ClockTime.SECOND;
    private static final Set<String> WITHOUT_PTS = Set.of("avi", "mpeg", "mpegvideo", "m4v");

    /** Bare streams whose frames FFmpeg would count in 90 kHz ticks, which drifts at 44.1 kHz. */
    private static final Set<String> COARSE_CLOCK = Set.of("ac3", "eac3", "dts");

    private static final Fraction SAMPLE_CLOCK = new Fraction(1, 28_224_000);
    private static final Pattern CUT_SHORT = Pattern.compile("partial file|ended prematurely|Invalid block header");

    private final String format;
    private final Account account;
    private final InputChannel channel;
    private final AvIo io;
    private final AVFormatContext context = Av.allocated(avformat_alloc_context());
    private final AVPacket packet = Av.allocated(av_packet_alloc());
    private final Map<Integer, Track> tracks = new TreeMap<>();
    private String component = "";
    private long lastPosition;
    private long afterPacket;
    private boolean mayJump;
    private long jump;
    private long end = Av.NO_TIME;
    private boolean endsInPacket;
    private String damage = "";
    private String fatalDamage = "";

    /** {@code limit} is where the input's usable part ends if it is known to be cut, or else {@link Long#MAX_VALUE}. */
    ContainerReader(String format, ByteInput input, long limit, Account account) {
        endsInPacket = limit < Long.MAX_VALUE;
        this.format = format;
        this.account = account;
        channel = new InputChannel(format, input, limit);
        io = new AvIo(channel, false, input.isSeekable());
    }

    /** Reads the header; gives the reason if it is unusable. */
    Optional<String> open() {
        // Nothing in a TIFF picture says where it ends.
        long pictureSize = format.equals("tiff_pipe") ? Math.min(channel.measure(), Integer.MAX_VALUE) : 0;
        context.pb(io.context());
        context.flags(context.flags()
                | AVFormatContext.AVFMT_FLAG_CUSTOM_IO
                | (WITHOUT_PTS.contains(format) ? AVFormatContext.AVFMT_FLAG_GENPTS : 0));
        // No protocol has this name, so whatever the media refers to stays closed.
        new Options().set("protocol_whitelist", "none").applyTo(context);
        Av.takeComplaint();
        int result = avformat_open_input(context, "", av_find_input_format(format), null);
        io.rethrow();
        if (result >= 0) {
            component = Av.text(context.iformat().name());
            if (COARSE_CLOCK.contains(format) && context.nb_streams() == 1) {
                Av.set(context.streams(0).time_base(), SAMPLE_CLOCK);
            }
            new Options().setIf(pictureSize > 0, "frame_size", pictureSize).applyTo(context);
            Av.takeComplaint();
            result = avformat_find_stream_info(context, (PointerPointer<?>) null);
            io.rethrow();
            noteDamage(Av.complaintOf(component));
        }
        if (result < 0) {
            return Optional.of(Av.explain(result));
        }
        mayJump = (context.iformat().flags() & AVFMT_TS_DISCONT) != 0;
        for (int index = 0; index < context.nb_streams(); index++) {
            AVCodecParameters parameters = context.streams(index).codecpar();
            // A transport stream may list streams that it does not carry.
            if (!mayJump || parameters.width() > 0 || parameters.sample_rate() > 0) {
                addTrack(index);
            }
        }
        return Optional.empty();
    }

    private @Nullable Track addTrack(int index) {
        AVStream stream = context.streams(index);
        Codec codec = Codec.of(stream.codecpar().codec_id(), stream.codecpar().codec_type())
                .orElse(null);
        if (codec == null
                || (stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0
                || stream.time_base().num() <= 0) {
            return null;
        }
        Track track = new Track(format, context, stream, codec);
        tracks.put(index, track);
        return track;
    }

    Collection<Track> tracks() {
        return tracks.values();
    }

    AVFormatContext context() {
        return context;
    }

    String format() {
        return format;
    }

    /** About the memory that the index takes so far. In MP4 it lists every packet. */
    long indexBytes() {
        return INDEX_ENTRY
                * tracks().stream()
                        .mapToLong(track -> avformat_index_get_entries_count(track.stream))
                        .sum();
    }

    /** The time that is stream time zero. */
    long startTime() {
        long earliest = tracks().stream()
                .filter(Track::isDense)
                .mapToLong(Track::startTime)
                .filter(time -> time != Av.NO_TIME)
                .min()
                .orElse(0);
        return format.startsWith("mpeg") ? earliest : Math.max(0, earliest);
    }

    long duration() {
        long micros = context.duration();
        if (micros <= 0 || format.endsWith("_pipe")) {
            return ClockTime.NONE;
        }
        // A stream's own length has finer steps.
        long length = micros * ClockTime.MICROSECOND;
        return tracks().stream()
                .mapToLong(track -> Av.toNanos(track.stream.duration(), track.timeBase))
                .filter(own -> own > 0 && Math.abs(own - length) <= ClockTime.MICROSECOND)
                .findFirst()
                .orElse(length);
    }

    /** The tags of the whole file, with its cover as {@code image}. */
    Structure tags() {
        Structure tags = Tags.read(Tags.NONE, context.metadata());
        for (int index = context.nb_streams() - 1; index >= 0; index--) {
            AVStream stream = context.streams(index);
            if ((stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0) {
                tags = tags.with(
                        "image",
                        Bytes.of(Av.bytes(
                                stream.attached_pic().data(),
                                stream.attached_pic().size())));
            } else if (format.equals("ogg")) {
                tags = Tags.read(tags, stream.metadata());
            }
        }
        return tags;
    }

    /** The next packet in the file, or null at its end. */
    @Nullable
    Packet read() {
        for (int errors = 0; errors < MOST_ERRORS_IN_A_ROW; ) {
            av_packet_unref(packet);
            Av.takeComplaint();
            int result = av_read_frame(context, packet);
            io.rethrow();
            noteDamage(Av.complaintOf(component));
            if (result < 0 && isAtWavPackTag()) {
                return null;
            } else if (result == AVERROR_EOF) {
                fatalDamage = errors == 0 ? "" : fatalDamage;
                return null;
            } else if (result < 0) {
                endsInPacket |=
                        format.equals("wv") && errors == 0 && io.context().eof_reached() != 0;
                fatalDamage = Av.explain(result);
                errors++;
                continue;
            }

            if ((packet.flags() & AV_PKT_FLAG_CORRUPT) != 0 && isRestOfSamples()) {
                packet.flags(packet.flags() & ~AV_PKT_FLAG_CORRUPT);
            }
            boolean corrupt = (packet.flags() & AV_PKT_FLAG_CORRUPT) != 0;
            if (corrupt && !mayJump && io.context().eof_reached() != 0) {
                endsInPacket = true;
                continue;
            }
            noteDamage(errors > 0 ? fatalDamage : corrupt ? "a packet is incomplete" : "");
            lastPosition = Math.max(lastPosition, packet.pos());
            afterPacket = packet.pos() + packet.size();
            Track track = tracks.containsKey(packet.stream_index())
                    ? tracks.get(packet.stream_index())
                    : addTrack(packet.stream_index());
            if (track != null && packet.size() > 0) {
                fatalDamage = "";
                return toPacket(track);
            }
        }
        return null;
    }

    /** Plain samples written with no length end in a short packet, which lacks nothing; a stated length is checked later. */
    private boolean isRestOfSamples() {
        AVCodecParameters sound = context.streams(packet.stream_index()).codecpar();
        return (format.equals("caf") || format.equals("w64"))
                && sound.block_align() > 0
                && packet.size() % sound.block_align() == 0
                && av_get_bits_per_sample(sound.codec_id()) > 0;
    }

    /** FFmpeg takes the tag at the end for a damaged block unless it could seek there first. */
    private boolean isAtWavPackTag() {
        String next = format.equals("wv") ? new String(lookBack(afterPacket), StandardCharsets.ISO_8859_1) : "";
        return next.startsWith("APETAGEX") || next.startsWith("TAG");
    }

    private void noteDamage(String cause) {
        // What a demuxer says of running into the end of the input is for Truncation to judge.
        if (damage.isEmpty() && !CUT_SHORT.matcher(cause).find()) {
            damage = cause;
        }
    }

    private Packet toPacket(Track track) {
        MemorySegment codecData = Packets.sideData(packet, AV_PKT_DATA_NEW_EXTRADATA);
        if (codecData.byteSize() > 0) {
            track.replaceCodecData(codecData.toArray(ValueLayout.JAVA_BYTE));
        }
        long pts = Av.toNanos(packet.pts(), track.timeBase);
        long dts = Av.toNanos(packet.dts(), track.timeBase);
        long first = packet.pts() == Av.NO_TIME ? 0 : packet.pts();
        long duration = packet.duration() > 0
                ? Av.toNanos(first + packet.duration(), track.timeBase) - Av.toNanos(first, track.timeBase)
                : ClockTime.NONE;
        if (track.kind().isVisual() && packet.duration() == 1 && duration == ClockTime.MILLISECOND) {
            // Some Matroska files state one tick for every frame.
            duration = ClockTime.NONE;
        }
        if (mayJump && dts != Av.NO_TIME && track.nextDts != Av.NO_TIME && track.isDense()) {
            // Joined or restarted broadcasts go on from where they were.
            long step = dts + jump - track.nextDts;
            boolean othersAgree = Math.abs(dts + jump - end) < LONGEST_STEP_FORWARD && step > 0;
            jump -= (step > LONGEST_STEP_FORWARD && !othersAgree) || step < -LONGEST_STEP_BACK ? step : 0;
        }
        pts = pts == Av.NO_TIME ? pts : pts + jump;
        dts = dts != Av.NO_TIME ? dts + jump : guessDts(track, pts);
        track.nextDts = dts + (duration > 0 ? duration : track.kind().isVisual() ? track.frameDuration() : 0);
        track.largestPacket = Math.max(track.largestPacket, packet.size());
        Buffer buffer = Packets.toBuffer(packet, track.rate(), account).setDuration(duration);
        Packet made = new Packet(track, track.caps(), buffer, pts, dts);
        if (track.isDense()) {
            end = Math.max(end, made.showTime() + made.duration());
        }
        track.padding.mark(made);
        return made;
    }

    private static long guessDts(Track track, long pts) {
        if (track.nextDts != Av.NO_TIME) {
            return pts == Av.NO_TIME ? track.nextDts : Math.min(pts, track.nextDts);
        }
        return pts == Av.NO_TIME ? 0 : pts - track.stream.codecpar().video_delay() * track.frameDuration();
    }

    /** Goes to a place at or before a time of a track, as well as the container can tell. */
    void seek(Track track, long time, boolean toStart) {
        tracks().forEach(each -> each.nextDts = Av.NO_TIME);
        jump = 0;
        int result = toStart && format.startsWith("mpeg")
                ? av_seek_frame(context, -1, 0, AVSEEK_FLAG_BYTE)
                : av_seek_frame(context, track.stream.index(), Av.toTicks(time, track.timeBase), AVSEEK_FLAG_BACKWARD);
        io.rethrow();
        if (result < 0) {
            result = av_seek_frame(context, track.stream.index(), Av.toTicks(time, track.timeBase), 0);
            io.rethrow();
        }
        Av.check(result, "seek");
    }

    /** Upstream goes on from elsewhere. */
    void resynchronize() {
        avformat_flush(context);
        io.context().buf_ptr(io.context().buf_end()).eof_reached(0);
        channel.followInput();
    }

    /** The first damage that reading has got past, or "". */
    String damage() {
        return damage;
    }

    /** The damage that ended reading, or "". */
    String fatalDamage() {
        return fatalDamage;
    }

    /** Where in the input the furthest packet so far begins. */
    long lastPosition() {
        return lastPosition;
    }

    boolean endsInPacket() {
        return endsInPacket;
    }

    /** The latest time that a packet has reached. */
    long end() {
        return end;
    }

    /** The length of the input, once it has been read to its end. */
    long extent() {
        return channel.extent();
    }

    /** See {@link InputChannel#lookBack}. */
    byte[] lookBack(long from) {
        return channel.lookBack(from);
    }

    @Override
    public void close() {
        av_packet_free(packet);
        if (!context.isNull()) {
            avformat_close_input(context);
        }
        io.close();
    }
}
