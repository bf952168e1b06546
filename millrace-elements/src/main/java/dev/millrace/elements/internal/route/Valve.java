package dev.millrace.elements.internal.route;

import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.GapEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.node.Property;
import dev.millrace.query.Query;
import dev.millrace.time.ClockTime;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * Drops the stream while {@code drop} is set: {@code videotestsrc ! valve drop=true ! fakesink async=false}. When the
 * application asks the pipeline to finish, the end passes even a closed valve, so that a recording behind it is complete.
 */
public final class Valve extends Element {
    private final Supplier<Boolean> drop = declare(Property.ofBoolean("drop", false, "Whether the valve is closed"));
    private final Supplier<DropMode> mode =
            declare(Property.ofEnum("drop-mode", DropMode.DROP_ALL, "What still passes while it is closed"));
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private final StreamTask ender = newTask(this::pushHeldEnd);
    private final AtomicBoolean endHeld = new AtomicBoolean();
    private volatile boolean finishing;
    private volatile boolean behind;
    private boolean dropped;

    private enum DropMode {
        DROP_ALL,
        FORWARD_STICKY_EVENTS,
        TRANSFORM_TO_GAP
    }

    public Valve() {
        setTransparent();
    }

    @Override
    protected void onStart() {
        finishing = false;
        behind = false;
        dropped = false;
        endHeld.set(false);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (!drop.get()) {
            sink.push(new ReconfigureEvent());
        }
        releaseEndIfDue();
    }

    @Override
    protected void onFinishRequested() {
        finishing = true;
        releaseEndIfDue();
    }

    private boolean passesSticky() {
        return !drop.get() || mode.get() != DropMode.DROP_ALL;
    }

    private void releaseEndIfDue() {
        if ((finishing || passesSticky()) && endHeld.getAndSet(false)) {
            ender.start();
        }
    }

    private FlowResult pushHeldEnd() {
        if (sink.hasEnded()) {
            catchUp();
        }
        return FlowResult.EOS;
    }

    /** Sends the sticky events that were dropped. */
    private void catchUp() {
        behind = false;
        List<Event> sent = src.stickyEvents();
        sink.stickyEvents().stream().filter(event -> !sent.contains(event)).forEach(src::push);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        if (behind && passesSticky()) {
            catchUp();
        }
        if (drop.get()) {
            long start = buffer.pts();
            long duration = buffer.duration();
            buffer.close();
            countDrop();
            dropped = true;
            if (mode.get() == DropMode.TRANSFORM_TO_GAP && start != ClockTime.NONE) {
                src.push(new GapEvent(start, duration));
            }
            return FlowResult.OK;
        }
        Buffer marked = dropped ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : buffer;
        dropped = false;
        FlowResult result = src.push(marked);
        // Downstream may be taken apart as soon as the valve is closed.
        return drop.get() && result != FlowResult.ERROR && !sink.isFlushing() ? FlowResult.OK : result;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad.equals(src) || !event.isSerialized()) {
            return super.onEvent(pad, event);
        } else if (event instanceof FlushStopEvent) {
            endHeld.set(false);
            ender.stop();
            return src.push(event);
        }
        boolean sticky = event.stickyKey().isPresent();
        boolean gap = event instanceof GapEvent && mode.get() == DropMode.TRANSFORM_TO_GAP;
        if (sticky ? !passesSticky() : drop.get() && !gap) {
            behind |= sticky;
            if (event instanceof EosEvent) {
                endHeld.set(true);
                releaseEndIfDue();
            }
            return true;
        }
        if (behind) {
            catchUp();
            if (src.stickyEvents().contains(event)) {
                return true;
            }
        }
        return src.push(event) || drop.get();
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query.isSerialized()) {
            if (!passesSticky()) {
                return Optional.empty();
            } else if (behind) {
                catchUp();
            }
        }
        return super.onQuery(pad, query);
    }
}
