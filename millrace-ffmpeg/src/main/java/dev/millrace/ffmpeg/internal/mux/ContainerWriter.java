package dev.millrace.ffmpeg.internal.mux;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_bits_per_sample;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_close;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_open;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;

import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.AvIo;
import dev.millrace.ffmpeg.internal.bitstream.Cover;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.time.ClockTime;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Writes one file with libavformat. Used on the muxer's thread. */
final class ContainerWriter implements AutoCloseable {
    private static final int VIDEO_CLOCK = 90_000;
    private static final int OPUS_PREROLL = 3840;

    /** The parts of a transport stream run on in time, from late enough that no decoding time is negative. */
    private static final long TS_PART_LEAD = 10 * ClockTime.SECOND;

    private static final int HVC1 = 'h' | 'v' << 8 | 'c' << 16 | '1' << 24;
    private static final Fraction USUAL_RATE = new Fraction(25, 1);

    private final MuxSettings settings;
    private final OutputFormat format;
    private final PadOutput output;
    private final Account account;
    private final @Nullable Spool spool;
    private final AVFormatContext context = new AVFormatContext((Pointer) null);
    private final AVPacket packet = Av.allocated(av_packet_alloc());
    private final Map<MuxInput, Track> tracks = new LinkedHashMap<>();
    private @Nullable AvIo io;
    private long offset;

    private static final class Track {
        final AVStream stream;
        Structure caps;
        long lastDts = Av.NO_TIME;
        long lastDuration;

        Track(AVStream stream, Structure caps) {
            this.stream = stream;
            this.caps = caps;
        }
    }

    /** Takes over the output and the spool. */
    ContainerWriter(MuxSettings settings, PadOutput output, @Nullable Spool spool, Account account) {
        this.account = account;
        this.settings = settings;
        this.format = settings.format();
        this.output = output;
        this.spool = spool;
    }

    /** Writes the header. {@code firsts} has each input's first packet, borrowed, if it has one. */
    void open(
            List<MuxInput> inputs,
            Map<MuxInput, MuxInput.Packet> firsts,
            Structure tags,
            boolean seekable,
            boolean isPart) {
        try (BytePointer name = new BytePointer(format.ffmpegName());
                BytePointer address = new BytePointer(spool == null ? "" : spool.address(), StandardCharsets.UTF_8)) {
            Av.check(avformat_alloc_output_context2(context, null, name, address), "write " + format.label());
            if (spool == null) {
                io = new AvIo(output, true, seekable);
                context.pb(io.context());
            } else {
                AVIOContext file = new AVIOContext((Pointer) null);
                Av.check(avio_open(file, address, AVIO_FLAG_WRITE), "open the file for faststart");
                context.pb(file);
            }
        }
        inputs.forEach(input -> addTrack(input, firsts.get(input)));
        Optional<Cover> cover = settings.holdsCover() ? Cover.in(tags, account) : Optional.empty();
        cover.ifPresent(this::addCover);
        boolean runsOn = isPart && format == OutputFormat.TS;
        offset = runsOn ? -TS_PART_LEAD : chooseOffset(firsts.values(), isPart || settings.startsAtZero());
        context.metadata(Tags.toDictionary(tags));
        int scale = tracks.values().stream()
                .mapToInt(track -> track.stream.codecpar().sample_rate())
                .max()
                .orElse(0);
        settings.options(seekable, spool != null, scale > 0 ? scale : VIDEO_CLOCK)
                .setIf(runsOn, "mpegts_flags", "+initial_discontinuity")
                .applyTo(context);
        Av.takeComplaint();
        check(avformat_write_header(context, (PointerPointer<?>) null));
        cover.ifPresent(this::writeCover);
        avio_flush(context.pb());
        output.flush(false);
    }

    private void addCover(Cover cover) {
        AVStream stream = Av.allocated(avformat_new_stream(context, null)).disposition(AV_DISPOSITION_ATTACHED_PIC);
        StreamCaps.fill(stream.codecpar(), cover.caps());
        Av.set(stream.time_base(), new Fraction(1, VIDEO_CLOCK));
    }

