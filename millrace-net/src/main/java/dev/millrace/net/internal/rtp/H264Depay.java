package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferPart;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.net.internal.Buffers;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Takes H.264 out of RTP packets (RFC 6184: single units, STAP-A and FU-A). A unit that has lost a fragment is
 * dropped, and the next output is marked as a discontinuity.
 *
 * <pre>udpsrc port=5004 ! rtpjitterbuffer ! rtph264depay ! h264parse ! avdec_h264 ! fakesink</pre>
 */
public final class H264Depay extends Depayloader {
    private static final String OUTPUT =
            "video/x-h264,stream-format=byte-stream,alignment={au,nal}; video/x-h264,stream-format=avc,alignment=au";

    private final Supplier<Boolean> waitForKeyFrame = declare(Property.ofBoolean(
            "wait-for-keyframe", false, "At the start and after a loss, give nothing until a key frame"));
    private final Supplier<Boolean> requestKeyFrame =
            declare(Property.ofBoolean("request-keyframe", false, "After a loss, send GstForceKeyUnit upstream"));

    private final ParameterSets sets = new ParameterSets();
    private FrameAssembly frame = new FrameAssembly();
    private Structure picture = Structure.of("video/x-h264");
    private boolean converts;
    private boolean avc;
    private boolean wholeFrames;
    private boolean setsPending;
    private boolean damaged = true;
    private int frameTimestamp;
    private long framePts = ClockTime.NONE;
    private volatile long capacity;

    public H264Depay() {
        super("application/x-rtp,media=video,clock-rate=90000,encoding-name=H264", OUTPUT);
    }

    @Override
    int configure(Structure input, int payloadType) {
        picture = Structure.of("video/x-h264");
        negotiate(input);
        return 90_000;
    }

    @Override
    void configureUnpacked(Structure input) {
        converts = input.getString("stream-format").orElse("").equals("byte-stream")
                && input.getString("alignment").orElse("").equals("au")
                && src.peerCaps(Caps.of(input)).isEmpty();
        if (converts) {
            picture = input.without("codec_data", "streamheader");
            negotiate(input);
        } else {
            describe(input);
        }
    }

