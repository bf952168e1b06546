package dev.millrace.net.internal.tcp;

import dev.millrace.node.Property;

/**
 * How far a client may fall behind. A negative limit is none.
 *
 * @param unit what the soft and hard limits count
 * @param soft beyond this, {@code recovery} applies
 * @param hard beyond this, the client is disconnected
 * @param maxBytes as {@code hard}, in bytes
 * @param recovery what to skip at the soft limit
 * @param timeout nanoseconds for which the client may take nothing; 0 for no limit
 */
record Backlog(Unit unit, long soft, long hard, long maxBytes, Recovery recovery, long timeout) {
    // Each buffer costs heap too, however small it is.
    static final int MOST_BUFFERS = 200_000;

    enum Unit implements Property.Choice {
        BYTES(2),
        TIME(3),
        BUFFERS(4);

        private final int number;

        Unit(int number) {
            this.number = number;
        }

        @Override
        public int number() {
            return number;
        }
    }

    enum Recovery {
        NONE,
        LATEST,
        SOFT_LIMIT,
        KEYFRAME
    }

    /** Skips what the policy says, and tells whether the client may stay. */
    boolean enforce(Client client) {
        if (recovery != Recovery.NONE && soft >= 0 && client.backlog(unit) > soft) {
            client.skipWhile(() -> recovery != Recovery.SOFT_LIMIT || client.backlog(unit) > soft);
            client.needsKeyFrame = recovery == Recovery.KEYFRAME;
        }
        return (hard < 0 || client.backlog(unit) <= hard)
                && client.backlog(Unit.BYTES) <= maxBytes
                && client.backlog(Unit.BUFFERS) <= MOST_BUFFERS
                && (timeout == 0 || client.stuckFor() <= timeout);
    }
}
