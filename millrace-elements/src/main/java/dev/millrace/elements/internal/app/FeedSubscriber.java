package dev.millrace.elements.internal.app;

import dev.millrace.graph.PipelineException;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.Consumer;

/**
 * Leads a publisher's items, its failure and its end into an appsrc's feed.
 *
 * @param <T> the type of the items
 */
public final class FeedSubscriber<T> implements Flow.Subscriber<T> {
    private final Feed feed;
    private final Demand demand;
    private final Consumer<T> push;

    /** {@code push} puts one item into the feed. */
    public FeedSubscriber(Feed feed, Demand demand, Consumer<T> push) {
        this.feed = feed;
        this.demand = demand;
        this.push = push;
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        demand.subscribe(subscription);
    }

    @Override
    public void onNext(T item) {
        Objects.requireNonNull(item);
        try {
            push.accept(item);
        } catch (RuntimeException e) {
            feed.end(PipelineException.failedTo("take an item from the publisher", e));
        }
        demand.received();
    }

    @Override
    public void onError(Throwable failure) {
        Objects.requireNonNull(failure);
        demand.forget();
        feed.end(PipelineException.failedTo("get data from the publisher", failure));
    }

    @Override
    public void onComplete() {
        demand.forget();
        feed.end(null);
    }
}
