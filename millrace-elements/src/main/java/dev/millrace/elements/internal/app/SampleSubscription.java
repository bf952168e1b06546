package dev.millrace.elements.internal.app;

import dev.millrace.memory.Sample;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Hands an appsink's samples to one subscriber, on a thread of its own, as fast as they are requested. */
public final class SampleSubscription implements Flow.Subscription {
    private final SampleQueue queue;
    private final AtomicBoolean taken;
    private final AtomicLong demand = new AtomicLong();

    /** Null once the subscription is over. */
    private final AtomicReference<Flow.@Nullable Subscriber<? super Sample>> subscriber = new AtomicReference<>();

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
            subscription.subscriber.set(subscriber);
            Thread.ofPlatform().daemon().name(name + " subscriber").start(subscription::deliver);
        } else {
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

    /** Gives the subscriber, unless it had ended already. */
    private Flow.@Nullable Subscriber<? super Sample> end() {
        Flow.Subscriber<? super Sample> last = subscriber.getAndSet(null);
        if (last != null) {
            taken.set(false);
            queue.wake();
        }
        return last;
    }

    private void deliver() {
        try {
            Objects.requireNonNull(subscriber.get()).onSubscribe(this);
            while (deliverNext()) {
                demand.decrementAndGet();
            }
        } finally {
            end();
        }
    }

    private boolean deliverNext() {
        Sample sample = null;
        Throwable failure;
        try {
            sample = queue.takeOnDemand(() -> demand.get() > 0, () -> subscriber.get() == null || misuse != null);
            failure = misuse;
        } catch (RuntimeException e) {
            failure = e;
        }
        Flow.Subscriber<? super Sample> target = sample == null ? end() : subscriber.get();
        try (Sample borrowed = sample) {
            if (target == null) {
                return false;
            } else if (borrowed != null) {
                target.onNext(borrowed);
            } else if (failure == null) {
                target.onComplete();
            } else {
                target.onError(failure);
            }
            return borrowed != null;
        }
    }
}
