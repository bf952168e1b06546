package dev.millrace.ffmpeg.internal.decode;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_flush_buffers;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import dev.millrace.base.OutputPool;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.av.CodecSession;
import dev.millrace.ffmpeg.internal.bitstream.Splitter;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * What video and audio decoders share: packets go into libavcodec, damage is a warning, and nothing is decoded for an
 * output that is not linked. Everything runs on the thread that pushes, apart from queries.
 */
abstract class Decoder extends Element {
    private static final Property<Integer> MAX_ERRORS = Property.ofInt(
                    "max-errors", -1, "How many packets in a row may be damaged before it fails; -1 for any number")
            .withRange(-1, Integer.MAX_VALUE);

    private final Supplier<Integer> maxErrors = declare(MAX_ERRORS);
    private final List<Codec> codecs;
    private final SinkPad sink;
    private final SrcPad src;
    private final OutputPool pool;
    private volatile boolean finishing;

    private @Nullable Structure input;
    private @Nullable CodecSession session;
    private @Nullable Splitter splitter;
    private Segment segment = Segment.of(Format.TIME);
    private @Nullable SegmentEvent nextSegment;
    private FlowResult result = FlowResult.OK;
    private boolean unlinked;
    private boolean awaitsKey;
    private boolean discontinuous;
    /** The time of an input that was marked discontinuous; frames from before it may still come out first. */
    private long breakAt = Av.NO_TIME;

    private DamageLog damage = new DamageLog();

    Decoder(List<Codec> codecs, Caps sinkCaps, Caps srcCaps) {
        this.codecs = codecs;
        sink = addSinkPad(sinkCaps);
        src = addSrcPad(srcCaps);
        pool = new OutputPool(src);
    }

    /** Adjusts a context before it is opened. */
    abstract void prepare(AVCodecContext context, Structure caps);

    /** Borrows a decoded frame, and {@linkplain #push pushes} what of it lies in the segment. */
    abstract void output(AVFrame frame, AVCodecContext context);

    /** The output's times start anew. */
    abstract void restart();

    /** Releases what {@link #output} has made. */
    abstract void release();

    /** The fields of the coded stream's caps that the output will have too. */
    abstract List<String> keptFields();

    /** The stream starts with a gap: sends caps if they can be foreseen, so that a muxer need not wait for them. */
    void anticipate() {}

    /** How much later than its packet a frame comes out. Any thread. */
    long latency() {
        return 0;
    }

    final SinkPad sinkPad() {
        return sink;
    }

    final SrcPad srcPad() {
        return src;
    }

    final OutputPool pool() {
        return pool;
    }

    final Segment segment() {
        return segment;
    }

    final Structure input() {
        return Objects.requireNonNull(input);
    }

    final void push(Buffer buffer) {
        if (src.segment().isEmpty()) {
            src.push(new SegmentEvent(segment));
        }
        if (breakAt != Av.NO_TIME && (buffer.pts() == ClockTime.NONE || buffer.pts() >= breakAt)) {
            breakAt = Av.NO_TIME;
            discontinuous = true;
        }
        FlowResult pushed = src.push(discontinuous ? buffer.set(BufferFlag.DISCONT, true) : buffer);
        discontinuous = false;
        result = result == FlowResult.OK ? pushed : result;
    }

    /** Frames have passed the end of the segment. */
    final void pastSegment() {
        result = result == FlowResult.OK && !segment.has(SeekFlag.SEGMENT) && segment.rate() > 0
                ? FlowResult.EOS
                : result;
    }

    @Override
    protected final void onOpen() {
        Av.preload();
    }

    @Override
    protected final void onStart() {
        input = null;
        segment = Segment.of(Format.TIME);
        nextSegment = null;
        finishing = false;
        unlinked = false;
        awaitsKey = false;
        discontinuous = true;
        breakAt = Av.NO_TIME;
        damage = new DamageLog();
        pool.setFlushing(false);
        restart();
    }

    @Override
    protected final void onUnblock() {
        pool.setFlushing(true);
    }

    @Override
    protected final void onFinishRequested() {
        finishing = true;
    }

