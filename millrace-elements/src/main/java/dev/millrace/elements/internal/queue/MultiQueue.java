package dev.millrace.elements.internal.queue;

import dev.millrace.base.Level;
import dev.millrace.caps.Caps;
import dev.millrace.elements.internal.util.Levels;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.node.Property;
import dev.millrace.query.Buffering;
import dev.millrace.query.DrainQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Queues for streams that come from one thread, such as a demuxer's: {@code … qtdemux name=d  multiqueue name=q
 * d.video_0 ! q.sink_0  d.audio_0 ! q.sink_1  q.src_0 ! …  q.src_1 ! …}. A full lane grows, up to {@code
 * max-overfill-bytes}, while another linked lane is empty, so that a badly interleaved file does not stall. A lane that
 * is empty only because it is quick does not count, or memory would grow with the length of the stream. A lane whose
 * output is not linked drops its data and never blocks.
 */
public final class MultiQueue extends QueueElement {
    private static final int MOST_OVERFILL_BUFFERS = 100_000;

    /** No decoder, encoder or muxer needs one stream to be further ahead of another than both of these. */
    private static final int LEAD_BUFFERS = 128;

    private static final long LEAD_TIME = 2 * ClockTime.SECOND;
    private static final long UNKNOWN = Long.MIN_VALUE;

    private final Supplier<Long> mostOverfill = amount(
            "max-overfill-bytes", 64 << 20, "Bytes to which a full lane may grow while another is empty; 0 for never");
    private final Supplier<Boolean> useBuffering =
            declare(Property.ofBoolean("use-buffering", false, "Post buffering messages, by the fullest lane"));
    private final Watermarks watermarks = declareWatermarks();
    private final PadTemplate outputs;
    private final List<Lane> lanes = new CopyOnWriteArrayList<>();

    /** Guarded by {@link #lanes}. */
    private boolean running;

    private final class Lane {
        final SinkPad sink;
        final SrcPad src;
        final QueueLane flow;

        /** The running time and the duration of the newest input. */
        volatile long newest = UNKNOWN;

        volatile long step;

        Lane(SinkPad sink, SrcPad src) {
            this.sink = sink;
            this.src = src;
            this.flow = new QueueLane(MultiQueue.this, sink, src, MultiQueue.this::newTask);
            flow.queue().setLimit(limit());
            flow.queue().setMayOverfill(this::mayOverfill);
            flow.setLevelListener(this::levelChanged);
        }

        boolean isWanted() {
            return src.isLinked() && flow.lastResult() != FlowResult.NOT_LINKED;
        }

        boolean isStarved() {
            return isWanted()
                    && flow.lastResult() != FlowResult.EOS
                    && !sink.hasEnded()
                    && flow.queue().level().buffers() == 0;
        }

        void note(Buffer buffer) {
            long time = buffer.dts() != ClockTime.NONE ? buffer.dts() : buffer.pts();
            Segment segment = sink.segment().orElse(null);
            boolean timed =
                    time != ClockTime.NONE && segment != null && segment.format() == Format.TIME && segment.rate() > 0;
            step = buffer.duration();
            newest = timed && segment != null ? segment.toSignedRunningTime(time) : UNKNOWN;
        }

        /** A lane that has had data well past a time is empty only because it is quick, and holds nothing up. */
        boolean isFedPast(long time) {
            return newest != UNKNOWN
                    && step > 0
                    && newest - time >= LEAD_TIME
                    && (newest - time) / step >= LEAD_BUFFERS;
        }

        boolean anyOther(Predicate<Lane> test) {
            for (Lane other : lanes) {
                if (!other.equals(this) && test.test(other)) {
                    return true;
                }
            }
            return false;
        }

        private boolean mayOverfill() {
            Level level = flow.queue().level();
            return level.bytes() < mostOverfill.get()
                    && level.buffers() < MOST_OVERFILL_BUFFERS
                    && anyOther(other ->
                            other.isStarved() && (newest == UNKNOWN || !other.isFedPast(newest - level.time())));
        }

        private void levelChanged() {
            if (lanes.size() > 1 && flow.queue().level().buffers() == 0) {
                wakeLanes();
            } else if (lanes.size() > 1 && anyOther(Lane::isStarved)) {
                flow.queue().wake();
            }
            if (useBuffering.get()) {
                watermarks.update(MultiQueue.this::buffering);
            }
        }
    }

    private final class Input extends SinkPad {
        Input(String name, PadTemplate template) {
            super(name, template);
            Levels.declare(this::declareReadOnly, this::level);
        }

