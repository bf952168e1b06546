package dev.millrace.ffmpeg.internal.encode;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_NEW_EXTRADATA;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.CodecSession;
import dev.millrace.ffmpeg.internal.av.Options;
import dev.millrace.ffmpeg.internal.bitstream.FlacHeader;
import dev.millrace.ffmpeg.internal.bitstream.Outlet;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/**
 * What video and audio encoders share. The output is one segment in which time runs as the input's running time does,
 * moved on by the encoder's delay so that no timestamp is negative. Everything runs on the thread that pushes, apart
 * from queries.
 */
abstract class Encoder extends Element {
    private static final String[] CODED_TAGS = {"video-codec", "audio-codec", "container-format", "bitrate", "encoder"};

    final EncoderKind kind;
    private final Knobs knobs;
    private final SinkPad sink;
    private final SrcPad src;
    private @Nullable Outlet outlet;
    private @Nullable CodecSession session;
    private @Nullable Caps input;
    private Structure output = Tags.NONE;
    private Segment segment = Segment.of(Format.TIME);
    private @Nullable Segment outputSegment;
    private FlowResult result = FlowResult.OK;
    private volatile long largestPacket;

    Encoder(EncoderKind kind) {
        this.kind = kind;
        this.knobs = kind.knobs();
        knobs.properties().forEach(this::declare);
        sink = addSinkPad(kind.input());
        src = addSrcPad(kind.codec().caps());
    }

    /** Describes the input to a context that is about to be opened. */
    abstract void prepare(AVCodecContext context, AVCodec codec, Caps caps);

    /** The context is open. */
    abstract void opened(CodecSession now);

    /** Borrows raw data whose running time is given, or {@link Av#NO_TIME}, and {@linkplain #send sends} frames. */
    abstract void encode(CodecSession now, Buffer buffer, long runningTime);

    /** Sends what is left over as a frame. */
    abstract void sendRest(CodecSession now);

    /** {@linkplain #push Pushes} an encoded packet, whose bytes are already in {@code buffer}, which it takes. */
    abstract void stamp(CodecSession now, Buffer buffer);

    /** Releases what {@link #opened} made. */
    abstract void closed();

    /** How long before the first frame's time the first packet's may lie. */
    abstract long lead();

    /** How much later than its frame a packet comes out. Any thread. */
    abstract long latency();

    /** The fields that are the same before and after encoding. */
    abstract List<String> keptFields();

    /** Whether to start a new encoder before the next buffer. */
    boolean needsReopening() {
        return false;
    }

    /** The stream formats to choose from, given those that downstream takes. */
    Caps restrict(Caps wanted) {
        return wanted;
    }

    final SrcPad srcPad() {
        return src;
    }

    final Segment segment() {
        return segment;
    }

    final void stopAfterThis() {
        result = result == FlowResult.OK ? FlowResult.EOS : result;
    }

    /** Gives the encoder a frame, or null at the end, and pushes the packets that it has ready. */
    final void send(CodecSession now, @Nullable AVFrame frame) {
        Av.takeComplaint();
        Av.check(avcodec_send_frame(now.context(), frame), "encode");
        for (int got = avcodec_receive_packet(now.context(), now.packet());
                !Av.isPause(got);
                got = avcodec_receive_packet(now.context(), now.packet())) {
            Av.check(got, "encode");
            byte[] codecData =
                    Packets.sideData(now.packet(), AV_PKT_DATA_NEW_EXTRADATA).toArray(ValueLayout.JAVA_BYTE);
            if (codecData.length > 0 && kind != EncoderKind.FLAC) {
                outlet().configure(StreamCaps.withCodecData(output, kind.codec(), codecData));
            }
            if (now.packet().size() > 0) {
                largestPacket = Math.max(largestPacket, now.packet().size());
                stamp(now, Packets.toBuffer(now.packet(), now.context().sample_rate(), account()));
            }
            if (codecData.length > 0 && kind == EncoderKind.FLAC) {
                completeFlacHeader(codecData);
            }
            av_packet_unref(now.packet());
        }
    }

    /** The length and checksum are known only now. */
    private void completeFlacHeader(byte[] info) {
        if (outputSegment != null
                && src.peerQuery(new SeekingQuery(Format.BYTES))
                        .filter(Seeking::seekable)
                        .isPresent()) {
            src.push(new SegmentEvent(Segment.of(Format.BYTES).withStart(FlacHeader.INFO_OFFSET)));
            src.push(Packets.copyOf(info, account()).set(BufferFlag.HEADER, true));
        }
    }

    /** Takes a packet, whose times are running times. */
    final void push(Buffer buffer, long pts, long dts) {
        long offset = startSegment();
        FlowResult pushed =
                outlet().push(buffer.setPts(Math.max(0, pts + offset)).setDts(Math.max(0, dts + offset)), src::push);
        result = result == FlowResult.OK ? pushed : result;
    }

