package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.base.Aggregator;
import dev.millrace.base.AggregatorPad;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.ffmpeg.internal.stream.Codec;
import dev.millrace.ffmpeg.internal.stream.Orientation;
import dev.millrace.ffmpeg.internal.stream.PacketSizes;
import dev.millrace.ffmpeg.internal.stream.Tags;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Interleaves coded streams into files. Each input has room for several seconds of packets, so that an encoder that is
 * slow to start does not hold up the source that feeds them all.
 */
abstract class Muxer extends Aggregator {
    private static final int MOST_QUEUED = 2048;
    private static final long MOST_QUEUED_BYTES = 4 << 20;

    /** How much may wait for the header while an input has not begun. */
    private static final long MOST_EARLY_BYTES = 8 << 20;

    private static final long LEAST_ROOM = 1 << 20;
    private static final int OUTPUT_BUFFER = 64 << 10;

    private final List<MuxInput.Packet> early = new ArrayList<>();
    private final Map<MuxInput, MuxInput.Packet> firsts = new HashMap<>();
    private long earlyBytes;
    private Structure tags = Tags.NONE;
    private @Nullable MuxSettings settings;
    private @Nullable ContainerWriter writer;
    private boolean wroteAny;
    private volatile boolean finishing;

    /** The bytes that may wait for the header, to suit the streams. Raised under this object's lock, a leaf. */
    private volatile long room = LEAST_ROOM;

    Muxer(Caps caps) {
        super(caps);
    }

    /** Read at each start. */
    abstract MuxSettings readSettings();

    /** Whether a new file starts with this packet, given the bytes in the current one. */
    boolean splitsBefore(MuxInput.Packet packet, long size) {
        return false;
    }

    /** A file begins with data of this running time; false if it is the only one. */
    boolean beginFile(long runningTime) {
        return false;
    }

    void endFile() {}

    final MuxSettings settings() {
        return Objects.requireNonNull(settings);
    }

    final List<MuxInput> muxInputs() {
        return inputs().stream().map(MuxInput.class::cast).toList();
    }

    @Override
    protected final AggregatorPad createPad(PadTemplate template, String name) {
        return new MuxInput(name, template);
    }

    @Override
    protected final int inputCapacity() {
        return MOST_QUEUED;
    }

    @Override
    protected final long inputCapacityBytes() {
        return Math.min(MOST_QUEUED_BYTES, room);
    }

