package dev.millrace.ffmpeg.internal.parse;

import dev.millrace.base.ByteInput;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.bitstream.Outlet;
import dev.millrace.ffmpeg.internal.bitstream.Reframer;
import dev.millrace.ffmpeg.internal.demux.AvDemuxer;
import dev.millrace.ffmpeg.internal.demux.Track;
import dev.millrace.ffmpeg.internal.find.MediaTypes;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.Format;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes whole packets with full caps of a coded stream, in the stream format that downstream takes: h264parse,
 * aacparse and the other rows of {@link ParsedFormat}. A bare audio file is read as a demuxer would read it, with its
 * length, tags and seeking; anything else is parsed as it is pushed.
 *
 * <pre>filesrc location=in.ts ! tsdemux ! h264parse ! mp4mux ! filesink location=out.mp4</pre>
 */
public final class Parser extends AvDemuxer {
    private static final Property<Integer> CONFIG_INTERVAL = Property.ofInt(
                    "config-interval",
                    0,
                    "Seconds between repeats of the parameter sets; -1 for every key frame, 0 for no more than needed")
            .withRange(-1, 3600);
    private static final Property<Boolean> DISABLE_PASSTHROUGH = Property.ofBoolean(
            "disable-passthrough", false, "Look into start-code packets even if their caps are complete");
    private static final int TYPE_LOOK = 16 << 10;

    private final ParsedFormat row;
    private final SrcPad src;
    private final Supplier<Integer> configInterval;
    private final Supplier<Boolean> disablePassthrough;
    private volatile @Nullable InlineParsing inline;
    private volatile boolean reading;
    private @Nullable Outlet outlet;

    public Parser(ParsedFormat row) {
        super(Codec.capsOf(row.codecs()));
        this.row = row;
        boolean nal = row == ParsedFormat.H264 || row == ParsedFormat.H265;
        Caps output = Codec.capsOf(row.codecs());
        src = addSrcPad(nal ? output.with("alignment", "au") : output);
        configInterval = nal ? declare(CONFIG_INTERVAL) : () -> 0;
        disablePassthrough = nal ? declare(DISABLE_PASSTHROUGH) : () -> false;
    }

    private Outlet outlet() {
        if (outlet == null) {
            outlet = new Outlet(src, account(), configInterval.get(), UnaryOperator.identity());
        }
        return outlet;
    }

    @Override
    protected String format(ByteInput input) {
        reading = true;
        Structure type = new MediaTypes()
                .find(input.peek(TYPE_LOOK))
                .map(match -> match.caps().structure(0))
                .orElse(Tags.NONE);
        return switch (row) {
            case AC3 -> type.name().equals("audio/x-eac3") ? "eac3" : "ac3";
            case AAC -> type.getString("stream-format").filter("loas"::equals).isPresent() ? "loas" : "aac";
            default -> row.fileFormat();
        };
    }

    @Override
    protected String formatLabel() {
        return row.codecs().getFirst().label();
    }

    @Override
    protected @Nullable SrcPad padFor(Track track) {
        return src.template().caps().canIntersect(Caps.of(track.caps())) ? src : null;
    }

    @Override
    protected void announce(SrcPad pad, Structure caps, Structure tags) {
        // The stream must start before the first packet shows whether its caps need more.
        Reframer choice = Reframer.of(Codec.of(caps), account(), 0);
        choice.configure(caps, pad.peerCaps(Caps.ANY));
        beginOutput(pad, Caps.of(choice.adapted()));
        outlet().addTags(tags);
        outlet().configure(caps);
    }

    @Override
    protected void deliver(SrcPad pad, Buffer packet) {
        outlet().push(packet, converted -> push(pad, converted));
    }

    @Override
    protected boolean onPullOffered(SinkPad pad) {
        return !row.fileFormat().isEmpty() && super.onPullOffered(pad);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        InlineParsing active = inline == null && row.fileFormat().isEmpty() ? startInline(pad.caps()) : inline;
        return active == null ? super.onBuffer(pad, buffer) : active.parse(buffer);
    }

