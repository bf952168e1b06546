package dev.millrace.time;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The latest pairs of internal and leader time, and the least-squares line through them. Thread-safe. */
final class ObservationWindow {
    private static final long RATE_DENOMINATOR = 1L << 40;

    private final Deque<Observation> observations = new ArrayDeque<>();
    private int size = 32;
    private int threshold = 4;

    private record Observation(long internal, long leader) {}

    synchronized void configure(int size, int threshold) {
        if (threshold < 2 || size < threshold) {
            throw new IllegalArgumentException("need 2 <= threshold <= window size, not " + threshold + " and " + size);
        }
        this.size = size;
        this.threshold = threshold;
    }

    synchronized void clear() {
        observations.clear();
    }

    synchronized Optional<ClockFit> add(long internal, long leader) {
        observations.addLast(new Observation(internal, leader));
        while (observations.size() > size) {
            observations.removeFirst();
        }
        return observations.size() < threshold ? Optional.empty() : fitAround(internal, leader);
    }

    /** Works relative to the newest point, where doubles still resolve nanoseconds. */
    private Optional<ClockFit> fitAround(long internal, long leader) {
        double meanX = 0;
        double meanY = 0;
        for (Observation o : observations) {
            meanX += (double) (o.internal - internal) / observations.size();
            meanY += (double) (o.leader - leader) / observations.size();
        }
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (Observation o : observations) {
            double x = (double) (o.internal - internal) - meanX;
            double y = (double) (o.leader - leader) - meanY;
            xx += x * x;
            xy += x * y;
            yy += y * y;
        }
        long rate = Math.round(xy / xx * RATE_DENOMINATOR);
        if (rate <= 0) {
            return Optional.empty();
        }
        long external = leader + Math.round(meanY - xy / xx * meanX);
        return Optional.of(new ClockFit(
                new Calibration(internal, external, rate, RATE_DENOMINATOR), Math.min(1, xy * xy / (xx * yy))));
    }
}
