package dev.millrace.elements.internal.route;

import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.node.State;
import dev.millrace.time.ClockTime;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes on one of its inputs and drops the others: {@code input-selector name=s active-pad=sink_1 ! fakesink
 * videotestsrc ! s.  videotestsrc pattern=snow ! s.} The others keep pace with it, so that a switch leaves no gap.
 */
public final class InputSelector extends Joiner {
    /** How often an input that waits for the clock looks at it. */
    private static final long GLANCE = 10 * ClockTime.MILLISECOND;

    private final Supplier<String> activeName = declare(ActivePad.PROPERTY);
    private final Supplier<Boolean> syncStreams =
            declare(Property.ofBoolean("sync-streams", true, "Make the other inputs keep pace with the active one"));
    private final Supplier<SyncMode> syncMode =
            declare(Property.ofEnum("sync-mode", SyncMode.ACTIVE_SEGMENT, "What the other inputs keep pace with"));
    private final Supplier<Boolean> dropBackwards = declare(Property.ofBoolean(
            "drop-backwards", false, "After a switch, drop buffers that lie before the last one sent"));
    private long reached;
    private long lastStart;
    private boolean untimed;

    private enum SyncMode {
        ACTIVE_SEGMENT,
        CLOCK
    }

    public InputSelector() {
        declare(Property.ofBoolean(
                "cache-buffers",
                false,
                "No effect: with sync-streams, each input keeps the buffer that a switch needs"));
        declareReadOnly(
                Property.ofInt("n-pads", 0, "The number of inputs"),
                () -> sinkPads().size());
    }

    private @Nullable SinkPad active() {
        return ActivePad.among(sinkPads(), activeName.get());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        // In a launch line the property is set before the pads exist.
        if (state() != State.NULL && property.name().equals(ActivePad.PROPERTY.name())) {
            ActivePad.check(sinkPads(), activeName.get());
            switched();
        }
        onUnblock();
    }

    private void switched() {
        if (active() instanceof SinkPad pad) {
            pad.push(new ReconfigureEvent());
            if (pad.hasEnded()) {
                endSoon();
            }
        }
    }

    @Override
    protected void onStart() {
        ActivePad.check(sinkPads(), activeName.get());
        super.onStart();
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        if (ActivePad.isNamed(pad, activeName.get())) {
            set(ActivePad.PROPERTY, "");
        } else {
            switched();
        }
        super.onPadRemoved(pad);
    }

    @Override
    boolean isSelected(SinkPad pad) {
        return pad.equals(active());
    }

    @Override
    boolean admit(SinkPad pad, @Nullable Buffer buffer) {
        long end = buffer == null ? ClockTime.NONE : runningTime(pad, buffer, true);
        if (buffer == null || end == ClockTime.NONE) {
            return isSelected(pad);
        }
        await(pad, syncMode.get() == SyncMode.CLOCK ? GLANCE : Long.MAX_VALUE, () -> isSelected(pad) || isPast(end));
        return isSelected(pad)
                && (!dropBackwards.get() || isCurrent(pad) || runningTime(pad, buffer, false) >= lastStart);
    }

    private boolean isPast(long time) {
        return !syncStreams.get()
                || untimed
                || (active() instanceof SinkPad pad && pad.hasEnded())
                || time <= (syncMode.get() == SyncMode.CLOCK ? runningTime() : reached);
    }

    @Override
    boolean endsWith(SinkPad pad) {
        return isSelected(pad);
    }

    @Override
    void note(SinkPad pad, Buffer buffer) {
        long end = runningTime(pad, buffer, true);
        untimed = end == ClockTime.NONE;
        if (!untimed) {
            reached = end;
            lastStart = runningTime(pad, buffer, false);
            // Now, as the push may wait for a sink that needs the other inputs to move.
            lock.notifyAll();
        }
    }

    @Override
    void rewind(boolean resetTime) {
        reached = 0;
        lastStart = 0;
        untimed = false;
    }

    @Override
    List<? extends Pad> upstreamPads() {
        return active() instanceof SinkPad pad ? List.of(pad) : List.of();
    }

    /** All inputs seek, so that they stay in step. */
    @Override
    List<? extends Pad> seekingPads() {
        return sinkPads();
    }
}