    @Override
    protected final void onStop() {
        closeSplitter();
        closeCodec();
        release();
        pool.close();
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try (buffer) {
            result = FlowResult.OK;
            if (src.takeReconfigure()) {
                unlinked = false;
                reconsider();
            }
            if (unlinked) {
                return FlowResult.NOT_LINKED;
            } else if (input == null) {
                input = codecs.getFirst()
                        .caps()
                        .structure(0)
                        .without("stream-format")
                        .fixate();
            }
            if (splitter == null
                    && !StreamCaps.isFramed(input)
                    && !input.has("codec_data")
                    && !input.has("streamheader")) {
                splitter = Splitter.of(input, account());
            }
            if (splitter instanceof Splitter active) {
                active.feed(buffer, this::decodeAndClose);
            } else if (!buffer.has(BufferFlag.HEADER) || Codec.of(input).kind().isVisual()) {
                decode(buffer);
            }
            if (result == FlowResult.NOT_LINKED) {
                unlinked = true;
                awaitsKey = true;
                discard();
            }
            return result;
        }
    }

    /** Downstream has changed, so the next frame negotiates again. */
    abstract void reconsider();

    private void decodeAndClose(Buffer packet) {
        try (packet) {
            decode(packet);
        }
    }

    private void decode(Buffer buffer) {
        boolean key = !buffer.has(BufferFlag.DELTA_UNIT);
        awaitsKey &= !key;
        if (awaitsKey || buffer.size() == 0) {
            return;
        }
        applySegment(key);
        if (buffer.has(BufferFlag.DISCONT)) {
            breakAt = discontinuous ? Av.NO_TIME : buffer.pts();
        }
        CodecSession now = session == null ? openCodec() : session;
        Packets.fill(now.packet(), buffer, now.context().sample_rate());
        now.packet()
                .pts(Packets.known(buffer.pts()))
                .dts(Packets.known(buffer.dts()))
                .duration(Math.max(0, buffer.duration()));
        Av.takeComplaint();
        int sent = avcodec_send_packet(now.context(), now.packet());
        // What leads up to a seek's target may lack its own references.
        boolean leadsIn = buffer.pts() != ClockTime.NONE && buffer.pts() < segment.start();
        if (sent < 0 && !leadsIn) {
            noteDamage(Av.explain(sent));
        }
        receive(now, leadsIn);
    }

    private void receive(CodecSession now, boolean leadsIn) {
        for (int failures = 0; failures < VideoDecoder.MOST_THREADS * 2; ) {
            int got = avcodec_receive_frame(now.context(), now.frame());
            if (Av.isPause(got)) {
                return;
            } else if (got < 0) {
                failures++;
                if (!leadsIn) {
                    noteDamage(Av.explain(got));
                }
                continue;
            }
            try {
                damage.noteFrame(isDamaged(now.frame()));
                if (isDamaged(now.frame())) {
                    noteDamage("parts of a frame were lost");
                }
                warnOfDamage();
                if (result == FlowResult.OK) {
                    output(now.frame(), now.context());
                }
            } finally {
                av_frame_unref(now.frame());
            }
        }
    }

