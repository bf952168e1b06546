package dev.millrace.net.internal;

import dev.millrace.time.ClockTime;

/** The pauses between attempts to reach a peer: each is twice the one before, up to a limit. Used on one thread. */
public final class Backoff {
    private static final long FIRST = 100 * ClockTime.MILLISECOND;
    private static final long LONGEST = 5 * ClockTime.SECOND;

    private int attempts;

    public Backoff() {}

    /** Counts a failed attempt, and gives the nanoseconds to wait before the next. */
    public long next() {
        return Math.min(LONGEST, FIRST << Math.min(attempts++, 16));
    }

    /** The attempts that have failed since the last {@link #reset()}. */
    public int attempts() {
        return attempts;
    }

    /** Call it when data has come, not on connecting: a peer that only accepts and hangs up has not recovered. */
    public void reset() {
        attempts = 0;
    }
}