    private void writeCover(Cover cover) {
        try (Buffer picture = Buffer.of(Memory.wrap(cover.data().toArray(), () -> {}))) {
            Packets.fill(packet, picture, 0);
        }
        check(av_write_frame(context, packet.stream_index(tracks.size()).pts(0).dts(0)));
    }

    /** The running time that is time zero in the file. */
    private long chooseOffset(Collection<MuxInput.Packet> firsts, boolean atZero) {
        boolean byDecoding = format == OutputFormat.TS || format == OutputFormat.FLV || format == OutputFormat.AVI;
        long first = firsts.stream()
                .mapToLong(each ->
                        byDecoding ? each.dts() : each.pts() + each.trim().start())
                .min()
                .orElse(0);
        return format.isIso() ? Math.max(0, first) : atZero ? first : Math.min(0, first);
    }

    private void addTrack(MuxInput input, MuxInput.@Nullable Packet first) {
        Structure caps = first != null ? first.caps() : Objects.requireNonNull(input.storedCaps());
        Codec codec = Codec.of(caps);
        AVStream stream = Av.allocated(avformat_new_stream(context, null));
        AVCodecParameters parameters = stream.codecpar();
        StreamCaps.fill(parameters, caps);
        boolean keepsTag = codec == Codec.PRORES || codec == Codec.RAW_VIDEO;
        parameters.codec_tag(codec == Codec.H265 && format.isIso() ? HVC1 : keepsTag ? parameters.codec_tag() : 0);
        if (codec.kind().isVisual()) {
            describeVideo(stream, caps, input.tags);
        } else if (parameters.sample_rate() > 0) {
            Av.set(stream.time_base(), new Fraction(1, parameters.sample_rate()));
            parameters.initial_padding(
                    first == null ? 0 : (int) Packets.samples(first.trim().start(), parameters.sample_rate()));
            parameters.seek_preroll(codec == Codec.OPUS ? OPUS_PREROLL : 0);
            if (format == OutputFormat.AVI && first != null && av_get_bits_per_sample(codec.id()) == 0) {
                parameters.frame_size((int) Packets.samples(first.buffer().duration(), parameters.sample_rate()));
            }
        }
        if (format == OutputFormat.TS
                && input.name().matches("sink_\\d{2,4}")
                && Integer.parseInt(input.name().substring(5)) >= 32) {
            stream.id(Integer.parseInt(input.name().substring(5)));
        }
        stream.metadata(Tags.toDictionary(input.tags));
        tracks.put(input, new Track(stream, caps));
    }

    private void describeVideo(AVStream stream, Structure caps, Structure tags) {
        AVCodecParameters parameters = stream.codecpar();
        if (parameters.width() == 0 && format != OutputFormat.TS) {
            throw new PipelineException("the caps of its " + StreamCaps.label(caps)
                    + " state no size; put a parser such as h264parse or jpegparse before it");
        }
        Fraction rate = caps.getFraction("framerate").orElse(Fraction.ZERO);
        boolean exact = rate.numerator() == 0
                || rate.numerator() > VIDEO_CLOCK
                || (long) VIDEO_CLOCK * rate.denominator() % rate.numerator() == 0;
        Fraction tick = new Fraction(1, exact ? VIDEO_CLOCK : VIDEO_CLOCK / rate.numerator() * rate.numerator());
        boolean byFrames = format == OutputFormat.AVI || format == OutputFormat.OGG;
        Av.set(stream.time_base(), byFrames ? (rate.numerator() == 0 ? USUAL_RATE : rate).inverse() : tick);
        Av.set(stream.avg_frame_rate(), rate);
        stream.sample_aspect_ratio(parameters.sample_aspect_ratio());
        if (parameters.format() == AV_PIX_FMT_NONE) {
            parameters.format(AV_PIX_FMT_YUV420P);
        }
        tags.getString(Orientation.TAG)
                .flatMap(Orientation::matrix)
                .ifPresent(matrix -> Packets.addSideData(parameters, AV_PKT_DATA_DISPLAYMATRIX, matrix));
    }

