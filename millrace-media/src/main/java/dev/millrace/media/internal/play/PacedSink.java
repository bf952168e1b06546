package dev.millrace.media.internal.play;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.caps.CapsFeatures;
import dev.millrace.caps.Structure;
import dev.millrace.graph.FlowResult;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Meta;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.time.ClockTime;
import java.util.function.Supplier;

/**
 * Discards raw video or audio at the pace of playback, as a screen or a sound device would take it.
 *
 * <pre>videotestsrc num-buffers=60 ! fakevideosink</pre>
 */
final class PacedSink extends Sink {
    private static final Property<Integer> NUM_BUFFERS = Property.ofInt(
                    "num-buffers", -1, "Buffers to take before asking for the end; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE);

    private final Supplier<Integer> limit = declare(NUM_BUFFERS);
    private long taken;

    PacedSink(boolean video) {
        super(Caps.of(Structure.of(video ? "video/x-raw" : "audio/x-raw").withFeatures(CapsFeatures.ANY)));
        if (video) {
            declare(QOS.withDefault(true));
            declare(MAX_LATENESS.withDefault(5 * ClockTime.MILLISECOND));
        }
    }

    @Override
    protected void start() {
        taken = 0;
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        return ++taken >= limit.get() && limit.get() >= 0 ? FlowResult.EOS : FlowResult.OK;
    }

    @Override
    protected Allocation proposeAllocation(AllocationQuery query) {
        return Allocation.NONE.withMeta(Meta.class);
    }
}
