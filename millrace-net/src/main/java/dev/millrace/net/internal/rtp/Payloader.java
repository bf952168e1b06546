package dev.millrace.net.internal.rtp;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.net.internal.Buffers;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into RTP packets. Each packet is a header of its own followed by shares of the input, and all those
 * of one input buffer leave as one list. Hooks run on the streaming thread.
 */
abstract class Payloader extends Element {
    private static final long RANDOM = 0xffff_ffffL;

    private final Supplier<Integer> mtu = declare(Property.ofInt("mtu", 1400, "Most bytes in a packet, header included")
            .withRange(28, RtpHeader.LARGEST_PACKET));
    private final Supplier<Integer> pt =
            declare(Property.ofInt("pt", 96, "Payload type of the packets").withRange(0, 127));
    private final Supplier<Long> chosenSsrc =
            declare(Property.ofLong("ssrc", RANDOM, "Identifier of the sender; the default picks one at random")
                    .withRange(-1L, RANDOM));
    private final Supplier<Long> chosenTimestamp = declare(Property.ofLong(
                    "timestamp-offset", RANDOM, "RTP timestamp of running time zero; the default picks one at random")
            .withRange(-1L, RANDOM));
    private final Supplier<Integer> chosenSequence =
            declare(Property.ofInt("seqnum-offset", -1, "First sequence number; -1 picks one at random")
                    .withRange(-1, 65_535));

    final SinkPad sink;
    final SrcPad src;
    private volatile int lastSequence;
    private volatile int lastTimestamp;
    private int nextSequence;
    private int firstSequence;
    private int timestampOffset;
    private int ssrc;
    private int payloadType;
    private int clockRate;
    private @Nullable BufferList packets;

    Payloader(String input, String output) {
        sink = addSinkPad(Caps.parse(input));
        src = addSrcPad(Caps.parse(output));
        declareReadOnly(Property.ofInt("seqnum", 0, "Sequence number of the last packet"), () -> lastSequence);
        declareReadOnly(
                Property.ofLong("timestamp", 0, "RTP timestamp of the last packet"),
                () -> Integer.toUnsignedLong(lastTimestamp));
    }

    /** Takes the input's format, and calls {@link #describe}. */
    abstract void configure(Structure input);

    /** Borrows a buffer and makes its packets with {@link #addPacket}. */
    abstract void payload(Buffer buffer);

    /** Makes packets of what is held back. */
    void drain() {}

    /** Drops what is held back. */
    void reset() {}

    /** The most bytes of payload in a packet. */
    final int room() {
        return mtu.get() - RtpHeader.SIZE;
    }

    /** Announces the output. A payload type in downstream's caps goes before the property. */
    final void describe(Structure format) {
        Caps possible = src.peerCaps(Caps.of(format));
        if (possible.isEmpty()) {
            throw src.negotiationFailure(Caps.of(format));
        }
        Structure chosen = possible.structure(0);
        chosen = chosen.has("payload") ? chosen.fixateNearest("payload", pt.get()) : chosen.with("payload", pt.get());
        payloadType = (int) RtpCaps.number(chosen, "payload", pt.get()) & 0x7f;
        clockRate = RtpCaps.clockRate(format, payloadType);
        ssrc = (int) RtpCaps.number(chosen, "ssrc", ssrc);
        Structure own = Structure.of(RtpCaps.NAME)
                .with("ssrc", unsigned(ssrc))
                .with("timestamp-offset", unsigned(timestampOffset))
                .with("seqnum-offset", unsigned(firstSequence));
        Caps caps = Caps.of(chosen.intersect(own).orElse(chosen).fixate());
        if (!src.caps().equals(Optional.of(caps))) {
            src.push(new CapsEvent(caps));
        }
    }

    private static Unsigned unsigned(int value) {
        return new Unsigned(Integer.toUnsignedLong(value), false);
    }

    /** The RTP timestamp for a buffer's time; without one, that of the last packet. */
    final int timestampOf(long pts) {
        if (pts == ClockTime.NONE) {
            return lastTimestamp;
        }
        Segment segment = sink.segment().orElse(null);
        long runningTime = segment != null && segment.format() == Format.TIME ? segment.toSignedRunningTime(pts) : pts;
        return timestampOffset + (int) RtpCaps.toTicks(runningTime, clockRate);
    }

    /**
     * Adds a packet whose payload starts with {@code prefix}, and lends it to the caller to append the rest and to set
     * its times.
     */
    final Buffer addPacket(int timestamp, boolean marker, byte... prefix) {
        ByteBuffer header = ByteBuffer.allocate(RtpHeader.SIZE + prefix.length)
                .put((byte) 0x80)
                .put((byte) (payloadType | (marker ? 0x80 : 0)))
                .putShort((short) nextSequence)
                .putInt(timestamp)
                .putInt(ssrc)
                .put(prefix);
        Buffer packet = Buffers.copyOf(this, header.array()).set(BufferFlag.MARKER, marker);
        if (packets == null) {
            packets = BufferList.of();
        }
        packets.add(packet);
        lastSequence = nextSequence;
        lastTimestamp = timestamp;
        nextSequence = (nextSequence + 1) & 0xffff;
        return packet;
    }

    @Override
    protected final void onStart() {
        Random random = ThreadLocalRandom.current();
        ssrc = orRandom(chosenSsrc.get(), random);
        timestampOffset = orRandom(chosenTimestamp.get(), random);
        // The lower half, since SRTP receivers cannot tell an early wrap.
        firstSequence = chosenSequence.get() >= 0 ? chosenSequence.get() : random.nextInt(0x8000);
        nextSequence = firstSequence;
        lastTimestamp = timestampOffset;
        clockRate = 0;
    }

    private static int orRandom(long chosen, Random random) {
        return chosen < 0 || chosen == RANDOM ? random.nextInt() : (int) chosen;
    }

    @Override
    protected final FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try (buffer) {
            if (clockRate == 0) {
                return FlowResult.NOT_NEGOTIATED;
            }
            payload(buffer);
        }
        return pushPackets();
    }

    private FlowResult pushPackets() {
        BufferList list = packets;
        packets = null;
        return list == null ? FlowResult.OK : src.push(list);
    }

    @Override
    protected final boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad.equals(sink)) {
            if (event instanceof FlushStopEvent) {
                onStop();
            } else if (event instanceof CapsEvent || event instanceof EosEvent || event instanceof GapEvent) {
                drain();
                pushPackets();
            }
            if (event instanceof CapsEvent change) {
                configure(change.caps().structure(0));
                return true;
            }
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected final void onStop() {
        reset();
        if (packets != null) {
            packets.close();
            packets = null;
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        // A packet keeps all of the buffer alive that it shares.
        long input = plan.bufferSize(sink);
        plan.producesAbout(src, 1, input + (input / room() + 8) * (RtpHeader.SIZE + 4), "packets of one buffer");
    }
}
