package dev.millrace.elements.internal.debug;

import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Passes data on, with faults or reports on request: {@code fakesrc ! identity drop-probability=0.1 ! fakesink}. */
public final class Identity extends Pacer {
    private final Supplier<Integer> sleepTime = number("sleep-time", 0, "Microseconds to wait with each buffer");
    private final Supplier<Integer> errorAfter = number("error-after", -1, "Fail at this buffer, counted from 1");
    private final Supplier<Integer> eosAfter = number("eos-after", -1, "End the stream at this buffer, counted from 1");
    private final Supplier<Double> dropChance =
            declare(Property.ofDouble("drop-probability", 0, "The chance that a buffer is dropped")
                    .withRange(0.0, 1.0));
    private final Supplier<FlagMask> dropFlags = declare(Property.of(
            "drop-buffer-flags", FlagMask.class, FlagMask.NONE, "Drop buffers with all these flags", FlagMask::parse));
    private final Supplier<Integer> dataRate = number("datarate", 0, "Bytes a second, for new timestamps; 0 for none");
    private final Supplier<Boolean> singleSegment =
            flag("single-segment", "Send one segment only, and turn timestamps into running time");
    private final Continuity continuity =
            new Continuity(this, declare(Continuity.CHECK_TIMES), declare(Continuity.CHECK_OFFSETS));
    private final Supplier<Boolean> dropAllocation = flag("drop-allocation", "Keep allocation queries from going on");
    private final Narrator narrator = new Narrator(declare(Narrator.SILENT), declare(Narrator.DUMP), this::announce);
    private final Object sleeper = new Object();
    private final WaitReason forSleep = new WaitReason(WaitReason.Kind.CLOCK, this, "its sleep-time");
    private volatile boolean plain = true;

    // Used on the streaming thread.
    private long count;
    private long bytes;

    private boolean dropped;

    public Identity() {
        super(false);
        declare(Narrator.SIGNAL_HANDOFFS.withDefault(true));
        declareReadOnly(Narrator.LAST_MESSAGE, narrator::lastMessage);
    }

    private Supplier<Integer> number(String name, int off, String description) {
        return declare(Property.ofInt(name, off, description).withRange(off, Integer.MAX_VALUE));
    }

    private Supplier<Boolean> flag(String name, String description) {
        return declare(Property.ofBoolean(name, false, description));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        plain = properties().stream()
                .filter(each -> !isReadOnly(each) && !each.name().equals(Narrator.SIGNAL_HANDOFFS.name()))
                .allMatch(each -> get(each.name()).equals(each.defaultValue()));
    }

    @Override
    protected void onStart() {
        super.onStart();
        count = 0;
        forgetStream();
    }

    private void forgetStream() {
        bytes = 0;
        continuity.reset();
        dropped = false;
    }

    @Override
    protected void onUnblock() {
        super.onUnblock();
        synchronized (sleeper) {
            sleeper.notifyAll();
        }
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return plain ? src.push(buffer) : examine(buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) throws Exception {
        return plain ? src.push(list) : super.onBufferList(pad, list);
    }

    private FlowResult examine(Buffer input) {
        Buffer buffer = input;
        try {
            continuity.check(buffer);
            if (++count == errorAfter.get()) {
                throw new PipelineException("it failed at buffer " + count + ", as error-after asks");
            } else if (eosAfter.get() > 0 && count >= eosAfter.get()) {
                buffer.close();
                return FlowResult.EOS;
            } else if (dropFlags.get().matches(buffer)
                    || ThreadLocalRandom.current().nextDouble() < dropChance.get()) {
                drop(buffer);
                buffer.close();
                return FlowResult.OK;
            }
            if (dropped || dataRate.get() > 0) {
                buffer = buffer.makeWritable();
                stamp(buffer);
            }
            if (!isDryRun()) {
                narrator.tell("chain", sink, buffer);
            }
            pace(buffer);
            sleep();
            if (singleSegment.get()) {
                buffer = buffer.makeWritable();
                buffer.setPts(outputTime(buffer.pts())).setDts(outputTime(buffer.dts()));
            }
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
        return src.push(buffer);
    }

    private void drop(Buffer buffer) {
        countDrop();
        dropped = true;
        if (outputTime(buffer.pts()) != ClockTime.NONE) {
            src.push(new GapEvent(outputTime(buffer.pts()), buffer.duration()));
        }
    }

    private void stamp(Buffer buffer) {
        if (dropped) {
            buffer.set(BufferFlag.DISCONT, true);
            dropped = false;
        }
        int rate = dataRate.get();
        if (rate > 0) {
            long start = ClockTime.scale(bytes, ClockTime.SECOND, rate);
            bytes += buffer.size();
            buffer.setPts(start).setDts(start).setDuration(ClockTime.scale(bytes, ClockTime.SECOND, rate) - start);
        }
    }

    @Override
    @Nullable
    Segment timeSegment() {
        Segment given = super.timeSegment();
        return given == null && dataRate.get() > 0 ? Segment.of(Format.TIME) : given;
    }

    private long outputTime(long timestamp) {
        return singleSegment.get() && timestamp != ClockTime.NONE && timeSegment() instanceof Segment segment
                ? segment.toRunningTime(timestamp)
                : timestamp;
    }

    private void sleep() {
        if (sleepTime.get() > 0) {
            synchronized (sleeper) {
                Duration time = Duration.ofNanos(sleepTime.get() * ClockTime.MICROSECOND);
                if (Wait.until(sleeper, forSleep, time, sink::isFlushing)) {
                    throw new FlushingException(this + " is flushing");
                }
            }
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad.equals(sink)) {
            narrator.tell(pad, event);
        }
        if (event instanceof FlushStopEvent && pad.equals(sink)) {
            forgetStream();
        } else if (event instanceof SegmentEvent change && singleSegment.get()) {
            Format format = dataRate.get() > 0 ? Format.TIME : change.segment().format();
            return src.segment().isPresent() || src.push(new SegmentEvent(Segment.of(format), change.stamp()));
        } else if (event instanceof SegmentEvent change
                && dataRate.get() > 0
                && change.segment().format() != Format.TIME) {
            return src.push(new SegmentEvent(Segment.of(Format.TIME), change.stamp()));
        } else if (event instanceof GapEvent gap && singleSegment.get()) {
            long start = outputTime(gap.timestamp());
            return start == ClockTime.NONE || src.push(new GapEvent(start, gap.duration(), gap.stamp()));
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof AllocationQuery q && dropAllocation.get()
                ? q.answer(Allocation.NONE)
                : super.onQuery(pad, query);
    }
}
