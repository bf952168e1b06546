package dev.millrace.graph;

import dev.millrace.internal.waits.WaitRecord;
import dev.millrace.memory.Account;
import dev.millrace.node.Node;
import dev.millrace.wait.Scope;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Counts one element's data and its own processing time, leaving out waits and the elements that it calls. */
final class Meter {
    private static final Scope NOTHING = () -> {};
    private static final String LEVEL = "current-level-buffers";

    final LongAdder buffersIn = new LongAdder();
    final LongAdder bytesIn = new LongAdder();
    final LongAdder buffersOut = new LongAdder();
    final LongAdder bytesOut = new LongAdder();
    final LongAdder nanos = new LongAdder();
    final LongAdder fillSum = new LongAdder();
    final LongAdder fillSamples = new LongAdder();
    final AtomicLong peakFill = new AtomicLong();
    final Element element;
    final Account account;

    Meter(Element element) {
        this.element = element;
        this.account = element.account();
    }

    /** Queues are known by the property in which they, or their pads, show their level. */
    void sampleFill(SinkPad pad) {
        Node queue = element.hasProperty(LEVEL) ? element : pad;
        if (queue.hasProperty(LEVEL) && queue.get(LEVEL) instanceof Number level) {
            fillSum.add(level.longValue());
            fillSamples.increment();
            peakFill.accumulateAndGet(level.longValue(), Math::max);
        }
    }

    void countIn(int buffers, long bytes) {
        buffersIn.add(buffers);
        bytesIn.add(bytes);
    }

    void countOut(int buffers, long bytes) {
        buffersOut.add(buffers);
        bytesOut.add(bytes);
    }

    /** Counts input, and times the calling thread until the scope is closed. */
    static Scope measure(@Nullable Meter meter, int buffers, long bytes) {
        if (meter == null) {
            return NOTHING;
        }
        meter.countIn(buffers, bytes);
        WaitRecord record = WaitRecord.current();
        long accountedBefore = record.accountedNanos();
        long began = System.nanoTime();
        return () -> {
            long own = System.nanoTime() - began - (record.accountedNanos() - accountedBefore);
            meter.nanos.add(own);
            record.account(own);
        };
    }
}