    @Override
    protected final boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof CapsEvent change) {
            long wanted = PacketSizes.roomFor(change.caps().structures().stream(), MOST_EARLY_BYTES);
            synchronized (this) {
                room = Math.max(room, wanted);
            }
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected final void onOpen() {
        Av.preload();
    }

    @Override
    protected final void onFinishRequested() {
        finishing = true;
    }

    @Override
    protected void start() {
        settings = readSettings();
        room = LEAST_ROOM;
        finishing = false;
    }

    @Override
    protected final void onInputEvent(AggregatorPad pad, Event event) throws Exception {
        MuxInput input = (MuxInput) pad;
        if (event instanceof CapsEvent change) {
            input.configure(change.caps(), settings().format(), account());
        } else if (event instanceof TagEvent news && news.global()) {
            tags = Tags.merge(tags, news.tags());
            news.tags()
                    .getString(Orientation.TAG)
                    .ifPresent(value -> input.tags = input.tags.with(Orientation.TAG, value));
        } else if (event instanceof TagEvent news) {
            input.tags = Tags.merge(input.tags, news.tags());
        } else {
            super.onInputEvent(pad, event);
        }
    }

    @Override
    protected final FlowResult aggregate(boolean timedOut) {
        List<MuxInput> inputs = muxInputs();
        MuxInput next = null;
        long earliest = Long.MAX_VALUE;
        for (MuxInput input : inputs) {
            if (input.peek() instanceof Buffer head && input.timeOf(head) < earliest) {
                earliest = input.timeOf(head);
                next = input;
            }
        }
        if (next == null) {
            return end(inputs);
        }
        MuxInput.Packet packet = next.takePacket(settings().format().isIso());
        if (packet != null && writer instanceof ContainerWriter current) {
            try (Buffer _ = packet.buffer()) {
                if (!splitsBefore(packet, current.size())) {
                    return current.write(packet);
                }
                hold(packet);
                packet.buffer().retain();
                return closeFile(current);
            }
        } else if (packet != null) {
            hold(packet);
        }
        boolean ready = (earlyBytes >= room && inputs.stream().allMatch(this::isDescribed))
                || earlyBytes >= MOST_EARLY_BYTES
                || inputs.stream().allMatch(this::hasBegun);
        return ready && !early.isEmpty() ? openFile(inputs) : FlowResult.OK;
    }

    private boolean hasBegun(MuxInput input) {
        return firsts.containsKey(input) || input.isDrained() || input.kind() == Codec.Kind.SUBTITLE;
    }

    private boolean isDescribed(MuxInput input) {
        return hasBegun(input) || input.storedCaps() != null;
    }

    private void hold(MuxInput.Packet packet) {
        early.add(packet);
        firsts.putIfAbsent(packet.input(), packet);
        earlyBytes += packet.buffer().size();
    }

    private FlowResult openFile(List<MuxInput> inputs) {
        Av.load();
        MuxSettings now = settings();
        Caps caps = now.format().caps();
        srcPad().push(new CapsEvent(
                now.format() == OutputFormat.TS ? caps.with("packetsize", now.packetSize()) : caps));
        boolean isPart = beginFile(early.getFirst().pts());
        Optional<Seeking> downstream = srcPad().peerQuery(new SeekingQuery(Format.BYTES));
        boolean seekable = now.wantsSeeking()
                && (isPart || isDryRun() || downstream.filter(Seeking::seekable).isPresent());
        boolean stuck = now.format().isIso() && now.wantsSeeking() && !seekable;
        if (stuck && !now.isFastStart() && srcPad().peerQuery(new UriQuery()).isPresent()) {
            warn("its output cannot seek, so nothing comes out before the end; set fragment-duration to stream");
        }
        // Sinks keep time with a stream that is only ever appended to.
        srcPad().push(new SegmentEvent(Segment.of(seekable || isPart || stuck ? Format.BYTES : Format.TIME)));
        Spool spool = (stuck || now.isFastStart()) && !isDryRun() ? new Spool(now.fastStartFile()) : null;
        PadOutput output = new PadOutput(srcPad(), account(), now.chunkSize());
        ContainerWriter made = new ContainerWriter(now, output, spool, account());
        writer = made;
        wroteAny = true;
        List<MuxInput> present = inputs.stream()
                .filter(input -> firsts.containsKey(input) || (!input.isDrained() && input.storedCaps() != null))
                .toList();
        made.open(present, firsts, tags, seekable, isPart);
        // A sink must get something to preroll on, even while the header is held back.
        if (output.size() == 0) {
            srcPad().push(new GapEvent(0, 0));
        }
        FlowResult result = FlowResult.OK;
        for (int i = 0; i < early.size() && result == FlowResult.OK; i++) {
            result = made.write(early.get(i));
        }
        dropEarly();
        return result;
    }

    private FlowResult closeFile(ContainerWriter current) {
        writer = null;
        try (current) {
            FlowResult result = current.finish(tags);
            endFile();
            return result;
        }
    }

    private FlowResult end(List<MuxInput> inputs) {
        FlowResult result = early.isEmpty() ? FlowResult.OK : openFile(inputs);
        if (result == FlowResult.OK && writer instanceof ContainerWriter current) {
            result = closeFile(current);
        } else if (!wroteAny && !finishing) {
            warn("its inputs ended without data, so there is nothing to write");
        }
        return result == FlowResult.OK ? FlowResult.EOS : result;
    }

    private void dropEarly() {
        early.forEach(packet -> packet.buffer().close());
        early.clear();
        firsts.clear();
        earlyBytes = 0;
    }

    /** Running time starts again, and so does the file. */
    @Override
    protected void flush() {
        dropEarly();
        muxInputs().forEach(MuxInput::restart);
        wroteAny = false;
        if (writer instanceof ContainerWriter current) {
            writer = null;
            current.close();
        }
    }

    @Override
    protected final void stop() {
        muxInputs().forEach(MuxInput::forget);
        tags = Tags.NONE;
        flush();
    }

    @Override
    protected final Optional<?> onQuery(Pad pad, Query<?> query) {
        return pad instanceof SinkPad && query instanceof SeekingQuery seeking
                ? seeking.answer(new Seeking(false, -1, -1))
                : super.onQuery(pad, query);
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        for (MuxInput input : muxInputs()) {
            // The limit is in bytes, and packets are mostly far smaller than their estimate.
            long size = Math.max(1, plan.bufferSize(input));
            plan.holds(input, 3 + (int) Math.min(MOST_QUEUED, inputCapacityBytes() / size), "input queue");
            plan.uses(1, size, "a packet in the container's stream format");
        }
        if (sinkPads().size() > 1) {
            plan.uses(
                    1,
                    sinkPads().stream().allMatch(pad -> pad.caps().isPresent()) ? room : MOST_EARLY_BYTES,
                    "packets that wait for the header");
        }
        plan.produces(srcPad(), 2, Math.max(OUTPUT_BUFFER, settings == null ? 0 : settings.chunkSize()), "output");
        plan.estimates(2 << 20, "FFmpeg's muxer and its index");
    }
}
