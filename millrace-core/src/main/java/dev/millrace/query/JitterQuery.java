package dev.millrace.query;

/** Asks how late the last buffer reached a sink, in nanoseconds; negative if early. A bin gives the latest. */
public record JitterQuery() implements Query<Long> {
    @Override
    public Long combine(Long first, Long second) {
        return Math.max(first, second);
    }
}
