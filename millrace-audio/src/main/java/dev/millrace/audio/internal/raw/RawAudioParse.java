package dev.millrace.audio.internal.raw;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.ChannelPosition;
import dev.millrace.audio.internal.frames.ChannelOrder;
import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.audio.internal.frames.Units;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.node.Property;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.SegmentQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.SeekFlag;
import dev.millrace.time.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives bare samples their caps and timestamps, in buffers of whole frames:
 * {@code filesrc location=in.pcm ! rawaudioparse pcm-format=s16le sample-rate=16000 num-channels=1 ! wavenc ! fakesink}.
 * It seeks where upstream can seek in bytes. Of planar input, each buffer is one set of planes.
 */
public final class RawAudioParse extends Element {
    private static final Caps OUTPUT =
            AudioInfo.templateCaps().append(Caps.of(Structure.of("audio/x-alaw"), Structure.of("audio/x-mulaw")));
    private static final Caps INPUT = OUTPUT.append(Caps.of(Structure.of("audio/x-unaligned-raw")));

    private enum Coding {
        PCM,
        MULAW,
        ALAW
    }

    /** For a-law and µ-law, {@code info} has a format of one byte. */
    private record Stream(Caps caps, AudioInfo info, Units units, ChannelOrder order) {}

    private final Supplier<Coding> coding = declare(Property.ofEnum("format", Coding.PCM, "How samples are coded"));
    private final Supplier<AudioFormat> pcmFormat = declare(PcmFormatProperty.PROPERTY);
    private final Supplier<Integer> rate =
            declare(Property.ofInt("sample-rate", 44_100, "Frames a second").withRange(1, AudioInfo.MAX_RATE));
    private final Supplier<Integer> channels =
            declare(Property.ofInt("num-channels", 2, "Samples in a frame").withRange(1, AudioInfo.MAX_CHANNELS));
    private final Supplier<Boolean> interleaved = declare(
            Property.ofBoolean("interleaved", true, "Whether the input is frame after frame rather than planar"));
    private final Supplier<ValueArray> positions = declare(ChannelOrder.property(
            "The speaker of each channel, such as <front-left, front-right>; overrides num-channels"));
    private final Supplier<Boolean> useSinkCaps = declare(
            Property.ofBoolean("use-sink-caps", false, "Go by the input's caps rather than by these properties"));
    private final SinkPad sink = addSinkPad(INPUT);
    private final SrcPad src = addSrcPad(OUTPUT);
    private final GrowingPool pool = new GrowingPool(src);
    private volatile @Nullable Stream stream;
    private volatile boolean outdated;

    // Used on the streaming thread.
    private final List<Event> heldEvents = new ArrayList<>();
    private @Nullable Caps inputCaps;
    private final FrameCutter cutter = new FrameCutter(pool);
    private long position;
    private long origin;
    private boolean timed;
    private boolean discont;

    public RawAudioParse() {}

    @Override
    protected void onPropertyChanged(Property<?> property) {
        outdated = true;
    }

    @Override
    protected void onStart() {
        stream = null;
        inputCaps = null;
        heldEvents.clear();
        cutter.restart(0);
        pool.open();
    }

    @Override
    protected void onUnblock() {
        pool.unblock();
    }

    @Override
    protected void onStop() {
        pool.close();
    }

    private Stream describe() {
        AudioInfo info;
        String type;
        List<ChannelPosition> speakers = useSinkCaps.get() ? List.of() : ChannelOrder.positionsOf(positions.get());
        if (!useSinkCaps.get()) {
            type = coding.get() == Coding.PCM
                    ? AudioInfo.MEDIA_TYPE
                    : coding.get() == Coding.ALAW ? "audio/x-alaw" : "audio/x-mulaw";
            info = AudioInfo.of(
                            coding.get() == Coding.PCM ? pcmFormat.get() : AudioFormat.U8,
                            rate.get(),
                            speakers.isEmpty() ? channels.get() : speakers.size())
                    .withLayout(interleaved.get() ? AudioLayout.INTERLEAVED : AudioLayout.NON_INTERLEAVED);
        } else if (inputCaps != null) {
            Structure fields = inputCaps.structure(0);
            type = fields.name().endsWith("law") ? fields.name() : AudioInfo.MEDIA_TYPE;
            info = AudioInfo.fromCaps(Caps.of(
                    (type.endsWith("law") ? fields.with("format", "U8") : fields).withName(AudioInfo.MEDIA_TYPE)));
        } else {
            throw new PipelineException("use-sink-caps is set, but its input has no caps; put a caps filter before it");
        }
        ChannelOrder order = new ChannelOrder(speakers.isEmpty() ? info.positions() : speakers);
        Caps caps = info.withChannelMask(order.mask()).toCaps();
        return new Stream(
                type.endsWith("law") ? caps.map(fields -> fields.withName(type).without("format", "layout")) : caps,
                info,
                Units.ofFrames(info.rate(), info.bytesPerFrame()),
                order);
    }

