package dev.millrace.net.internal.rtp;

import dev.millrace.base.ClockGate;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.message.LatencyMessage;
import dev.millrace.node.Property;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

/**
 * Puts RTP packets back in order, drops duplicates, and stamps them with the sender's timing in place of the
 * network's. A packet in its turn goes on at once, on a thread of this element; one behind a gap waits for up to the
 * latency, which the pipeline adds to its own. A stream that is not RTP, such as rtspsrc gives, goes through as it is.
 *
 * <pre>udpsrc port=5004 ! rtpjitterbuffer latency=100 ! rtph264depay ! h264parse ! avdec_h264 ! fakesink</pre>
 */
public final class JitterBuffer extends Element {
    static final String LOST = "GstRTPPacketLost";
    static final String STATISTICS = "application/x-rtp-jitterbuffer-stats";

    private enum Mode {
        NONE,
        SLAVE
    }

    private final Supplier<Integer> latency = millis("latency", 200, "Milliseconds to wait for a missing packet");
    private final Supplier<Integer> maxDropout =
            millis("max-dropout-time", 60_000, "Milliseconds of missing packets beyond which the sender has restarted");
    private final Supplier<Integer> maxMisorder =
            millis("max-misorder-time", 2000, "Milliseconds by which a packet may lag before it suggests a restart");
    private final Supplier<Mode> mode = declare(Property.ofEnum(
            "mode", Mode.SLAVE, "Whether times follow the drift of the sender's clock, or only its timestamps"));
    private final Supplier<Boolean> doLost =
            declare(Property.ofBoolean("do-lost", false, "Send a GstRTPPacketLost event for each gap"));
    private final Supplier<Boolean> dropOnLatency = declare(Property.ofBoolean(
            "drop-on-latency", false, "Drop the oldest packets when downstream falls behind by the latency"));
    private final Supplier<Long> tsOffset =
            declare(Property.ofLong("ts-offset", 0, "Nanoseconds to add to the output's times"));
    private final Supplier<Integer> maxBytes = declare(Property.ofInt(
                    "max-size-bytes",
                    16 << 20,
                    "Most bytes to hold; beyond that gaps are given up, and then upstream waits")
            .withRange(1, Integer.MAX_VALUE));

    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private final StreamTask task = newTask(this::step);
    private final ClockGate gate = new ClockGate(this);
    private final WaitReason forPacket = new WaitReason(WaitReason.Kind.DATA, this, "a packet");
    private final WaitReason forRoom = new WaitReason(WaitReason.Kind.SPACE, this, "room in the jitter buffer");

    // The lock guards the sequencer and the flow, and comes before the gate's.
    private final Object lock = new Object();
    private Sequencer sequencer = new Sequencer(settings(), this::countDrop);
    private FlowResult flow = FlowResult.FLUSHING;
    private volatile long due;
    private volatile boolean unpacked;
    // Used on upstream's thread.
    private Structure format = Structure.of(RtpCaps.NAME);
    private boolean warned;

    public JitterBuffer() {
        setTransparent();
        declareReadOnly(
                Property.of(
                        "stats",
                        Structure.class,
                        Structure.of(STATISTICS),
                        "Counts of packets, and the jitter",
                        Structure::parse),
                this::statistics);
    }

    private Supplier<Integer> millis(String name, int defaultValue, String description) {
        return declare(Property.ofInt(name, defaultValue, description).withRange(0, Integer.MAX_VALUE));
    }

    private Sequencer.Settings settings() {
        return new Sequencer.Settings(
                latency.get() * ClockTime.MILLISECOND,
                mode.get() == Mode.SLAVE,
                doLost.get(),
                maxDropout.get() * ClockTime.MILLISECOND,
                maxMisorder.get() * ClockTime.MILLISECOND);
    }

    private Structure statistics() {
        synchronized (lock) {
            return sequencer.statistics();
        }
    }

    /** It waits on the clock, which stands still until the pipeline plays. */
    @Override
    public boolean isLive() {
        return true;
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        synchronized (lock) {
            sequencer.configure(settings());
            lock.notifyAll();
        }
        if (property.name().equals("latency")) {
            post(new LatencyMessage(this));
        }
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        boolean taken = false;
        try {
            RtpHeader header = unpacked ? null : RtpHeader.parse(buffer);
            if (header == null && !unpacked) {
                reject();
                return FlowResult.OK;
            }
            int rate = header == null ? 0 : RtpCaps.clockRate(format, header.payloadType());
            synchronized (lock) {
                if (!awaitRoom()) {
                    return flow;
                }
                long now = runningTime();
                taken = true;
                if (header == null) {
                    sequencer.enqueue(buffer);
                } else {
                    sequencer.add(new Sequencer.Packet(buffer, header, rate, arrivalOf(buffer, now), now));
                    if (dropOnLatency.get()) {
                        sequencer.dropOverdue();
                    }
                }
                changed();
                return FlowResult.OK;
            }
        } finally {
            if (!taken) {
                buffer.close();
            }
        }
    }

    private void reject() {
        countDrop();
        if (!warned) {
            warned = true;
            warn("data from " + sink.describeOrigin()
                    + " is dropped: it is not RTP; check what the sender sends to this port");
        }
    }

