package dev.millrace.elements.internal.debug;

import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import java.util.function.Supplier;

/** Passes each buffer on at its time, so that a file behaves like a camera: {@code … ! clocksync ! fakesink}. */
public final class ClockSync extends Pacer {
    private final Supplier<Boolean> syncToFirst = declare(
            Property.ofBoolean("sync-to-first", false, "Set ts-offset so that the first buffer goes on at once"));

    public ClockSync() {
        super(true);
    }

    @Override
    boolean startsAtFirstBuffer() {
        return syncToFirst.get();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        try {
            pace(buffer);
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
        return src.push(buffer);
    }
}
