package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a stream out of RTP packets. This class drops those that are malformed, repeated or overtaken, and notices
 * loss; put an rtpjitterbuffer in front to mend the order. It also takes a stream that is out of its packets already,
 * as rtspsrc's are, so that the usual launch lines for cameras work. Hooks run on the streaming thread.
 */
abstract class Depayloader extends Element {
    private final Supplier<Integer> maxReorder = declare(Property.ofInt(
                    "max-reorder", 100, "A packet further behind than this many counts as a restart of the sender")
            .withRange(0, Integer.MAX_VALUE));

    final SinkPad sink;
    final SrcPad src;
    private Structure format = Structure.of(RtpCaps.NAME);
    private boolean unpacked;
    private boolean configured;
    private int clockRate;
    private @Nullable RtpHeader last;
    private long ticks;
    private boolean discont;
    private boolean warned;
    // The output's caps may be known only from the packets, and must go first.
    private @Nullable SegmentEvent segment;
    private final Map<Object, Event> heldBack = new LinkedHashMap<>();

    Depayloader(String input, String output) {
        sink = addSinkPad(Caps.parse(input + "; " + output));
        src = addSrcPad(Caps.parse(output));
    }

    /** Takes the input's format at its first packet, and gives the clock rate. */
    abstract int configure(Structure input, int payloadType);

    /** Borrows a valid packet that has a payload, and passes what it completes to {@link #emit}. */
    abstract FlowResult depayload(Buffer packet, RtpHeader header, long pts);

    /** Takes the format of a stream that is not in packets. */
    void configureUnpacked(Structure input) {
        describe(input);
    }

    /** Borrows a buffer of such a stream. */
    FlowResult passOn(Buffer buffer) {
        return emit(buffer.copy());
    }

    /** Packets are missing before the next. */
    void lose() {}

    /** The stream ends. */
    void drain() {}

    /** Drops what is held. */
    void reset() {}

    final void describe(Structure output) {
        Caps caps = Caps.of(output);
        if (!src.caps().equals(Optional.of(caps))) {
            src.push(new CapsEvent(caps));
        }
    }

    /** Pushes a buffer and takes ownership of it. */
    final FlowResult emit(Buffer buffer) {
        sendHeldBack();
        buffer.set(BufferFlag.DISCONT, discont);
        discont = false;
        return src.push(buffer);
    }

    /** A buffer that shares the start of the payload, with none of the packet's metadata. */
    static Buffer share(Buffer packet, RtpHeader header, int size) {
        return Buffer.empty().append(packet.region(header.payloadOffset(), size));
    }

    /** Counts data that cannot be used, with a warning the first time. */
    final void reject(String why) {
        countDrop();
        discont = true;
        if (!warned) {
            warned = true;
            warn("data from " + sink.describeOrigin() + " is dropped: " + why);
        }
    }

    private void sendHeldBack() {
        if (segment != null) {
            src.push(segment);
            segment = null;
        }
        if (!heldBack.isEmpty()) {
            heldBack.values().forEach(src::push);
            heldBack.clear();
        }
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer packet) {
        try (packet) {
            if (unpacked) {
                discont |= packet.has(BufferFlag.DISCONT);
                return passOn(packet);
            }
            RtpHeader header = RtpHeader.parse(packet);
            if (header == null) {
                // Had it been one of the stream's, the next sequence number will show it.
                boolean before = discont;
                reject("it is not RTP; check what the sender sends to this port");
                discont = before;
                return FlowResult.OK;
            }
            if (!configured) {
                clockRate = configure(format, header.payloadType());
                configured = true;
            }
            if (!follow(header)) {
                countDrop();
                return FlowResult.OK;
            }
            long pts = packet.pts() != ClockTime.NONE ? packet.pts() : RtpCaps.toNanos(Math.max(0, ticks), clockRate);
            return header.payloadSize() == 0 ? FlowResult.OK : depayload(packet, header, pts);
        }
    }

    /** Moves on to this packet; false if its turn has passed. */
    private boolean follow(RtpHeader header) {
        RtpHeader previous = last;
        boolean sameSender = previous != null && previous.ssrc() == header.ssrc();
        int step = previous == null ? 0 : header.after(previous.sequence());
        if (sameSender && step <= 0 && -step <= maxReorder.get()) {
            return false;
        }
        if (previous != null && sameSender && step > 0) {
            ticks += (long) (header.timestamp() - previous.timestamp());
        }
        if (!sameSender || step != 1) {
            discont = true;
            if (previous != null) {
                lose();
            }
        }
        last = header;
        return true;
    }

    @Override
    protected final boolean onEvent(Pad pad, Event event) throws Exception {
        if (!pad.equals(sink) || event instanceof StreamStartEvent) {
            return super.onEvent(pad, event);
        }
        switch (event) {
            case CapsEvent change -> {
                format = RtpCaps.content(change.caps());
                configured = false;
                unpacked = !format.name().equals(RtpCaps.NAME);
                if (unpacked) {
                    configureUnpacked(format);
                }
            }
            case SegmentEvent change ->
                segment = change.segment().format() == Format.TIME ? change : new SegmentEvent(Segment.of(Format.TIME));
            case EosEvent _ -> {
                drain();
                sendHeldBack();
                return src.push(event);
            }
            case FlushStopEvent _ -> {
                forget();
                return src.push(event);
            }
            case CustomEvent custom
            when custom.structure().name().equals(JitterBuffer.LOST) -> announceGap(custom.structure());
            default -> {
                if (!event.isSerialized()) {
                    return super.onEvent(pad, event);
                } else if (src.caps().isPresent()) {
                    sendHeldBack();
                    return super.onEvent(pad, event);
                }
                event.stickyKey().ifPresent(key -> heldBack.put(key, event));
            }
        }
        return true;
    }

    private void announceGap(Structure lost) {
        long start = RtpCaps.number(lost, "timestamp", ClockTime.NONE);
        if (start != ClockTime.NONE && src.caps().isPresent()) {
            sendHeldBack();
            src.push(new GapEvent(start, RtpCaps.number(lost, "duration", ClockTime.NONE)));
        }
    }

    private void forget() {
        last = null;
        ticks = 0;
        reset();
    }

    @Override
    protected final void onStop() {
        forget();
        format = Structure.of(RtpCaps.NAME);
        configured = false;
        unpacked = false;
        warned = false;
        segment = null;
        heldBack.clear();
    }
}
