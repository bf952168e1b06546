package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Bytes;
import dev.millrace.caps.Structure;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.net.internal.Buffers;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Puts H.264 into RTP packets (RFC 6184, non-interleaved): a NAL unit goes alone, in fragments (FU-A) if it is too
 * large, or with its neighbours (STAP-A) on request.
 *
 * <pre>filesrc location=in.mp4 ! qtdemux ! h264parse ! rtph264pay config-interval=-1 ! udpsink</pre>
 */
public final class H264Pay extends Payloader {
    private enum Aggregation {
        NONE,
        ZERO_LATENCY,
        MAX_STAP
    }

    /** A NAL unit in a borrowed buffer. */
    private record Unit(Buffer buffer, long offset, long size, int header) {
        int type() {
            return header & Nal.TYPE_BITS;
        }

        Buffer share(long from, long length) {
            return buffer.region(offset + from, length);
        }
    }

    private final Supplier<Integer> configInterval = declare(Property.ofInt(
                    "config-interval",
                    0,
                    "Seconds between repeats of the parameter sets; -1 at every key frame, 0 for no repeats")
            .withRange(-1, 3600));
    private final Supplier<Aggregation> aggregation = declare(Property.ofEnum(
            "aggregate-mode",
            Aggregation.NONE,
            "Which small units share a packet: none, those up to a slice, or all of a frame"));
    private final Supplier<String> givenSets = declare(Property.ofString(
            "sprop-parameter-sets", "", "Parameter sets in Base64, with commas, for a stream that brings none"));

    private final ParameterSets sets = new ParameterSets();
    private int lengthSize;
    private boolean wholeFrames;
    private boolean setsSent;
    private int setsSentAt;
    // Which parameter sets the stream itself has carried since the last slice.
    private boolean sawSps;
    private boolean sawPps;

    public H264Pay() {
        super(
                "video/x-h264,stream-format=avc,alignment=au; video/x-h264,stream-format=byte-stream,alignment={au,nal}",
                "application/x-rtp,media=video,clock-rate=90000,encoding-name=H264");
    }

    @Override
    void configure(Structure input) {
        sets.clear();
        sets.addText(givenSets.get());
        lengthSize = input.getString("stream-format").orElse("").equals("avc")
                ? sets.addRecord(
                        input.get("codec_data", Bytes.class).map(Bytes::toArray).orElse(new byte[0]))
                : 0;
        wholeFrames = !input.getString("alignment").orElse("").equals("nal");
        setsSent = false;
        describeSets();
    }

    private void describeSets() {
        Structure format = RtpCaps.of("video", "H264", 90_000).with("packetization-mode", "1");
        describe(
                sets.isComplete()
                        ? format.with("sprop-parameter-sets", sets.toText())
                                .with("profile-level-id", sets.profileLevelId())
                        : format);
    }

    @Override
    void reset() {
        setsSent = false;
        sawSps = false;
        sawPps = false;
    }

    @Override
    void payload(Buffer buffer) {
        int timestamp = timestampOf(buffer.pts() != ClockTime.NONE ? buffer.pts() : buffer.dts());
        List<Unit> units = new ArrayList<>();
        boolean needsSets = scan(buffer, timestamp, units);
        if (units.isEmpty() && buffer.size() > 0) {
            countDrop();
            warn("a damaged H.264 frame from " + sink.describeOrigin() + " is dropped");
        }
        try (BufferList inserted = BufferList.of()) {
            if (needsSets) {
                int at = units.getFirst().type() == Nal.DELIMITER ? 1 : 0;
                for (byte[] set : sets.all()) {
                    Buffer bytes = Buffers.copyOf(this, set);
                    inserted.add(bytes);
                    units.add(at++, new Unit(bytes, 0, set.length, set[0] & 0xff));
                }
            }
            packetize(units, buffer, timestamp);
        }
    }

