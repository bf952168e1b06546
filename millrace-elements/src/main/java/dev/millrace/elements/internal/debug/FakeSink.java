package dev.millrace.elements.internal.debug;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Meta;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import java.util.function.Supplier;

/** Discards data: {@code videotestsrc ! fakesink}. */
public final class FakeSink extends Sink {
    private final Supplier<Integer> limit =
            declare(Property.ofInt("num-buffers", -1, "Buffers to take before ending the stream; -1 for no limit")
                    .withRange(-1, Integer.MAX_VALUE));
    private final Supplier<StateError> stateError =
            declare(Property.ofEnum("state-error", StateError.NONE, "The change of state at which to fail"));
    private final Narrator narrator = new Narrator(declare(Narrator.SILENT), declare(Narrator.DUMP), this::announce);
    private volatile boolean plain = true;
    private long taken;

    private enum StateError {
        NONE,
        NULL_TO_READY,
        READY_TO_PAUSED,
        PAUSED_TO_PLAYING,
        PLAYING_TO_PAUSED,
        PAUSED_TO_READY,
        READY_TO_NULL
    }

    public FakeSink() {
        super(Caps.ANY);
        declare(SYNC.withDefault(false));
        declare(Narrator.SIGNAL_HANDOFFS);
        declareReadOnly(Narrator.LAST_MESSAGE, narrator::lastMessage);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        plain = limit.get() < 0 && narrator.isQuiet();
    }

    private void pass(StateError change) {
        if (stateError.get() == change) {
            throw new PipelineException("it failed to change state, as state-error asks");
        }
    }

    @Override
    protected void onOpen() {
        pass(StateError.NULL_TO_READY);
    }

    @Override
    protected void start() {
        pass(StateError.READY_TO_PAUSED);
        taken = 0;
    }

    @Override
    protected void onPlay() throws Exception {
        pass(StateError.PAUSED_TO_PLAYING);
        super.onPlay();
    }

    @Override
    protected void onPause() throws Exception {
        super.onPause();
        pass(StateError.PLAYING_TO_PAUSED);
    }

    @Override
    protected void stop() {
        pass(StateError.PAUSED_TO_READY);
    }

    @Override
    protected void onClose() {
        pass(StateError.READY_TO_NULL);
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        return plain ? FlowResult.OK : count(buffer);
    }

    private FlowResult count(Buffer buffer) {
        int most = limit.get();
        if (most >= 0 && taken >= most) {
            return FlowResult.EOS;
        }
        narrator.tell("chain", sinkPad(), buffer);
        return ++taken == most ? FlowResult.EOS : FlowResult.OK;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        narrator.tell(pad, event);
        return super.onEvent(pad, event);
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        // A dump should show the bytes in their plain layout.
        return get(Narrator.DUMP) ? Allocation.NONE : Allocation.NONE.withMeta(Meta.class);
    }
}
