package dev.millrace.elements.internal.app;

import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** An appsrc's subscription: asks for one item at a time while the feed has room. Thread-safe. */
public final class Demand {
    private final Feed feed;
    private final AtomicReference<Flow.@Nullable Subscription> subscription = new AtomicReference<>();
    private final AtomicBoolean asked = new AtomicBoolean();
    private final AtomicInteger updates = new AtomicInteger();

    public Demand(Feed feed) {
        this.feed = feed;
    }

    /** Takes a subscription, or cancels it if there is one already. */
    void subscribe(Flow.Subscription offered) {
        if (subscription.compareAndSet(null, Objects.requireNonNull(offered))) {
            received();
        } else {
            offered.cancel();
        }
    }

    /** The item that was asked for has come. */
    void received() {
        asked.set(false);
        update();
    }

    /** The publisher has finished, so nothing more may be said to it. */
    void forget() {
        subscription.set(null);
    }

    /** Requests or cancels, as the feed requires. One thread at a time talks to the publisher, and never recursively. */
    public void update() {
        if (subscription.get() == null || updates.getAndIncrement() > 0) {
            return;
        }
        for (int seen = 1; seen > 0; seen = updates.addAndGet(-seen)) {
            Flow.Subscription current = subscription.get();
            if (current != null && feed.isClosed()) {
                forget();
                current.cancel();
            } else if (current != null && feed.hasRoom() && !asked.getAndSet(true)) {
                current.request(1);
            }
        }
    }
}