    /** Gives what to add to a running time. */
    private long startSegment() {
        Segment out = outputSegment;
        if (out == null) {
            long start = segment.start() + lead();
            out = Segment.of(Format.TIME)
                    .withStart(start)
                    .withPosition(start)
                    .withBase(segment.base())
                    .withTime(segment.time())
                    .withAppliedRate(segment.rate() * segment.appliedRate());
            outputSegment = out;
            src.push(new SegmentEvent(out));
        }
        return out.start() - out.base();
    }

    private Outlet outlet() {
        if (outlet == null) {
            outlet = new Outlet(src, account(), 0, this::restrict);
        }
        return outlet;
    }

    @Override
    protected final void onOpen() {
        Av.preload();
    }

    @Override
    protected void onStop() {
        closeCodec();
        outlet = null;
        input = null;
        outputSegment = null;
        segment = Segment.of(Format.TIME);
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try (buffer) {
            result = FlowResult.OK;
            if (needsReopening()) {
                finish();
            }
            CodecSession now = session == null ? openCodec() : session;
            if (buffer.size() > 0) {
                encode(
                        now,
                        buffer,
                        buffer.pts() == ClockTime.NONE ? Av.NO_TIME : segment.toSignedRunningTime(buffer.pts()));
            }
            return result;
        }
    }

    private CodecSession openCodec() {
        Caps caps = input;
        if (caps == null) {
            throw new PipelineException("it got data with no caps; put a parser, a decoder or a caps filter before it");
        }
        Av.load();
        AVCodec codec = avcodec_find_encoder_by_name(kind.ffmpegName());
        if (codec == null) {
            throw new PipelineException("this platform's build of FFmpeg lacks the encoder " + kind.ffmpegName());
        }
        CodecSession made = CodecSession.of(codec);
        session = made;
        AVCodecParameters parameters = Av.allocated(avcodec_parameters_alloc());
        try {
            AVCodecContext context = made.context();
            prepare(context, codec, caps);
            Options options = new Options();
            knobs.apply(new Knobs.Setup(
                    this, context, options, src.peerCaps(src.template().caps())));
            options.applyTo(context);
            Av.takeComplaint();
            Av.check(
                    avcodec_open2(context, codec, (PointerPointer<?>) null),
                    "encode " + kind.codec().label() + " with these caps and properties");
            opened(made);
            Av.check(avcodec_parameters_from_context(parameters, context), "describe the encoder");
            output = StreamCaps.of(
                            kind.codec(),
                            parameters,
                            caps.structure(0).getFraction("framerate").orElse(Fraction.ZERO))
                    .without("profile");
            outlet().configure(output);
        } catch (RuntimeException e) {
            closeCodec();
            throw e;
        } finally {
            avcodec_parameters_free(parameters);
        }
        return made;
    }

    private void finish() {
        if (session instanceof CodecSession now) {
            try {
                sendRest(now);
                send(now, null);
            } finally {
                closeCodec();
            }
        }
    }

    private void closeCodec() {
        if (session instanceof CodecSession now) {
            session = null;
            closed();
            now.close();
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> {
                finish();
                input = change.caps();
                openCodec();
                return true;
            }
            case SegmentEvent change -> {
                segment = change.segment().format() == Format.TIME ? change.segment() : Segment.of(Format.TIME);
                return true;
            }
            case TagEvent tags -> {
                outlet().addTags(tags.tags());
                return src.push(new TagEvent(tags.tags().without(CODED_TAGS), tags.global(), tags.stamp()));
            }
            case GapEvent gap -> {
                long time = Math.max(0, segment.toSignedRunningTime(gap.timestamp()) + startSegment());
                return src.push(new GapEvent(time, gap.duration(), gap.stamp()));
            }
            case EosEvent _ -> {
                result = FlowResult.OK;
                finish();
            }
            case FlushStopEvent _ -> {
                closeCodec();
                outputSegment = null;
                outlet().restart();
            }
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected final Optional<Caps> translateCaps(Pad from, Caps caps) {
        Structure other = Structure.of((from instanceof SinkPad ? src : sink)
                .template()
                .caps()
                .structure(0)
                .name());
        return Optional.of(
                caps.isAny()
                        ? caps
                        : caps.map(given -> {
                            Structure result = other;
                            for (String field : keptFields()) {
                                result = given.get(field).isPresent()
                                        ? result.with(field, given.get(field).get())
                                        : result;
                            }
                            return result;
                        }));
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case SeekingQuery seeking when pad instanceof SinkPad -> seeking.answer(new Seeking(false, -1, -1));
            case LatencyQuery asked ->
                asked.answer(sink.peerQuery(asked).orElse(Latency.NOT_LIVE).plus(latency(), latency()));
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        src.caps()
                .ifPresent(caps -> plan.producesAbout(
                        src, 2, Math.max(largestPacket, PacketSizes.largest(caps.structure(0))), "encoded packets"));
    }
}
