package dev.millrace.elements.internal.route;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.memory.RefCounted;
import dev.millrace.node.Property;
import java.util.List;
import java.util.function.Supplier;

/**
 * Gives the same buffers to several branches, without copying them. Start each branch with a queue, so that one does not
 * hold up the others: {@code videotestsrc ! tee name=t  t. ! queue ! fakesink  t. ! queue ! fakesink}.
 */
public final class Tee extends Element {
    private final Supplier<Boolean> allowNotLinked =
            declare(Property.ofBoolean("allow-not-linked", false, "Go on while no branch is linked"));

    public Tee() {
        addSinkPad(Caps.ANY);
        declareTemplate(PadTemplate.src("src_%u", Caps.ANY).withPresence(PadTemplate.Presence.REQUEST));
        declare(Property.ofBoolean("silent", true, "No effect: a tee reports nothing"));
        declareReadOnly(
                Property.ofInt("num-src-pads", 0, "The number of branches"),
                () -> srcPads().size());
        setTransparent();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return share(buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        return share(list);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.shares(sinkPads().getFirst());
    }

    private FlowResult share(RefCounted data) {
        List<SrcPad> branches = srcPads();
        FlowResult all = FlowResult.NOT_LINKED;
        if (branches.isEmpty()) {
            data.close();
        }
        for (int i = 0; i < branches.size(); i++) {
            SrcPad branch = branches.get(i);
            // The last branch gets this element's own reference, so that it may be able to write in place.
            if (i < branches.size() - 1) {
                data.retain();
            }
            FlowResult result = data instanceof Buffer buffer ? branch.push(buffer) : branch.push((BufferList) data);
            // A branch that is being taken away must not stop the others.
            boolean gone = result == FlowResult.FLUSHING
                    && !sinkPads().getFirst().isFlushing()
                    && (!branch.isLinked() || !srcPads().contains(branch));
            all = gone ? all : all.combine(result);
        }
        return all == FlowResult.NOT_LINKED && allowNotLinked.get() ? FlowResult.OK : all;
    }
}
