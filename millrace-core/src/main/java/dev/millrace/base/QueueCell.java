package dev.millrace.base;

import org.jspecify.annotations.Nullable;

/** A queued item, with the totals of all that was put up to and including it, so that a level is a difference. */
final class QueueCell {
    @Nullable
    Object item;

    volatile @Nullable QueueCell next;
    long buffers;
    long bytes;
    long time;
    long events;
    long borrowed;

    QueueCell(@Nullable Object item) {
        this.item = item;
    }

    void copyTotals(QueueCell other) {
        buffers = other.buffers;
        bytes = other.bytes;
        time = other.time;
    }
}