        private Level level() {
            return find(this) instanceof Lane lane ? lane.flow.queue().level() : Level.NONE;
        }
    }

    public MultiQueue() {
        super(5, 10 << 20, 2 * ClockTime.SECOND);
        declareTemplate(PadTemplate.sink("sink_%u", Caps.ANY).withPresence(PadTemplate.Presence.REQUEST));
        outputs = declareTemplate(PadTemplate.src("src_%u", Caps.ANY).withPresence(PadTemplate.Presence.SOMETIMES));
    }

    @Override
    protected Pad createPad(PadTemplate template, String name) {
        if (findPad(name).isPresent()) {
            throw new IllegalArgumentException(this + " already has the pad " + name);
        }
        Lane lane = new Lane(new Input(name, template), new SrcPad(name.replace("sink", "src"), outputs));
        synchronized (lanes) {
            lanes.add(lane);
            if (running) {
                lane.flow.open();
            }
        }
        addPad(lane.src);
        lane.flow.start();
        return lane.sink;
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        if (pad instanceof SinkPad && find(pad) instanceof Lane lane) {
            lane.flow.unblock();
            // A serialised query gets in only when upstream's thread has left the pad.
            pad.query(new DrainQuery());
            removePad(lane.src);
            lanes.remove(lane);
            lane.flow.dispose();
        }
    }

    private @Nullable Lane find(Pad pad) {
        for (Lane lane : lanes) {
            if (lane.sink.equals(pad) || lane.src.equals(pad)) {
                return lane;
            }
        }
        return null;
    }

    @Override
    QueueLane lane(Pad pad) {
        if (find(pad) instanceof Lane lane) {
            return lane.flow;
        }
        throw new FlushingException(pad + " was released");
    }

    @Override
    List<QueueLane> lanes() {
        return lanes.stream().map(lane -> lane.flow).toList();
    }

    @Override
    protected List<? extends Pad> linkedPads(Pad pad) {
        return find(pad) instanceof Lane lane ? List.of(pad instanceof SinkPad ? lane.src : lane.sink) : List.of();
    }

    private void wakeLanes() {
        for (Lane lane : lanes) {
            lane.flow.queue().wake();
        }
    }

    private Buffering buffering() {
        double fill = lanes.stream().allMatch(lane -> lane.sink.hasEnded()) ? 1 : 0;
        for (Lane lane : lanes) {
            fill = Math.max(fill, Watermarks.fill(lane.flow.queue().level(), limit()));
        }
        return new Buffering(watermarks.percentAt(fill), Buffering.Mode.STREAM, -1, -1, List.of());
    }

    @Override
    protected void onStart() throws Exception {
        watermarks.reset();
        synchronized (lanes) {
            running = true;
            super.onStart();
        }
    }

    @Override
    protected void onUnblock() {
        synchronized (lanes) {
            running = false;
            super.onUnblock();
        }
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        if (find(pad) instanceof Lane lane) {
            lane.note(buffer);
            return lane.flow.put(buffer);
        }
        return refuse(buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        if (find(pad) instanceof Lane lane) {
            lane.newest = UNKNOWN;
            return lane.flow.put(list);
        }
        return refuse(list);
    }

    private static FlowResult refuse(RefCounted data) {
        data.close();
        return FlowResult.FLUSHING;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof EosEvent && find(pad) instanceof Lane lane) {
            lane.flow.setMayBeUnlinked(lane.anyOther(Lane::isWanted));
        }
        if (event instanceof FlushStopEvent && find(pad) instanceof Lane lane) {
            lane.newest = UNKNOWN;
        }
        boolean taken = super.onEvent(pad, event);
        if (event instanceof ReconfigureEvent) {
            wakeLanes();
        }
        return taken;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        for (Lane lane : lanes) {
            long size = plan.bufferSize(lane.sink);
            long grown = size == 0 ? 0 : Math.min(MOST_OVERFILL_BUFFERS, Math.ceilDiv(mostOverfill.get(), size));
            Level limit = limit();
            long usual = Math.min(
                    limit.buffers() > 0 ? limit.buffers() : Long.MAX_VALUE,
                    limit.bytes() > 0 && size > 0 ? Math.ceilDiv(limit.bytes(), size) : Long.MAX_VALUE);
            boolean timeBound = usual == Long.MAX_VALUE && limit.time() > 0;
            if (lanes.size() > 1 && grown > 0 && (grown > usual || timeBound)) {
                plan.queues(lane.sink, 2, grown + 1, "queue limit max-overfill-bytes");
            } else {
                lane.flow.queue().plan(plan, lane.sink);
            }
        }
    }
}
