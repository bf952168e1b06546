package dev.millrace.video.internal.fx.timing;

import dev.millrace.node.Property;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What a videorate has done with its frames, as read-only properties. One thread counts, and any may read. */
final class FrameCounts {
    static final Property<Boolean> SILENT =
            Property.ofBoolean("silent", true, "Do not tell property listeners of each drop and repeat");
    private static final Property<Long> DROP = Property.ofLong("drop", 0, "Frames that were left out");
    private static final Property<Long> DUPLICATE = Property.ofLong("duplicate", 0, "Frames that were repeats");

    private final AtomicLong in = new AtomicLong();
    private final AtomicLong out = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong repeated = new AtomicLong();
    private final Supplier<Boolean> silent;
    private final Consumer<Property<?>> announce;

    FrameCounts(
            Supplier<Boolean> silent,
            BiConsumer<Property<Long>, Supplier<Long>> declareReadOnly,
            Consumer<Property<?>> announce) {
        this.silent = silent;
        this.announce = announce;
        declareReadOnly.accept(Property.ofLong("in", 0, "Frames that have come in"), in::get);
        declareReadOnly.accept(Property.ofLong("out", 0, "Frames that have gone out"), out::get);
        declareReadOnly.accept(DROP, dropped::get);
        declareReadOnly.accept(DUPLICATE, repeated::get);
    }

    void reset() {
        List.of(in, out, dropped, repeated).forEach(counter -> counter.set(0));
    }

    void countIn() {
        in.incrementAndGet();
    }

    /** Gives the frame's number, from 0. */
    long countOut() {
        return out.getAndIncrement();
    }

    void countDrop() {
        count(dropped, DROP);
    }

    void countRepeat() {
        count(repeated, DUPLICATE);
    }

    private void count(AtomicLong counter, Property<Long> property) {
        counter.incrementAndGet();
        if (!silent.get()) {
            announce.accept(property);
        }
    }
}
