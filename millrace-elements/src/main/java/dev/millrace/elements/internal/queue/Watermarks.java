package dev.millrace.elements.internal.queue;

import dev.millrace.base.Level;
import dev.millrace.graph.Element;
import dev.millrace.message.BufferingMessage;
import dev.millrace.query.Buffering;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * Decides when a store is buffering: from the moment it falls below the low mark until it reaches the high one. Posts
 * each change. Thread-safe.
 */
final class Watermarks {
    private final Element owner;
    private final Supplier<Double> low;
    private final Supplier<Double> high;
    private volatile int percent = -1;
    private final AtomicInteger updates = new AtomicInteger();

    Watermarks(Element owner, Supplier<Double> low, Supplier<Double> high) {
        this.owner = owner;
        this.low = low;
        this.high = high;
    }

    /** How full a queue is, from 0 to 1, by whichever limit is nearest. */
    static double fill(Level level, Level limit) {
        return Math.min(
                1,
                Math.max(
                        share(level.buffers(), limit.buffers()),
                        Math.max(share(level.bytes(), limit.bytes()), share(level.time(), limit.time()))));
    }

    private static double share(long amount, long limit) {
        return limit > 0 ? (double) amount / limit : 0;
    }

    void reset() {
        percent = -1;
    }

    /** What a store that is this full reports now. */
    int percentAt(double fill) {
        return fill >= high.get() || (percent == 100 && fill >= low.get()) ? 100 : (int) (100 * fill / high.get());
    }

    /** Posts the state if its percentage has changed. One thread posts at a time, with no lock, so the order holds. */
    void update(Supplier<Buffering> state) {
        if (updates.getAndIncrement() > 0) {
            return;
        }
        for (int seen = 1; seen > 0; seen = updates.addAndGet(-seen)) {
            Buffering now = state.get();
            if (now.percent() != percent) {
                percent = now.percent();
                owner.post(new BufferingMessage(owner, now));
            }
        }
    }
}