    /** Lists the buffer's units and notes its parameter sets; true if the known sets are to be sent before them. */
    private boolean scan(Buffer buffer, int timestamp, List<Unit> units) {
        boolean changed = false;
        boolean needsSets = false;
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            MemorySegment bytes = mapping.segment();
            for (Nal.Range range :
                    lengthSize > 0 ? Nal.splitByLength(bytes, 0, lengthSize) : Nal.splitByStartCode(bytes)) {
                MemorySegment unit = range.in(bytes);
                int type = Nal.type(unit);
                units.add(new Unit(buffer, range.offset(), range.size(), Nal.byteAt(unit, 0)));
                changed |= sets.add(unit);
                sawSps |= type == Nal.SPS;
                sawPps |= type == Nal.PPS;
                if (Nal.startsPicture(unit)) {
                    boolean carried = sawSps && sawPps;
                    if (carried || (sets.isComplete() && areSetsDue(type, timestamp))) {
                        needsSets |= !carried;
                        setsSent = true;
                        setsSentAt = timestamp;
                    }
                    sawSps = false;
                    sawPps = false;
                }
            }
        }
        if (changed && sets.isComplete()) {
            describeSets();
        }
        return needsSets;
    }

    private boolean areSetsDue(int sliceType, int timestamp) {
        int interval = configInterval.get();
        return !setsSent
                || (interval < 0 ? sliceType == Nal.IDR : interval > 0 && timestamp - setsSentAt >= interval * 90_000);
    }

    private void packetize(List<Unit> units, Buffer source, int timestamp) {
        boolean endsFrame = wholeFrames || source.has(BufferFlag.MARKER);
        int from = 0;
        while (from < units.size()) {
            int to = endOfGroup(units, from);
            boolean marker = endsFrame && to == units.size();
            Unit first = units.get(from);
            if (to - from > 1) {
                aggregate(units.subList(from, to), source, timestamp, marker);
            } else if (first.size() <= room()) {
                packet(source, timestamp, marker).append(first.share(0, first.size()));
            } else {
                fragment(first, source, timestamp, marker);
            }
            from = to;
        }
    }

    /** The index after the last unit that shares a packet with the one at {@code from}. */
    private int endOfGroup(List<Unit> units, int from) {
        Aggregation mode = aggregation.get();
        long size = 3 + units.get(from).size();
        int to = from + 1;
        while (mode != Aggregation.NONE
                && to < units.size()
                && (mode == Aggregation.MAX_STAP
                        || !Nal.isSlice(units.get(to - 1).type()))
                && size + 2 + units.get(to).size() <= room()) {
            size += 2 + units.get(to++).size();
        }
        return to;
    }

    private void aggregate(List<Unit> group, Buffer source, int timestamp, boolean marker) {
        int forbidden = 0;
        int importance = 0;
        for (Unit unit : group) {
            forbidden |= unit.header() & 0x80;
            importance = Math.max(importance, unit.header() & 0x60);
        }
        Buffer packet = packet(source, timestamp, marker, (byte) (forbidden | importance | Nal.STAP_A));
        for (Unit unit : group) {
            packet.append(Buffers.copyOf(this, new byte[] {(byte) (unit.size() >> 8), (byte) unit.size()}))
                    .append(unit.share(0, unit.size()));
        }
    }

    private void fragment(Unit unit, Buffer source, int timestamp, boolean marker) {
        byte indicator = (byte) ((unit.header() & ~Nal.TYPE_BITS) | Nal.FU_A);
        int most = room() - 2;
        for (long at = 1; at < unit.size(); at += most) {
            boolean last = at + most >= unit.size();
            int header = unit.type() | (at == 1 ? Nal.FIRST_FRAGMENT : 0) | (last ? Nal.LAST_FRAGMENT : 0);
            packet(source, timestamp, marker && last, indicator, (byte) header)
                    .append(unit.share(at, Math.min(most, unit.size() - at)));
        }
    }

    private Buffer packet(Buffer source, int timestamp, boolean marker, byte... prefix) {
        return addPacket(timestamp, marker, prefix)
                .setPts(source.pts())
                .setDts(source.dts())
                .set(BufferFlag.DELTA_UNIT, source.has(BufferFlag.DELTA_UNIT));
    }
}
