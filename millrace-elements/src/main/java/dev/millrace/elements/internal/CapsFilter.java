package dev.millrace.elements.internal;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.node.Property;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.Query;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** Limits the formats on a link, and names the format of a stream that has none: {@code … ! video/x-raw,width=640 ! …}. */
final class CapsFilter extends Element {
    private final Supplier<Caps> caps = declare(Property.ofCaps("caps", Caps.ANY, "The formats to allow"));
    private final Supplier<ChangeMode> changeMode = declare(Property.ofEnum(
            "caps-change-mode", ChangeMode.IMMEDIATE, "With delayed, earlier caps pass until the new ones have come"));
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private volatile boolean checked;

    /** All that the filter has allowed since the stream last suited it. */
    private final AtomicReference<Caps> tolerated = new AtomicReference<>(Caps.EMPTY);

    private enum ChangeMode {
        IMMEDIATE,
        DELAYED
    }

    CapsFilter() {
        setTransparent();
    }

    @Override
    protected Optional<Caps> translateCaps(Pad from, Caps other) {
        return Optional.of(caps.get().intersectFirst(other));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        checked = false;
        tolerated.accumulateAndGet(caps.get(), Caps::merge);
        sink.push(new ReconfigureEvent());
    }

    @Override
    protected void onStart() {
        checked = false;
        tolerated.set(caps.get());
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof CapsEvent change && change.caps().canIntersect(caps.get())) {
            tolerated.set(caps.get());
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof AcceptCapsQuery q
                        && changeMode.get() == ChangeMode.DELAYED
                        && q.caps().canIntersect(tolerated.get())
                ? q.answer(!src.peerCaps(q.caps()).isEmpty())
                : super.onQuery(pad, query);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return checked || check(buffer) ? src.push(buffer) : FlowResult.ERROR;
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        return checked || check(list) ? src.push(list) : FlowResult.ERROR;
    }

    private boolean check(RefCounted data) {
        Caps filter = caps.get();
        Caps current = sink.caps().orElse(null);
        if (current == null && filter.isFixed()) {
            src.push(new CapsEvent(filter));
        } else if (current == null && !filter.isAny()) {
            data.close();
            fail(new PipelineException("the stream has no caps, and " + filter
                    + " does not name one format; give each field one value, or put a parser before it"));
            return false;
        } else if (current != null && !current.canIntersect(filter)) {
            // Upstream has been asked to renegotiate; buffers that were on their way still pass, unless it cannot.
            if (changeMode.get() == ChangeMode.IMMEDIATE
                    && sink.peerCaps(filter).isEmpty()
                    && sink.peer().isPresent()) {
                data.close();
                fail(sink.peer().get().negotiationFailure(current));
                return false;
            }
            return true;
        }
        checked = true;
        return true;
    }
}
