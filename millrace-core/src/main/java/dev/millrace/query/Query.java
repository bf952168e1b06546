package dev.millrace.query;

import dev.millrace.event.Direction;
import java.util.Optional;

/**
 * A question whose answer has the type {@code R}. Implementations are immutable; add your own by implementing this.
 * Elements pass on the queries that they do not know. One that knows the answer returns {@link #answer}:
 *
 * {@snippet :
 * protected Optional<?> onQuery(Pad pad, Query<?> query) {
 *     return query instanceof DurationQuery q ? q.answer(length) : super.onQuery(pad, query);
 * }
 * }
 *
 * @param <R> the type of the answer
 */
public interface Query<R> {
    /** Which way it may travel; either by default. */
    default Direction direction() {
        return Direction.BOTH;
    }

    /** Whether it keeps its place among the buffers, and so waits for those before it. */
    default boolean isSerialized() {
        return false;
    }

    /** Makes one answer of two, as a bin does with its sinks' and an element with its pads'. */
    default R combine(R first, R second) {
        return first;
    }

    /** Wraps an answer, so that the compiler checks its type. */
    default Optional<R> answer(R value) {
        return Optional.of(value);
    }
}
