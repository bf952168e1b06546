package dev.millrace.elements.internal.route;

import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes on whatever comes from any input, in the order of arrival, and ends when all have: {@code funnel name=f !
 * fakesink  fakesrc num-buffers=2 ! f.  fakesrc num-buffers=3 ! f.}
 */
public final class Funnel extends Joiner {
    private final Supplier<Boolean> forwardSticky = declare(Property.ofBoolean(
            "forward-sticky-events", true, "Send an input's caps and segment again when its turn comes"));
    private long bytes;

    @Override
    boolean isSelected(SinkPad pad) {
        return true;
    }

    @Override
    boolean admit(SinkPad pad, @Nullable Buffer buffer) {
        return true;
    }

    @Override
    boolean endsWith(SinkPad pad) {
        return sinkPads().stream().allMatch(Pad::hasEnded);
    }

    @Override
    boolean replaysStickyEvents() {
        return forwardSticky.get();
    }

    /** Byte segments follow on from each other, or a file would be overwritten from its start at every turn. */
    @Override
    Segment outputSegment(Segment segment) {
        return segment.format() == Format.BYTES && sinkPads().size() > 1
                ? Segment.of(Format.BYTES).withStart(bytes).withPosition(bytes)
                : segment;
    }

    @Override
    void note(SinkPad pad, Buffer buffer) {
        bytes += buffer.size();
    }

    @Override
    void rewind(boolean resetTime) {
        bytes = 0;
    }

    @Override
    protected void onPadRemoved(Pad pad) {
        super.onPadRemoved(pad);
        if (!sinkPads().isEmpty() && sinkPads().stream().allMatch(Pad::hasEnded)) {
            endSoon();
        }
    }
}
