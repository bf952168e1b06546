package dev.millrace.net.internal.http;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * One request and its response, which the streaming thread reads while the client's threads deliver it, one batch
 * ahead. The lock of its {@link Patience} guards it.
 */
final class Exchange implements HttpResponse.BodySubscriber<Boolean>, AutoCloseable {
    private final Patience patience;
    private final Deque<ByteBuffer> arrived = new ArrayDeque<>();
    private final CompletableFuture<Boolean> body = new CompletableFuture<>();
    private @Nullable Future<?> call;
    private HttpResponse.@Nullable ResponseInfo head;
    private Flow.@Nullable Subscription subscription;
    private @Nullable Throwable failure;
    private boolean requested;
    private boolean closed;

    private Exchange(Patience patience) {
        this.patience = patience;
    }

    /** Sends a request and waits for the head of the response. */
    static Exchange open(HttpClient client, HttpRequest request, Patience patience) throws IOException {
        Exchange exchange = new Exchange(patience);
        try {
            exchange.send(client, request);
            return exchange;
        } catch (IOException | RuntimeException e) {
            exchange.close();
            throw e;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The failure is taken up in onError.
    private void send(HttpClient client, HttpRequest request) throws IOException {
        CompletableFuture<HttpResponse<Boolean>> sent = client.sendAsync(request, info -> {
            patience.change(() -> head = info);
            return this;
        });
        call = sent;
        sent.whenComplete((_, problem) -> {
            if (problem != null) {
                onError(
                        problem instanceof CompletionException && problem.getCause() instanceof Throwable cause
                                ? cause
                                : problem);
            }
        });
        synchronized (patience) {
            patience.await(() -> head != null || failure != null);
            if (head == null) {
                throwFailure();
            }
        }
    }

    int status() {
        return Objects.requireNonNull(head).statusCode();
    }

    List<String> headers(String name) {
        return Objects.requireNonNull(head).headers().allValues(name);
    }

    /** The first header of a name, or "". */
    String header(String name) {
        return headers(name).stream().findFirst().orElse("");
    }

    /** At least one byte of the body and at most {@code most}, or null at its end. */
    @Nullable
    ByteBuffer read(int most) throws IOException {
        while (true) {
            Flow.Subscription more;
            synchronized (patience) {
                patience.await(() ->
                        !arrived.isEmpty() || failure != null || body.isDone() || (subscription != null && !requested));
                if (arrived.peek() instanceof ByteBuffer first) {
                    ByteBuffer part = first.slice(first.position(), Math.min(most, first.remaining()));
                    if (!first.position(first.position() + part.remaining()).hasRemaining()) {
                        arrived.remove();
                    }
                    return part;
                }
                throwFailure();
                if (body.isDone()) {
                    return null;
                }
                requested = true;
                more = Objects.requireNonNull(subscription);
            }
            more.request(1);
        }
    }

    private void throwFailure() throws IOException {
        if (failure != null) {
            throw failure instanceof IOException known ? known : new IOException(failure.getMessage(), failure);
        }
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        boolean unwanted;
        synchronized (patience) {
            patience.change(() -> subscription = given);
            unwanted = closed;
        }
        if (unwanted) {
            given.cancel();
        }
    }

    @Override
    public void onNext(List<ByteBuffer> batch) {
        patience.change(() -> {
            batch.stream().filter(ByteBuffer::hasRemaining).forEach(arrived::add);
            requested = false;
        });
    }

    @Override
    public void onError(Throwable problem) {
        patience.change(() -> failure = problem);
        body.complete(false);
    }

    @Override
    public void onComplete() {
        body.complete(true);
        patience.wake();
    }

    @Override
    public CompletionStage<Boolean> getBody() {
        return body;
    }

    @Override
    public void close() {
        Flow.Subscription open;
        synchronized (patience) {
            closed = true;
            open = subscription;
        }
        if (!body.isDone()) {
            if (open != null) {
                open.cancel();
            }
            if (call != null) {
                call.cancel(true);
            }
        }
    }
}
