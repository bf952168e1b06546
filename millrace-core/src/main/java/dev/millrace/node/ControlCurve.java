package dev.millrace.node;

import java.time.Duration;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * A control source through points in time. It has no value before the first point and holds the last one's after it.
 * Immutable.
 *
 * {@snippet :
 * volume.control("volume", ControlCurve.linear().with(Duration.ZERO, 0).with(Duration.ofSeconds(2), 1));
 * }
 */
public final class ControlCurve implements ControlSource {
    private enum Shape {
        STEP,
        LINEAR,
        CUBIC
    }

    private final Shape shape;
    private final NavigableMap<Long, Double> points;
    private final long[] times;
    private final double[] values;
    private final double[] bends;

    private ControlCurve(Shape shape, NavigableMap<Long, Double> points) {
        this.shape = shape;
        this.points = points;
        this.times = points.keySet().stream().mapToLong(Long::longValue).toArray();
        this.values = points.values().stream().mapToDouble(Double::doubleValue).toArray();
        this.bends = shape == Shape.CUBIC ? secondDerivatives(times, values) : new double[times.length];
    }

    /** Holds each value until the next point. */
    public static ControlCurve step() {
        return new ControlCurve(Shape.STEP, new TreeMap<>());
    }

    /** Straight lines between the points. */
    public static ControlCurve linear() {
        return new ControlCurve(Shape.LINEAR, new TreeMap<>());
    }

    /** A natural cubic spline through the points. */
    public static ControlCurve cubic() {
        return new ControlCurve(Shape.CUBIC, new TreeMap<>());
    }

    /** This curve with one more point. */
    public ControlCurve with(Duration time, double value) {
        NavigableMap<Long, Double> more = new TreeMap<>(points);
        more.put(time.toNanos(), value);
        return new ControlCurve(shape, more);
    }

    @Override
    public OptionalDouble valueAt(long streamTime) {
        int found = Arrays.binarySearch(times, streamTime);
        int i = found >= 0 ? found : -found - 2;
        if (i < 0) {
            return OptionalDouble.empty();
        } else if (shape == Shape.STEP || i == times.length - 1) {
            return OptionalDouble.of(values[i]);
        }
        double width = (double) (times[i + 1] - times[i]);
        double b = (double) (streamTime - times[i]) / width;
        double a = 1 - b;
        double bulge = ((a * a * a - a) * bends[i] + (b * b * b - b) * bends[i + 1]) * width * width / 6;
        return OptionalDouble.of(a * values[i] + b * values[i + 1] + bulge);
    }

    /** Solves the spline's tridiagonal system; the ends are straight. */
    private static double[] secondDerivatives(long[] x, double[] y) {
        double[] result = new double[x.length];
        double[] upper = new double[x.length];
        for (int i = 1; i < x.length - 1; i++) {
            double left = (double) (x[i] - x[i - 1]);
            double right = (double) (x[i + 1] - x[i]);
            double pivot = 2 * (left + right) - left * upper[i - 1];
            upper[i] = right / pivot;
            result[i] = (6 * ((y[i + 1] - y[i]) / right - (y[i] - y[i - 1]) / left) - left * result[i - 1]) / pivot;
        }
        for (int i = x.length - 2; i > 0; i--) {
            result[i] -= upper[i] * result[i + 1];
        }
        return result;
    }
}
