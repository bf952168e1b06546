package dev.millrace.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one element has declared for the memory plan. */
final class MemoryDeclaration implements MemoryPlanner {
    private final Planner planner;
    final Map<SrcPad, Output> outputs = new HashMap<>();
    final List<Item> items = new ArrayList<>();
    final Set<SinkPad> shared = new HashSet<>();

    @Nullable
    String unboundedProperty;

    /** The buffers that an element makes; {@code writable} if nobody else has them when they leave. */
    record Output(long size, boolean estimate, boolean writable) {}

    /** Some buffers: of {@code size} bytes or, with an input, of the size of those that come in by it. */
    record Item(
            @Nullable SinkPad input,
            boolean queued,
            long fewest,
            long most,
            long size,
            boolean estimate,
            String reason) {}

    MemoryDeclaration(Planner planner) {
        this.planner = planner;
    }

    private void output(SrcPad pad, int buffers, Output output, String reason) {
        outputs.merge(
                pad,
                output,
                (a, b) -> new Output(Math.max(a.size, b.size), a.estimate || b.estimate, a.writable && b.writable));
        items.add(new Item(null, false, buffers, buffers, output.size, output.estimate, reason));
    }

    @Override
    public void produces(SrcPad pad, int buffers, long size, String reason) {
        output(pad, buffers, new Output(size, false, false), reason);
    }

    @Override
    public void producesAbout(SrcPad pad, int buffers, long size, String reason) {
        output(pad, buffers, new Output(size, true, false), reason);
    }

    @Override
    public void pools(SrcPad pad, int buffers, long size) {
        output(pad, buffers, new Output(size, false, true), "output pool");
    }

    @Override
    public void holds(SinkPad pad, int buffers, String reason) {
        items.add(new Item(pad, false, buffers, buffers, 0, false, reason));
    }

    @Override
    public void queues(SinkPad pad, int fewest, long most, String reason) {
        items.add(new Item(pad, true, Math.min(fewest, most), most, 0, false, reason));
    }

    @Override
    public void shares(SinkPad pad) {
        shared.add(pad);
    }

    @Override
    public void uses(int buffers, long size, String reason) {
        items.add(new Item(null, false, buffers, buffers, size, false, reason));
    }

    @Override
    public void estimates(long bytes, String reason) {
        items.add(new Item(null, false, 1, 1, bytes, true, reason));
    }

    @Override
    public void unbounded(String property) {
        unboundedProperty = property;
    }

    @Override
    public long bufferSize(SinkPad pad) {
        return planner.origins(pad).stream().mapToLong(Output::size).max().orElse(0);
    }

    @Override
    public boolean isShared(SinkPad pad) {
        return planner.origins(pad).stream().anyMatch(origin -> !origin.writable);
    }

    boolean keeps(SinkPad pad) {
        return items.stream().anyMatch(item -> pad.equals(item.input) && !item.queued);
    }
}
