package dev.millrace.elements.internal.app;

import dev.millrace.memory.Sample;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Hands an appsink's samples to one subscriber, on a thread of its own, as fast as they are requested. */
public final class SampleSubscription implements Flow.Subscription {
    private final SampleQueue queue;
    private final AtomicBoolean taken;
    private final AtomicLong demand = new AtomicLong();
    private final AtomicBoolean over = new AtomicBoolean();
    private volatile @Nullable IllegalArgumentException misuse;

    private SampleSubscription(SampleQueue queue, AtomicBoolean taken) {
        this.queue = queue;
        this.taken = taken;
    }

    /** {@code taken} is set for as long as the subscription lasts; a subscriber that finds it set is refused. */
    public static void start(
            String name, SampleQueue queue, AtomicBoolean taken, Flow.Subscriber<? super Sample> subscriber) {
        SampleSubscription subscription = new SampleSubscription(queue, taken);
        if (taken.compareAndSet(false, true)) {
            Thread.ofPlatform().daemon().name(name + " subscriber").start(() -> subscription.deliver(subscriber));
        } else {
            subscription.over.set(true);
            subscriber.onSubscribe(subscription);
            subscriber.onError(
                    new IllegalStateException(name + " already has a subscriber; use a tee and an appsink for each"));
        }
    }

    @Override
    public void request(long count) {
        if (count <= 0) {
            misuse = new IllegalArgumentException("a request must be positive (Reactive Streams rule 3.9): " + count);
        } else {
            demand.accumulateAndGet(count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
        }
        queue.wake();
    }

    @Override
    public void cancel() {
        end();
    }

    /** False if it had ended already. */
    private boolean end() {
        boolean first = !over.getAndSet(true);
        if (first) {
            taken.set(false);
            queue.wake();
        }
        return first;
    }

    private void deliver(Flow.Subscriber<? super Sample> subscriber) {
        try {
            subscriber.onSubscribe(this);
            while (deliverNext(subscriber)) {
                demand.decrementAndGet();
            }
        } finally {
            end();
        }
    }

    private boolean deliverNext(Flow.Subscriber<? super Sample> subscriber) {
        Sample sample = null;
        Throwable failure;
        try {
            sample = queue.takeOnDemand(() -> demand.get() > 0, () -> over.get() || misuse != null);
            failure = misuse;
        } catch (RuntimeException e) {
            failure = e;
        }
        if (sample != null) {
            try (Sample borrowed = sample) {
                subscriber.onNext(borrowed);
            }
        } else if (end()) {
            if (failure == null) {
                subscriber.onComplete();
            } else {
                subscriber.onError(failure);
            }
        }
        return sample != null;
    }
}