    private InlineParsing startInline(Optional<Caps> caps) {
        Structure type = caps.orElse(row.codecs().getFirst().caps()).structure(0);
        InlineParsing made = new InlineParsing(
                src,
                account(),
                outlet(),
                type.isFixed() ? type : type.without("stream-format").fixate());
        inline = made;
        sinkPad().stickyEvents().stream()
                .filter(StreamStartEvent.class::isInstance)
                .forEach(src::push);
        if (src.stickyEvents().isEmpty()) {
            src.push(new StreamStartEvent(path()));
        }
        return made;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        InlineParsing active = inline;
        if (active == null && !reading && pad instanceof SinkPad && startsInline(event)) {
            active = startInline(event instanceof CapsEvent change ? Optional.of(change.caps()) : pad.caps());
        }
        if (active == null) {
            return super.onEvent(pad, event);
        } else if (pad instanceof SrcPad) {
            return sinkPad().push(event);
        }
        switch (event) {
            case CapsEvent change -> {
                Structure caps = change.caps().structure(0);
                active.configure(disablePassthrough.get() && !caps.has("codec_data") ? caps.without("width") : caps);
                return true;
            }
            case SegmentEvent change -> {
                if (change.segment().format() == Format.TIME) {
                    active.begin(change);
                }
                return true;
            }
            case TagEvent tags -> outlet().addTags(tags.tags());
            case FlushStopEvent _ -> {
                active.close();
                outlet().restart();
            }
            case SegmentDoneEvent _ -> active.finish();
            case EosEvent _ -> end(active);
            default -> {}
        }
        return src.push(event);
    }

    private boolean startsInline(Event event) {
        return switch (event) {
            case CapsEvent change ->
                row.fileFormat().isEmpty() || StreamCaps.isFramed(change.caps().structure(0));
            case SegmentEvent change ->
                row.fileFormat().isEmpty() || change.segment().format() == Format.TIME;
            case EosEvent _ -> row.fileFormat().isEmpty();
            default -> false;
        };
    }

    private void end(InlineParsing active) {
        boolean whole = active.finish();
        boolean file = sinkPad()
                .segment()
                .filter(segment -> segment.format() == Format.TIME)
                .isEmpty();
        if (!file || isFinishing()) {
            return;
        } else if (!active.hasSentAny()) {
            throw new PipelineException(sinkPad().describeOrigin() + " is empty or not " + formatLabel()
                    + "; use decodebin to find its type");
        } else if (!whole) {
            failAtEnd(new PipelineException(
                    sinkPad().describeOrigin() + " is truncated: it ends in the middle of a picture"));
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(
                caps.map(type -> type.without("stream-format", "alignment", "codec_data", "parsed", "framed")));
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (pad instanceof SrcPad && query instanceof CapsQuery wanted) {
            Caps known = pad.caps()
                    .flatMap(caps -> translateCaps(pad, caps))
                    .orElse(pad.template().caps());
            return wanted.answer(pad.caps().map(caps -> caps.append(known)).orElse(known));
        } else if (pad instanceof SinkPad && query instanceof SeekingQuery seeking) {
            // Offsets in the input are not those of the output.
            return seeking.answer(new Seeking(false, -1, -1));
        } else if (inline != null && !(query instanceof CapsQuery || query instanceof AcceptCapsQuery)) {
            return (pad instanceof SrcPad ? sinkPad() : src).peerQuery(query);
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected void stop() {
        super.stop();
        if (inline instanceof InlineParsing active) {
            active.close();
        }
        inline = null;
        outlet = null;
        reading = false;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (inline == null) {
            super.planMemory(plan);
        } else if (src.caps().isPresent()) {
            boolean framed = sinkPad()
                    .caps()
                    .filter(caps -> StreamCaps.isFramed(caps.structure(0)))
                    .isPresent();
            long size = Math.max(
                    framed ? plan.bufferSize(sinkPad()) + 1024 : 0,
                    PacketSizes.largest(src.caps().get().structure(0)));
            plan.producesAbout(src, framed ? 2 : FrameTimes.MOST_HELD, size, "parsed packets");
        }
    }
}
