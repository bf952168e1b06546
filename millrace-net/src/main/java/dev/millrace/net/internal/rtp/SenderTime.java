package dev.millrace.net.internal.rtp;

import dev.millrace.time.ClockTime;

/**
 * Turns one sender's RTP timestamps into running time. The packets that took least time on the way show how the
 * sender's clock drifts against ours, and the output follows that gently. Not thread-safe.
 */
final class SenderTime {
    private static final long WINDOW = 2 * ClockTime.SECOND;
    private static final long JUMP = 3 * ClockTime.SECOND;
    // The correction changes by at most one part in this many of the time that passes.
    private static final int SLEW = 200;

    private final int rate;
    private final boolean followsDrift;
    private final long origin;
    private int lastTimestamp;
    private long lastTicks;
    private long lastArrival;
    private long windowStart;
    private long leastDelay;
    private long leastDelayBefore;
    private long drift;
    private long newestOutput;
    private long jitter;

    /** The first packet, with this timestamp and arrival, is to play at {@code origin}. */
    SenderTime(int rate, boolean followsDrift, int timestamp, long arrival, long origin) {
        this.rate = rate;
        this.followsDrift = followsDrift;
        this.origin = origin;
        lastTimestamp = timestamp;
        lastArrival = arrival;
        windowStart = arrival;
    }

    /** Nanoseconds from the last packet's timestamp to this one. */
    long distanceTo(int timestamp) {
        return RtpCaps.toNanos(timestamp - lastTimestamp, rate);
    }

    /** Whether the timestamp has leapt in a way that the time between the arrivals does not explain. */
    boolean jumps(int timestamp, long arrival) {
        long distance = distanceTo(timestamp);
        return distance < -JUMP || (followsDrift && distance - (arrival - lastArrival) > JUMP);
    }

    /** Notes a packet, and gives its timestamp in nanoseconds since the first, free of wraps. */
    long observe(int timestamp, long arrival) {
        jitter += (Math.abs(arrival - lastArrival - distanceTo(timestamp)) - jitter) / 16;
        lastTicks += (long) (timestamp - lastTimestamp);
        lastTimestamp = timestamp;
        lastArrival = arrival;
        long sent = RtpCaps.toNanos(lastTicks, rate);
        long delay = arrival - origin - sent;
        if (arrival - windowStart >= WINDOW) {
            windowStart = arrival;
            leastDelayBefore = leastDelay;
            leastDelay = delay;
        }
        leastDelay = Math.min(leastDelay, delay);
        return sent;
    }

    /** When a packet would play as things stand. */
    long estimate(long sent) {
        return Math.max(0, origin + sent + drift);
    }

    /** When a packet plays. Call it in the order of output. */
    long play(long sent) {
        if (followsDrift && sent > newestOutput) {
            long error = Math.min(leastDelay, leastDelayBefore) - drift;
            long step = (sent - newestOutput) / SLEW;
            // A sender that has paused without counting the pause would otherwise stay late for minutes.
            drift += error > ClockTime.SECOND ? error : Math.clamp(error, -step, step);
            newestOutput = sent;
        }
        return estimate(sent);
    }

    /** The variation in transit time (RFC 3550, section 6.4.1), in nanoseconds. */
    long jitter() {
        return jitter;
    }
}
