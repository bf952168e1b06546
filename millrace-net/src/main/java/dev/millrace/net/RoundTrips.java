package dev.millrace.net;

import dev.millrace.time.ClockTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest readings of a remote clock, and which of them deserve trust. Used on one thread. */
final class RoundTrips {
    private static final int MOST = 32;
    private static final int FEWEST = 4;
    private static final long SLACK = 100 * ClockTime.MICROSECOND;
    private static final long STEP = 20 * ClockTime.MILLISECOND;

    /**
     * One question and its answer.
     *
     * @param local our time half-way through
     * @param remote the answer, which is off by at most half the length
     * @param length how long it took
     */
    record Trip(long local, long remote, long length) {}

    private final Deque<Trip> trips = new ArrayDeque<>();

    void add(Trip trip) {
        if (!trips.isEmpty() && hasStepped(trips.getLast(), trip)) {
            trips.clear();
        } else if (trips.size() == MOST) {
            trips.removeFirst();
        }
        trips.add(trip);
    }

    /** Whether the remote clock has moved by more than the trips' lengths and any likely drift explain. */
    private static boolean hasStepped(Trip before, Trip now) {
        long elapsed = now.local - before.local;
        return Math.abs(now.remote - before.remote - elapsed) > STEP + before.length + now.length + elapsed / 50;
    }

    /** The quick trips, oldest first; none until there are enough for a line. */
    List<Trip> trusted() {
        long[] lengths = trips.stream().mapToLong(Trip::length).sorted().toArray();
        if (lengths.length < FEWEST) {
            return List.of();
        }
        // On a network that is always uneven, the quicker half has to do.
        long limit =
                Math.max(2 * lengths[0] + SLACK, lengths.length >= 2 * FEWEST ? lengths[lengths.length / 2 - 1] : 0);
        List<Trip> quick = trips.stream().filter(trip -> trip.length <= limit).toList();
        return quick.size() < FEWEST ? List.of() : quick;
    }

    /** Nanoseconds until the next reading: short at first, as a line through a short span soon strays. */
    long pause() {
        long span = trips.isEmpty() ? 0 : trips.getLast().local - trips.getFirst().local;
        return Math.clamp(span / 8, 50 * ClockTime.MILLISECOND, ClockTime.SECOND);
    }
}