    static boolean isDamaged(AVFrame frame) {
        return frame.decode_error_flags() != 0 || (frame.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0;
    }

    private void noteDamage(String cause) {
        if (damage.noteError(cause) > maxErrors.get() && maxErrors.get() >= 0) {
            throw new PipelineException(
                    sink.describeOrigin() + " is damaged (" + cause + "); raise max-errors to decode past it");
        }
        warnOfDamage();
    }

    private void warnOfDamage() {
        if (damage.takeWarning()) {
            warn("the " + StreamCaps.label(input()) + " in " + sink.describeOrigin() + " is damaged ("
                    + damage.firstCause() + "); decoding goes on");
        }
    }

    /** Frames of the old segment come out first, unless that would cost the references of the next packet. */
    private void applySegment(boolean mayDrain) {
        if (nextSegment instanceof SegmentEvent event) {
            nextSegment = null;
            if (mayDrain) {
                drain();
            }
            segment = event.segment();
            restart();
            src.push(event);
        }
    }

    private CodecSession openCodec() {
        CodecSession made = Decoders.open(input(), sink.describeOrigin(), this::prepare);
        session = made;
        return made;
    }

    private void closeCodec() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    private void closeSplitter() {
        if (splitter != null) {
            splitter.close();
            splitter = null;
        }
    }

    private void drain() {
        if (session instanceof CodecSession now) {
            FlowResult before = result;
            avcodec_send_packet(now.context(), null);
            receive(now, false);
            avcodec_flush_buffers(now.context());
            result = result == FlowResult.EOS ? before : result;
        }
    }

    /** Decodes all that is held; false if the input ended in the middle of a packet. */
    private boolean finish() {
        result = FlowResult.OK;
        boolean whole = splitter == null || splitter.finish(this::decodeAndClose);
        closeSplitter();
        drain();
        return whole;
    }

    private void discard() {
        closeSplitter();
        if (session != null) {
            avcodec_flush_buffers(session.context());
        }
        discontinuous = true;
        breakAt = Av.NO_TIME;
        restart();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent change -> changeCaps(change.caps().structure(0));
            case SegmentEvent change -> {
                boolean timed = change.segment().format() == Format.TIME;
                if (timed && (src.segment().isEmpty() || !change.segment().equals(segment))) {
                    nextSegment = change;
                }
                if (src.segment().isEmpty()) {
                    applySegment(false);
                }
                return true;
            }
            case GapEvent _ -> {
                applySegment(true);
                if (input != null && src.caps().isEmpty()) {
                    anticipate();
                }
            }
            case SegmentDoneEvent _ -> finish();
            case EosEvent _ -> end();
            case FlushStartEvent _ -> pool.setFlushing(true);
            case FlushStopEvent _ -> {
                discard();
                nextSegment = null;
                pool.setFlushing(sink.isFlushing());
            }
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    private void changeCaps(Structure caps) {
        // A picture's size and rate are in the stream itself, which a new context could not join half way.
        Structure old = input;
        boolean sameCodec = old != null
                && Codec.of(caps).kind() == Codec.Kind.VIDEO
                && !Codec.of(caps).isOther()
                && Stream.of("codec_data", "streamheader", "stream-format")
                        .allMatch(field -> old.get(field).equals(caps.get(field)));
        if (!sameCodec) {
            finish();
            closeCodec();
        }
        input = caps;
        reconsider();
    }

    private void end() {
        boolean whole = finish();
        applySegment(false);
        boolean file =
                sink.segment().filter(given -> given.format() == Format.TIME).isEmpty();
        String label = input == null ? codecs.getFirst().label() : StreamCaps.label(input);
        if (finishing || unlinked) {
            return;
        } else if (!whole) {
            failAtEnd(
                    new PipelineException(sink.describeOrigin() + " is truncated: it ends in the middle of a picture"));
        } else if (!damage.hasDecodedAny() && !damage.firstCause().isEmpty()) {
            throw new PipelineException("none of the " + label + " in " + sink.describeOrigin() + " can be decoded ("
                    + damage.firstCause() + ")");
        } else if (!damage.hasDecodedAny()
                && file
                && sink.peerQuery(new UriQuery()).isPresent()) {
            throw new PipelineException(
                    sink.describeOrigin() + " is empty or not " + label + "; use decodebin to find its type");
        }
    }

    @Override
    protected final Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery wanted when pad instanceof SrcPad -> wanted.answer(knownOutput());
            case SeekingQuery seeking when pad instanceof SinkPad -> seeking.answer(new Seeking(false, -1, -1));
            case LatencyQuery asked ->
                asked.answer(sink.peerQuery(asked).orElse(Latency.NOT_LIVE).plus(latency(), latency()));
            default -> super.onQuery(pad, query);
        };
    }

    private Caps knownOutput() {
        Caps known = src.template().caps();
        Structure coded = sink.caps().map(caps -> caps.structure(0)).orElse(Tags.NONE);
        Structure decoded = src.caps().map(caps -> caps.structure(0)).orElse(coded);
        for (String field : keptFields()) {
            known = decoded.get(field).isPresent()
                    ? known.with(field, decoded.get(field).get())
                    : known;
        }
        return src.caps().isPresent() ? src.caps().get().append(known) : known;
    }
}