    /** Borrows a packet. */
    FlowResult write(MuxInput.Packet next) {
        Track track = tracks.get(next.input());
        if (track == null) {
            throw new PipelineException(
                    next.input().name() + " has started after the header was written; link all inputs before playing");
        }
        checkCaps(track, next);
        AVCodecParameters parameters = track.stream.codecpar();
        Fraction tick = Av.fraction(track.stream.time_base());
        Packets.fill(packet, next.buffer(), parameters.sample_rate());
        // Containers want decoding times that rise, which a jittery source does not promise.
        long dts = Math.max(track.lastDts + 1, Av.toTicks(next.dts() - offset, tick));
        long pts = Math.max(dts, Av.toTicks(next.pts() - offset, tick));
        long duration = next.buffer().duration() > 0
                ? Av.toTicks(next.buffer().duration(), tick)
                : track.lastDts == Av.NO_TIME
                        ? Av.toTicks(Av.toNanos(1, USUAL_RATE.inverse()), tick)
                        : dts - track.lastDts;
        if (next.trim().end() > 0 && duration >= track.lastDuration) {
            // The last packet's length is how MP4 and Ogg state where the sound ends.
            duration = Math.max(1, duration - Av.toTicks(next.trim().end(), tick));
        }
        track.lastDts = dts;
        track.lastDuration = duration;
        packet.stream_index(track.stream.index()).pts(pts).dts(dts).duration(duration);
        output.beginPacket(next.dts(), next.isKey() && (next.input().kind().isVisual() || tracks.size() == 1));
        Av.takeComplaint();
        check(av_write_frame(context, packet));
        if (spool == null) {
            avio_flush(context.pb());
            check(0);
        }
        return output.flush(settings.isFragmented() || format.isMatroska());
    }

    /** Pictures describe themselves when they change; sound in a container's header cannot. */
    private void checkCaps(Track track, MuxInput.Packet next) {
        Structure old = track.caps;
        Structure caps = next.caps();
        if (old.equals(caps)) {
            return;
        }
        boolean selfDescribing = format == OutputFormat.TS
                || Set.of(Codec.H264, Codec.H265, Codec.VP8, Codec.VP9, Codec.AV1, Codec.JPEG, Codec.PNG, Codec.MPEG2)
                        .contains(Codec.of(caps));
        boolean same = Stream.of("rate", "channels", "codec_data", "streamheader")
                .allMatch(field -> old.get(field).equals(caps.get(field)));
        if (Codec.of(old) != Codec.of(caps) || (!same && !selfDescribing)) {
            throw new PipelineException("the format on " + next.input().name() + " has changed, which " + format.label()
                    + " cannot hold; fix it with a converter and a caps filter before the encoder");
        }
        track.caps = caps;
    }

    /** The bytes so far. */
    long size() {
        return avio_seek(context.pb(), 0, 1);
    }

    /** Completes the file, with the tags that have come since its start where the container still allows. */
    FlowResult finish(Structure tags) {
        av_dict_free(context.metadata());
        context.metadata(Tags.toDictionary(tags));
        Av.takeComplaint();
        check(av_write_trailer(context));
        if (spool != null) {
            spool.copyTo(output);
        }
        return output.finish();
    }

    private void check(int result) {
        if (io != null) {
            io.rethrow();
        }
        Av.check(result, "write " + (spool == null ? format.label() : "the file for faststart"));
    }

    @Override
    public void close() {
        av_packet_free(packet);
        if (!context.isNull()) {
            if (spool != null) {
                avio_close(context.pb());
            }
            avformat_free_context(context);
        }
        if (io != null) {
            io.close();
        }
        output.close();
        if (spool != null) {
            spool.close();
        }
    }
}
