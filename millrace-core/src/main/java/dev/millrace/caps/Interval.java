package dev.millrace.caps;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A double or a fraction, or a range of them, in one shape, so that their set operations are written once. */
record Interval(Object min, Object max) {

    static @Nullable Interval of(Object value) {
        if (value instanceof Double || value instanceof Fraction) {
            return new Interval(value, value);
        } else if (value instanceof DoubleRange r) {
            return new Interval(r.min(), r.max());
        }
        return value instanceof FractionRange r ? new Interval(r.min(), r.max()) : null;
    }

    static double toDouble(Object value) {
        return value instanceof Fraction f ? f.toDouble() : ((Number) value).doubleValue();
    }

    private static int compare(Object a, Object b) {
        return a instanceof Fraction f ? f.compareTo((Fraction) b) : Double.compare((Double) a + 0.0, (Double) b + 0.0);
    }

    private static Object between(Object low, Object high) {
        if (compare(low, high) == 0) {
            return low;
        }
        return low instanceof Fraction f
                ? new FractionRange(f, (Fraction) high)
                : new DoubleRange((Double) low, (Double) high);
    }

    private boolean isComparableTo(Interval other) {
        return min.getClass() == other.min.getClass();
    }

    boolean isSubsetOf(Interval other) {
        return isComparableTo(other) && compare(min, other.min) >= 0 && compare(max, other.max) <= 0;
    }

    @Nullable
    Object intersect(Interval other) {
        if (!isComparableTo(other)) {
            return null;
        }
        Object low = compare(min, other.min) >= 0 ? min : other.min;
        Object high = compare(max, other.max) <= 0 ? max : other.max;
        return compare(low, high) > 0 ? null : between(low, high);
    }

    /** What is left. Ranges are closed, so the points where they are cut stay. */
    List<Object> subtract(Interval other) {
        if (isSubsetOf(other)) {
            return List.of();
        }
        if (intersect(other) == null || compare(other.min, other.max) == 0) {
            return List.of(between(min, max));
        }
        List<Object> left = new ArrayList<>();
        if (compare(min, other.min) < 0) {
            left.add(between(min, other.min));
        }
        if (compare(other.max, max) < 0) {
            left.add(between(other.max, max));
        }
        return left;
    }

    @Nullable
    Object nearest(Object target) {
        if (target.getClass() != min.getClass()) {
            return null;
        }
        return compare(target, min) < 0 ? min : compare(target, max) > 0 ? max : target;
    }
}
