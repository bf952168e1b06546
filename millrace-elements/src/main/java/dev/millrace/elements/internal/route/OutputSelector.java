package dev.millrace.elements.internal.route;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.node.State;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends its input to one of its outputs: {@code videotestsrc ! output-selector name=s  s. ! fakesink  s. ! fakesink
 * async=false}. All outputs get the caps, the segment and the end of the stream.
 */
public final class OutputSelector extends Element {
    private final Supplier<String> activeName = declare(ActivePad.PROPERTY);
    private final Supplier<Boolean> resendLatest = declare(
            Property.ofBoolean("resend-latest", false, "After a switch, send the last buffer to the new output too"));
    private final Supplier<Negotiation> negotiation =
            declare(Property.ofEnum("pad-negotiation-mode", Negotiation.ALL, "The outputs that the caps must suit"));
    private final SinkPad sink = addSinkPad(Caps.ANY);

    // Used on the streaming thread.
    private @Nullable SrcPad current;
    private @Nullable Buffer latest;

    private enum Negotiation {
        NONE,
        ALL,
        ACTIVE
    }

    public OutputSelector() {
        declareTemplate(PadTemplate.src("src_%u", Caps.ANY).withPresence(PadTemplate.Presence.REQUEST));
        setTransparent();
    }

    private @Nullable SrcPad active() {
        return ActivePad.among(srcPads(), activeName.get());
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        // In a launch line the property is set before the pads exist.
        if (state() != State.NULL) {
            ActivePad.check(srcPads(), activeName.get());
            sink.push(new ReconfigureEvent());
        }
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        if (ActivePad.isNamed(pad, activeName.get())) {
            set(ActivePad.PROPERTY, "");
        }
    }

    @Override
    protected void onStart() {
        ActivePad.check(srcPads(), activeName.get());
    }

    @Override
    protected void onStop() {
        current = null;
        keep(null);
    }

    private void keep(@Nullable Buffer buffer) {
        if (latest != null) {
            latest.close();
        }
        latest = buffer;
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        SrcPad output = active();
        if (output == null) {
            buffer.close();
            return FlowResult.NOT_LINKED;
        }
        if (!output.equals(current) && latest != null) {
            output.push(latest.retain());
        }
        current = output;
        keep(resendLatest.get() ? buffer.retain() : null);
        FlowResult result = output.push(buffer);
        // An output that was switched away from and taken apart meanwhile must not stop the stream.
        return result == FlowResult.ERROR || output.equals(active()) ? result : FlowResult.OK;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof FlushStopEvent || event instanceof CapsEvent || event instanceof SegmentEvent) {
            if (pad.equals(sink)) {
                keep(null);
            }
        } else if (pad.equals(sink) && event.isSerialized() && event.stickyKey().isEmpty()) {
            return active() instanceof SrcPad output && output.push(event);
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof CapsQuery q && pad.equals(sink) && negotiation.get() != Negotiation.ALL) {
            return q.answer(
                    negotiation.get() == Negotiation.ACTIVE && active() instanceof SrcPad output
                            ? output.peerCaps(q.filter())
                            : q.filter());
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (resendLatest.get()) {
            plan.holds(sink, 1, "resend-latest");
        }
    }
}
