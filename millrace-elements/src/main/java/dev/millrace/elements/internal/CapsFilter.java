package dev.millrace.elements.internal;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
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
import java.util.Optional;
import java.util.function.Supplier;

/** Limits the formats on a link, and names the format of a stream that has none: {@code … ! video/x-raw,width=640 ! …}. */
final class CapsFilter extends Element {
    private final Supplier<Caps> caps = declare(Property.ofCaps("caps", Caps.ANY, "The formats to allow"));
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private volatile boolean checked;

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
        sink.push(new ReconfigureEvent());
    }

    @Override
    protected void onStart() {
        checked = false;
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
            if (sink.peerCaps(filter).isEmpty() && sink.peer().isPresent()) {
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
