package dev.millrace.video.internal.fx.timing;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.SegmentDoneEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Meta;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes a constant frame rate by dropping and repeating frames: each output time gets the input frame nearest to it.
 * Inside, times count from the segment's beginning in the direction of play, so reverse needs no rules of its own.
 *
 * <p>{@code videotestsrc num-buffers=60 ! videorate ! video/x-raw,framerate=10/1 ! fakesink}
 */
public final class VideoRate extends Transform {
    private static final Caps FRAMES =
            Caps.parse("video/x-raw(ANY); video/x-bayer(ANY); image/jpeg(ANY); image/png(ANY)");
    private static final Property<Boolean> DROP_ONLY =
            Property.ofBoolean("drop-only", false, "Never repeat or delay a frame, and keep timestamps");
    private static final Property<Integer> MAX_RATE = Property.ofInt(
                    "max-rate", Integer.MAX_VALUE, "The most frames a second to put out")
            .withRange(1, Integer.MAX_VALUE);

    private final Supplier<Boolean> dropOnly = declare(DROP_ONLY);
    private final Supplier<Integer> maxRate = declare(MAX_RATE);
    private final Supplier<Boolean> skipToFirst = declare(Property.ofBoolean(
            "skip-to-first", false, "Begin at the first frame's time rather than at the segment's start"));
    private final Supplier<Double> speed =
            declare(Property.ofDouble("rate", 1, "Speed of play; 2 halves the stream's length")
                    .withRange(1e-6, 1e6));
    private final Supplier<Double> newPreference =
            declare(Property.ofDouble("new-pref", 1, "1 takes the nearest frame; 0 never takes a frame before its time")
                    .withRange(0.0, 1.0));
    private final Supplier<Long> averagePeriod = declare(nanos(
            "average-period",
            0,
            "If above 0, only drop, and allow bursts that keep to the rate over this many nanoseconds"));
    private final Supplier<Long> longestFill = declare(
            nanos("max-duplication-time", 0, "Leave gaps longer than this many nanoseconds unfilled; 0 fills all"));
    private final Supplier<Long> longestClosing = declare(nanos(
            "max-closing-segment-duplication-duration",
            ClockTime.SECOND,
            "The most nanoseconds to repeat the last frame for, up to the segment's stop"));

    private final FrameCounts counts =
            new FrameCounts(declare(FrameCounts.SILENT), this::declareReadOnly, this::announce);
    private volatile long inputPeriod = ClockTime.NONE;
    private volatile Fraction outputRate = Fraction.ZERO;
    private volatile TimeWarp warp = TimeWarp.of(1);

    // Used on the streaming thread.
    private @Nullable FrameGrid grid;
    private long slot;
    private long expectedPts = ClockTime.NONE;
    private boolean discont;
    private @Nullable Buffer held;
    private long heldStart;
    private long heldEnd;
    private boolean heldWasShown;

    public VideoRate() {
        super(FRAMES, FRAMES);
    }