    /** Sends the caps if they are new, and then the events that had to wait for them. */
    private Stream prepare() {
        Stream current = stream;
        if (current == null || outdated) {
            outdated = false;
            Stream next = describe();
            if (current == null || !current.caps.equals(next.caps)) {
                if (src.peerCaps(next.caps).isEmpty()) {
                    throw src.negotiationFailure(next.caps);
                }
                origin += current == null ? 0 : current.units.bytesToTime(position);
                position = 0;
                cutter.restart(next.info.bytesPerFrame());
                src.push(new CapsEvent(next.caps));
            }
            current = next;
            stream = next;
        }
        while (!heldEvents.isEmpty()) {
            Event event = heldEvents.removeFirst();
            src.push(
                    event instanceof SegmentEvent change
                            ? new SegmentEvent(begin(change.segment(), current.units), change.stamp())
                            : event);
        }
        return current;
    }

    /** Starts counting anew, and gives the segment in time. */
    private Segment begin(Segment segment, Units units) {
        timed = segment.format() == Format.TIME;
        origin = timed ? segment.start() : 0;
        position = segment.format() == Format.BYTES ? segment.start() / units.blockSize() * units.blockSize() : 0;
        cutter.restart(units.blockSize());
        discont = true;
        if (segment.format() != Format.BYTES) {
            return timed ? segment : Segment.of(Format.TIME);
        }
        long start = units.bytesToTime(position);
        return Segment.of(Format.TIME)
                .withRate(segment.rate())
                .withFlags(segment.has(SeekFlag.SEGMENT) ? Set.of(SeekFlag.SEGMENT) : Set.of())
                .withBase(units.bytesToTime(segment.base()))
                .withStart(start)
                .withTime(start)
                .withPosition(start)
                .withStop(segment.stop() == ClockTime.NONE ? ClockTime.NONE : units.bytesToTime(segment.stop()));
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        Stream current;
        Buffer frames;
        try (buffer) {
            current = prepare();
            discont |= buffer.has(BufferFlag.DISCONT);
            if (timed && discont && buffer.pts() != ClockTime.NONE) {
                origin = buffer.pts() - current.units.bytesToTime(position + cutter.pending());
            }
            frames = cutter.cut(buffer, current.info, current.order);
        }
        if (frames.size() == 0) {
            frames.close();
            return FlowResult.OK;
        }
        frames = current.units.stamp(frames.makeWritable(), origin, position).set(BufferFlag.DISCONT, discont);
        position += frames.size();
        discont = false;
        return src.push(frames);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case SeekEvent request -> {
                return seek(request);
            }
            case CapsEvent change -> {
                inputCaps = change.caps();
                outdated = true;
            }
            case FlushStartEvent _ -> pool.unblock();
            case FlushStopEvent _ -> pool.open();
            case ReconfigureEvent _ -> pool.reconfigure();
            case StreamStartEvent _ -> {}
            default -> {
                if (pad instanceof SinkPad && event.isSerialized()) {
                    hold(event);
                    return true;
                }
            }
        }
        return super.onEvent(pad, event);
    }

    private void hold(Event event) {
        if (event instanceof EosEvent && cutter.pending() > 0) {
            warn(sink.describeOrigin() + " ends " + cutter.pending() + " bytes into a frame of " + cutter.frameSize()
                    + "; it is cut short, or pcm-format or num-channels is wrong");
        }
        heldEvents.add(event);
        if (!useSinkCaps.get() || inputCaps != null || event instanceof EosEvent) {
            prepare();
        }
    }

    private boolean seek(SeekEvent request) {
        if (request.seek().format() == Format.TIME
                && sink.peerQuery(new SeekingQuery(Format.TIME))
                        .filter(Seeking::seekable)
                        .isPresent()) {
            return sink.push(request);
        }
        return stream instanceof Stream current
                && current.units
                        .convert(request.seek(), Format.BYTES)
                        .map(seek -> sink.push(new SeekEvent(seek, request.stamp())))
                        .orElse(false);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (pad instanceof SrcPad && query instanceof CapsQuery q && !useSinkCaps.get()) {
            return q.answer(describe().caps);
        }
        if (!(pad instanceof SrcPad && stream instanceof Stream current)) {
            return super.onQuery(pad, query);
        }
        Units units = current.units;
        return switch (query) {
            case ConvertQuery q -> units.convert(q.from(), q.value(), q.to());
            case FormatsQuery q -> q.answer(Units.FORMATS);
            case DurationQuery q ->
                fromBytes(new DurationQuery(Format.BYTES), units, q.format()).or(() -> sink.peerQuery(q));
            case PositionQuery q ->
                fromBytes(new PositionQuery(Format.BYTES), units, q.format()).or(() -> sink.peerQuery(q));
            case SeekingQuery q
            when Units.FORMATS.contains(q.format())
                    && sink.peerQuery(new SeekingQuery(Format.BYTES))
                            .filter(Seeking::seekable)
                            .isPresent() ->
                q.answer(new Seeking(
                        true,
                        0,
                        fromBytes(new DurationQuery(Format.BYTES), units, q.format())
                                .orElse(-1L)));
            case SegmentQuery _ -> src.segment();
            default -> super.onQuery(pad, query);
        };
    }

    private Optional<Long> fromBytes(Query<Long> query, Units units, Format format) {
        return sink.peerQuery(query).flatMap(bytes -> units.convert(Format.BYTES, bytes, format));
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (stream instanceof Stream current) {
            pool.plan(plan, plan.bufferSize(sink) + current.info.bytesPerFrame());
        }
    }
}
