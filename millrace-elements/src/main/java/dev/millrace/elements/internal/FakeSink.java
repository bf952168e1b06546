package dev.millrace.elements.internal;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Meta;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.util.function.Supplier;

/** Discards data: {@code videotestsrc ! fakesink}. */
final class FakeSink extends Sink {
    private final Supplier<Integer> limit =
            declare(Property.ofInt("num-buffers", -1, "Buffers to take before ending the stream; -1 for no limit")
                    .range(-1, Integer.MAX_VALUE));
    private long taken;

    FakeSink() {
        super(Caps.ANY);
        declare(SYNC.withDefault(false));
    }

    @Override
    protected void start() {
        taken = 0;
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        return limit.get() >= 0 && ++taken >= limit.get() ? FlowResult.EOS : FlowResult.OK;
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE.withMeta(Meta.class);
    }
}
