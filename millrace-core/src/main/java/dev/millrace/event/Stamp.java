package dev.millrace.event;

import java.util.concurrent.atomic.AtomicLong;

/**
 * What every event carries. Immutable.
 *
 * @param sequenceNumber shared by all events that one action causes, such as a seek with its flushes and segment
 * @param runningTimeOffset the sum of the offsets of the pads that the event has crossed
 */
public record Stamp(long sequenceNumber, long runningTimeOffset) {
    private static final AtomicLong NUMBERS = new AtomicLong();

    /** A stamp with a sequence number that no other has. */
    public static Stamp next() {
        return new Stamp(NUMBERS.incrementAndGet(), 0);
    }

    /** Whether both stem from the same action. */
    public boolean isSameAction(Stamp other) {
        return sequenceNumber == other.sequenceNumber;
    }
}