    private long arrivalOf(Buffer buffer, long now) {
        long stamp = buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
        Segment segment = sink.segment().orElse(null);
        return stamp == ClockTime.NONE || segment == null || segment.format() != Format.TIME
                ? now
                : Math.max(0, segment.toSignedRunningTime(stamp));
    }

    /** False if the output has stopped. */
    private boolean awaitRoom() {
        while (flow == FlowResult.OK && sequencer.bytes() >= maxBytes.get()) {
            if (!sequencer.hasOutput()) {
                sequencer.skipGap();
                changed();
            }
            Wait.on(lock, forRoom);
        }
        return flow == FlowResult.OK;
    }

    /** Wakes the output thread, wherever it waits. */
    private void changed() {
        long wanted = sequencer.hasOutput() ? 0 : Math.max(0, sequencer.deadline());
        if (wanted != due) {
            due = wanted;
            gate.reconsider();
        }
        lock.notifyAll();
    }

    private FlowResult step() {
        FlowResult result = FlowResult.FLUSHING;
        try {
            result = switch (take()) {
                case Buffer packet -> src.push(shift(packet, tsOffset.get()));
                case Event event -> {
                    src.push(event);
                    yield FlowResult.OK;
                }
                default -> throw new IllegalStateException("neither a packet nor an event");
            };
        } finally {
            if (result != FlowResult.OK) {
                stopFlow(result);
            }
        }
        // After downstream has ended, the thread stays to pass on the end of the stream.
        return result == FlowResult.EOS ? FlowResult.OK : result;
    }

    private static Buffer shift(Buffer buffer, long offset) {
        if (offset == 0) {
            return buffer;
        }
        LongUnaryOperator shifted = time -> time == ClockTime.NONE ? time : Math.max(0, time + offset);
        Buffer own = buffer.makeWritable();
        return own.setPts(shifted.applyAsLong(own.pts())).setDts(shifted.applyAsLong(own.dts()));
    }

    private Object take() {
        while (true) {
            synchronized (lock) {
                if (flow == FlowResult.FLUSHING) {
                    throw new FlushingException(this + " is flushing");
                }
                long deadline = sequencer.deadline();
                if (!sequencer.hasOutput() && deadline != ClockTime.NONE && deadline <= runningTime()) {
                    sequencer.skipGap();
                }
                Object item = sequencer.poll();
                changed();
                if (item != null) {
                    return item;
                } else if (deadline == ClockTime.NONE) {
                    Wait.on(lock, forPacket);
                    continue;
                }
            }
            gate.await(() -> due);
        }
    }

    private void stopFlow(FlowResult result) {
        synchronized (lock) {
            flow = flow == FlowResult.FLUSHING ? flow : result;
            lock.notifyAll();
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (!pad.equals(sink)) {
            return super.onEvent(pad, event);
        } else if (event instanceof FlushStartEvent) {
            onUnblock();
            return src.push(event);
        } else if (event instanceof FlushStopEvent) {
            onUnblock();
            task.stop();
            boolean taken = src.push(event);
            resume();
            if (sink.isFlushing()) {
                // Shutting down has overtaken this flush.
                onUnblock();
            }
            task.start();
            return taken;
        } else if (!event.isSerialized()) {
            return super.onEvent(pad, event);
        }
        if (event instanceof CapsEvent change) {
            format = RtpCaps.content(change.caps());
            unpacked = !format.name().equals(RtpCaps.NAME);
        }
        synchronized (lock) {
            if (event instanceof CapsEvent || event instanceof EosEvent) {
                sequencer.releaseAll();
            } else if (!awaitRoom()) {
                return false;
            }
            // The output's times are running times.
            sequencer.enqueue(
                    event instanceof SegmentEvent && !unpacked
                            ? new SegmentEvent(Segment.of(Format.TIME), event.stamp())
                            : event);
            changed();
            return true;
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof LatencyQuery q && !unpacked) {
            long upstream = sink.peerQuery(q).map(Latency::min).orElse(0L);
            return q.answer(new Latency(true, upstream + latency.get() * ClockTime.MILLISECOND, ClockTime.NONE));
        }
        // Packets may still wait here, so a serialised query would overtake them.
        return query instanceof AllocationQuery ? Optional.empty() : super.onQuery(pad, query);
    }

    private void resume() {
        gate.setFlushing(false);
        synchronized (lock) {
            sequencer.clear();
            flow = FlowResult.OK;
        }
    }

    @Override
    protected void onStart() {
        synchronized (lock) {
            sequencer = new Sequencer(settings(), this::countDrop);
        }
        format = Structure.of(RtpCaps.NAME);
        unpacked = false;
        warned = false;
        resume();
    }

    @Override
    protected void onStarted() {
        task.start();
    }

    @Override
    protected void onPlay() {
        gate.open();
    }

    @Override
    protected void onPause() {
        gate.close();
    }

    @Override
    protected void onUnblock() {
        stopFlow(FlowResult.FLUSHING);
        gate.setFlushing(true);
    }

    @Override
    protected void onStop() {
        synchronized (lock) {
            sequencer.clear();
        }
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        // Beyond the limit: the packet that crosses it, one on probation, and one that is being pushed.
        plan.uses(1, maxBytes.get() + 3L * RtpHeader.LARGEST_PACKET, "packets waiting for their turn");
    }
}