    @Override
    FlowResult passOn(Buffer buffer) {
        if (!converts) {
            return super.passOn(buffer);
        }
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            MemorySegment bytes = mapping.segment();
            List<MemorySegment> units = Nal.splitByStartCode(bytes).stream()
                    .map(range -> range.in(bytes))
                    .toList();
            return units.isEmpty()
                    ? FlowResult.OK
                    : deliver(units, output -> output.copyMetadata(buffer, BufferPart.TIMESTAMPS));
        }
    }

    private void negotiate(Structure input) {
        Caps own = src.template().caps();
        Caps possible = own.intersectFirst(src.peerCaps(own));
        if (possible.isEmpty()) {
            throw src.negotiationFailure(own);
        }
        avc = possible.structure(0).getString("stream-format").orElse("").equals("avc");
        wholeFrames = !possible.structure(0).getString("alignment").orElse("").equals("nal");
        sets.clear();
        sets.addText(input.getString("sprop-parameter-sets").orElse(""));
        setsPending = true;
        if (!avc) {
            describe(format("byte-stream"));
        }
    }

    private Structure format(String streamFormat) {
        return picture.with("stream-format", streamFormat).with("alignment", wholeFrames ? "au" : "nal");
    }

    @Override
    FlowResult depayload(Buffer packet, RtpHeader header, long pts) {
        FlowResult result = FlowResult.OK;
        if (header.timestamp() != frameTimestamp || framePts == ClockTime.NONE) {
            if (frame.isUnitOpen()) {
                lose();
            }
            // Parameter sets that came with a timestamp or a marker of their own stay for the next slice.
            result = frame.hasSlice() ? finishFrame() : result;
            frameTimestamp = header.timestamp();
            framePts = pts;
        }
        if (!frame.hasRoom(header.payloadSize())) {
            reject("an H.264 frame is larger than " + (FrameAssembly.LARGEST >> 20) + " MiB, or never ends");
            frame = new FrameAssembly();
            lose();
        }
        try (Mapping mapping = packet.map(MapMode.READ)) {
            unpack(mapping.segment().asSlice(header.payloadOffset(), header.payloadSize()));
        }
        return result == FlowResult.OK && header.marker() && frame.hasSlice() ? finishFrame() : result;
    }

    private void unpack(MemorySegment payload) {
        int type = Nal.type(payload);
        if (type == Nal.FU_A && payload.byteSize() >= 2) {
            addFragment(payload);
        } else if (type == Nal.STAP_A) {
            List<Nal.Range> units = Nal.splitByLength(payload, 1, 2);
            units.forEach(range -> addUnit(range.in(payload)));
            if (units.isEmpty()) {
                reject("the lengths in an H.264 aggregation packet do not add up");
                lose();
            }
        } else if (type > 0 && type < Nal.STAP_A) {
            addUnit(payload);
        } else {
            reject("an H.264 packet of type " + type
                    + " is damaged or interleaved; send with packetization-mode 0 or 1");
        }
    }

    private void addUnit(MemorySegment unit) {
        frame.open(Nal.byteAt(unit, 0));
        frame.append(unit.asSlice(1));
        frame.closeUnit();
    }

    /** Takes a fragment that is both first and last, which the RFC forbids and cameras send. */
    private void addFragment(MemorySegment payload) {
        int flags = Nal.byteAt(payload, 1);
        if ((flags & Nal.FIRST_FRAGMENT) != 0) {
            frame.open((Nal.byteAt(payload, 0) & ~Nal.TYPE_BITS) | (flags & Nal.TYPE_BITS));
        } else if (!frame.isUnitOpen()) {
            countDrop();
            return;
        }
        frame.append(payload.asSlice(2));
        if ((flags & Nal.LAST_FRAGMENT) != 0) {
            frame.closeUnit();
        }
    }

    private FlowResult finishFrame() {
        capacity = frame.capacity();
        long pts = framePts;
        framePts = ClockTime.NONE;
        return deliver(frame.take(), output -> output.setPts(pts));
    }

    private FlowResult deliver(List<MemorySegment> received, UnaryOperator<Buffer> stamp) {
        List<MemorySegment> units = new ArrayList<>(received);
        boolean key = false;
        boolean carriesSets = false;
        for (MemorySegment unit : units) {
            setsPending |= sets.add(unit) && avc;
            key |= Nal.type(unit) == Nal.IDR;
            carriesSets |= Nal.type(unit) == Nal.SPS;
        }
        damaged &= !key;
        if ((damaged && waitForKeyFrame.get()) || (avc && !sets.isComplete())) {
            countDrop();
            return FlowResult.OK;
        }
        if (avc) {
            units.removeIf(unit -> Nal.isParameterSet(Nal.type(unit)));
            if (setsPending) {
                describe(format("avc").with("codec_data", Bytes.of(sets.toRecord())));
            }
        } else if (setsPending && !carriesSets) {
            units.addAll(
                    Nal.type(units.getFirst()) == Nal.DELIMITER ? 1 : 0,
                    sets.all().stream().map(MemorySegment::ofArray).toList());
        }
        setsPending = false;
        return emitFrame(units, stamp, key);
    }

    private FlowResult emitFrame(List<MemorySegment> units, UnaryOperator<Buffer> stamp, boolean key) {
        FlowResult result = FlowResult.OK;
        int step = wholeFrames ? units.size() : 1;
        for (int i = 0; i < units.size() && result == FlowResult.OK; i += step) {
            result = emit(stamp.apply(join(units.subList(i, i + step)))
                    .set(BufferFlag.DELTA_UNIT, !key)
                    .set(BufferFlag.MARKER, i + step == units.size()));
        }
        return result;
    }

    private Buffer join(List<MemorySegment> units) {
        Buffer buffer = Buffers.allocate(
                this, units.stream().mapToLong(unit -> 4 + unit.byteSize()).sum());
        try (Mapping mapping = buffer.map(MapMode.WRITE)) {
            ByteBuffer out = mapping.segment().asByteBuffer();
            // A start code is the number 1 in four bytes.
            units.forEach(unit -> out.putInt(avc ? (int) unit.byteSize() : 1).put(unit.asByteBuffer()));
        }
        return buffer;
    }

    @Override
    void lose() {
        frame.abandonUnit();
        damaged = true;
        if (requestKeyFrame.get()) {
            sink.push(new CustomEvent(
                    Structure.of("GstForceKeyUnit").with("all-headers", true), Direction.UPSTREAM, false));
        }
    }

    @Override
    void drain() {
        if (frame.hasSlice()) {
            finishFrame();
        }
    }

    @Override
    void reset() {
        frame = new FrameAssembly();
        framePts = ClockTime.NONE;
        damaged = true;
        setsPending = true;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        long size = Math.max(capacity, 1 << 20);
        plan.estimates(size, "frame being assembled");
        plan.producesAbout(src, 1, size, "coded frame");
    }
}