    private static Property<Long> nanos(String name, long defaultValue, String description) {
        return Property.ofLong(name, defaultValue, description).withRange(0L, Long.MAX_VALUE);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(MAX_RATE) || property.equals(DROP_ONLY)) {
            renegotiate();
        }
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps caps) {
        return Optional.of(
                from instanceof SrcPad
                        ? RateChoice.inputsFor(caps)
                        : RateChoice.outputsFor(caps, maxRate.get(), dropOnly.get()));
    }

    @Override
    protected Caps fixate(Caps input, Caps possible) {
        return RateChoice.nearest(input, possible);
    }

    @Override
    protected long configure(Caps input, Caps output) {
        inputPeriod = FrameGrid.period(FrameGrid.rateOf(input));
        outputRate = FrameGrid.rateOf(output);
        if (grid != null && !grid.rate().equals(gridRate())) {
            startGrid(grid.start(slot));
        }
        return 0;
    }

    /** With a variable output rate, the grid only serves as a limit. */
    private Fraction gridRate() {
        return outputRate.numerator() > 0 ? outputRate : new Fraction(maxRate.get(), 1);
    }

    private FrameGrid startGrid(long origin) {
        slot = 0;
        grid = new FrameGrid(gridRate(), origin);
        return grid;
    }

    private boolean onlyDrops() {
        return dropOnly.get() || averagePeriod.get() > 0 || outputRate.numerator() == 0;
    }

    @Override
    protected long latency() {
        return onlyDrops() ? 0 : inputPeriod != ClockTime.NONE ? inputPeriod : FrameGrid.period(gridRate());
    }

    /** A frame is held until the next has come, so a bounded pool from downstream could run dry. */
    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        Allocation answer = Allocation.NONE;
        for (Class<? extends Meta> meta :
                srcPad().peerQuery(query).orElse(Allocation.NONE).metas()) {
            answer = answer.withMeta(meta);
        }
        return answer;
    }

    @Override
    protected @Nullable Buffer transform(Buffer input) {
        counts.countIn();
        if (segment().format() != Format.TIME) {
            throw new PipelineException("its input is not timed; put a decoder or rawvideoparse before it");
        }
        long pts = input.pts() != ClockTime.NONE ? input.pts() : expectedPts;
        long duration = input.duration() != ClockTime.NONE ? input.duration() : inputPeriod;
        if (pts == ClockTime.NONE) {
            throw new PipelineException(
                    "its input has neither timestamps nor a frame rate; set do-timestamp=true on the source, or framerate in its caps");
        }
        expectedPts = duration == ClockTime.NONE ? ClockTime.NONE : pts + duration;
        if (speed.get() != warp.speed()) {
            warp = warp.changeAt(pts, speed.get());
        }
        long length = warp.length(Math.max(0, duration));
        long shownAt = warp.toOutput(pts);
        long start = isReversed()
                ? segment().stop() - shownAt - length
                : shownAt - segment().start();
        if (onlyDrops()) {
            drain();
            thinOut(input, start, shownAt, duration == ClockTime.NONE ? duration : length);
        } else if (held != null && start < heldStart) {
            countDropped();
        } else {
            fillUpTo(start);
            held = input.retain();
            heldStart = start;
            heldEnd = start + length;
            heldWasShown = false;
        }
        return null;
    }

    private boolean isReversed() {
        return segment().rate() < 0 && segment().stop() != ClockTime.NONE;
    }

    private void thinOut(Buffer input, long start, long pts, long duration) {
        FrameGrid times = grid != null ? grid : startGrid(start);
        boolean unlimited = outputRate.numerator() == 0 && maxRate.get() == Integer.MAX_VALUE;
        // Containers round timestamps to milliseconds.
        if (!unlimited && start + Math.min(ClockTime.MILLISECOND, times.duration(slot) / 4) < times.start(slot)) {
            countDropped();
            return;
        }
        Buffer output = input.copy()
                .setPts(pts)
                .setDts(ClockTime.NONE)
                .setDuration(outputRate.numerator() == 0 ? duration : times.duration(slot));
        slot = Math.max(slot + 1, times.frameAt(start - averagePeriod.get()));
        send(output);
    }

    /** Gives the held frame every output time that is nearer to it than to the frame at {@code next}. */
    private void fillUpTo(long next) {
        FrameGrid times = grid != null
                ? grid
                : startGrid(skipToFirst.get() ? Math.max(0, next) : segment().offset());
        if (held == null) {
            return;
        }
        if (longestFill.get() > 0 && next - heldStart > longestFill.get()) {
            drain();
            startGrid(Math.max(next, times.start(slot)));
            discont = true;
            return;
        }
        double preference = newPreference.get();
        showHeldWhile(time -> time < next && (time - heldStart) * preference <= next - time);
    }

    /** The last use hands the frame itself on, so that downstream may write to it. */
    private void showHeldWhile(LongPredicate isItsTurn) {
        if (!(held instanceof Buffer frame) || !(grid instanceof FrameGrid times)) {
            return;
        }
        held = null;
        long length = segment().stop() == ClockTime.NONE
                ? Long.MAX_VALUE
                : segment().stop() - segment().start();
        LongPredicate due = time -> time < length && isItsTurn.test(time);
        boolean more = due.test(times.start(slot));
        if (!more) {
            frame.close();
            countDropped();
        }
        while (more) {
            long from = times.start(slot);
            long to = times.start(++slot);
            more = due.test(to);
            long pts = isReversed()
                    ? Math.max(0, segment().stop() - to)
                    : segment().start() + from;
            Buffer output = (more ? frame.copy() : frame.makeWritable())
                    .setPts(pts)
                    .setDts(ClockTime.NONE)
                    .setDuration(to - from);
            if (heldWasShown) {
                counts.countRepeat();
            }
            heldWasShown = true;
            if (send(output) != FlowResult.OK && more) {
                frame.close();
                return;
            }
        }
    }

    private FlowResult send(Buffer output) {
        long number = counts.countOut();
        output.setOffset(number).setEndOffset(number + 1).set(BufferFlag.DISCONT, discont);
        discont = false;
        return push(output);
    }

    private void countDropped() {
        countDrop();
        counts.countDrop();
    }

    @Override
    protected void drain() {
        showHeldUntil(heldEnd);
    }

    private void showHeldUntil(long end) {
        // A sliver left by rounded timestamps is not worth a frame, but a frame of unknown length gets one.
        long nextTime = grid == null || heldEnd > heldStart ? heldStart : grid.start(slot);
        long limit = Math.max(Math.max(heldStart, nextTime) + 1, end - ClockTime.MILLISECOND);
        showHeldWhile(time -> time < limit);
    }

    private void closeSegment() {
        long untilStop = segment().stop() == ClockTime.NONE
                ? 0
                : segment().stop() - segment().start() - heldEnd;
        showHeldUntil(heldEnd + Math.clamp(untilStop, 0, longestClosing.get()));
        flush();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case SegmentEvent change -> {
                TimeWarp fresh = TimeWarp.of(speed.get());
                Segment next = fresh.toOutput(change.segment());
                if (!next.equals(segment()) || grid == null) {
                    closeSegment();
                    warp = fresh;
                    expectedPts = inputPeriod == ClockTime.NONE
                            ? ClockTime.NONE
                            : change.segment().start();
                }
                return super.onEvent(pad, new SegmentEvent(next, change.stamp()));
            }
            case EosEvent _, SegmentDoneEvent _ -> closeSegment();
            case GapEvent _
            when held != null -> {
                return true;
            }
            case SeekEvent request -> {
                return super.onEvent(
                        pad, new SeekEvent(TimeWarp.of(speed.get()).toInput(request.seek()), request.stamp()));
            }
            default -> {}
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case DurationQuery q
            when q.format() == Format.TIME -> sinkPad().peerQuery(q).map(warp::toOutput);
            case PositionQuery q
            when q.format() == Format.TIME -> sinkPad().peerQuery(q).map(warp::toOutput);
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void start() {
        counts.reset();
        warp = TimeWarp.of(speed.get());
        flush();
    }

    @Override
    protected void flush() {
        if (held != null) {
            held.close();
            held = null;
        }
        grid = null;
        discont = true;
    }

    @Override
    protected void stop() {
        flush();
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.holds(sinkPad(), 1, "the previous frame");
    }
}
