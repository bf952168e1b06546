package dev.millrace.media.internal.cut;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives, for each of the stream times {@code from}, {@code from + every} and so on before {@code to}, the frame that
 * shows at that time, stamped with it: {@code filesrc location=in.mp4 ! decodebin ! framepick every=1000000000 !
 * fakesink}. The first frame also stands for the times before it. After a flush it starts at {@code from} again.
 */
public final class FramePick extends Element {
    private static final Caps VIDEO = Caps.of(Structure.of("video/x-raw"));

    private final Supplier<Long> from = declare(
            Property.ofLong("from", 0, "The first stream time, in nanoseconds").withRange(0L, Long.MAX_VALUE));
    private final Supplier<Long> every =
            declare(Property.ofLong("every", ClockTime.SECOND, "Nanoseconds from one time to the next")
                    .withRange(1L, Long.MAX_VALUE));
    private final Supplier<Long> to =
            declare(Property.ofLong("to", ClockTime.NONE, "The stream time, excluded, at which to end; -1 for none")
                    .withRange(-1L, Long.MAX_VALUE));
    private final SinkPad sink = addSinkPad(VIDEO);
    private final SrcPad src = addSrcPad(VIDEO);
    private volatile long firstSeen = ClockTime.NONE;
    private volatile long showingUntil;

    // Used on the streaming thread.
    private final StreamTimes times = new StreamTimes();
    private @Nullable Buffer showing;
    private long showingSince;

    private long next;

    public FramePick() {
        setTransparent();
    }

    /** The stream time of the first frame since the last flush, which tells where a seek has landed. Any thread. */
    public long firstSeen() {
        return firstSeen;
    }

    /** The stream time at which the latest frame ends, or 0 if there was none. Any thread. */
    public long seenUntil() {
        return showingUntil;
    }

    @Override
    protected void onStart() {
        showingUntil = 0;
        restart();
    }

    @Override
    protected void onStop() {
        show(null);
    }

    private void restart() {
        show(null);
        times.reset();
        next = from.get();
        firstSeen = ClockTime.NONE;
    }

    private void show(@Nullable Buffer frame) {
        if (showing != null) {
            showing.close();
        }
        showing = frame;
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        long time = Math.max(0, times.of(buffer, sink));
        firstSeen = firstSeen == ClockTime.NONE ? time : firstSeen;
        long length = buffer.duration() > 0 ? buffer.duration() : showing == null ? 1 : time - showingSince;
        FlowResult result = giveUntil(time);
        show(buffer);
        showingSince = time;
        showingUntil = time + Math.max(1, length);
        result = result == FlowResult.OK ? giveUntil(time + 1) : result;
        if (result == FlowResult.OK && isDone()) {
            src.push(new EosEvent());
            return FlowResult.EOS;
        }
        return result;
    }

    private FlowResult giveUntil(long limit) {
        FlowResult result = FlowResult.OK;
        while (result == FlowResult.OK && showing != null && next < limit && !isDone()) {
            result = src.push(showing.copy().setPts(next).setDts(ClockTime.NONE).setDuration(ClockTime.NONE));
            next += Math.min(every.get(), Long.MAX_VALUE - next);
        }
        return result;
    }

    private boolean isDone() {
        return to.get() != ClockTime.NONE && next >= to.get();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case CapsEvent _, EosEvent _ -> {
                giveUntil(showingUntil);
                show(null);
            }
            case FlushStopEvent _ -> restart();
            case SegmentEvent change -> {
                return src.push(new SegmentEvent(Segment.of(Format.TIME), change.stamp()));
            }
            case GapEvent _ -> {
                return true;
            }
            default -> {}
        }
        return super.onEvent(pad, event) || (pad instanceof SinkPad && src.hasEnded());
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.holds(sink, 1, "the frame that shows");
    }
}
