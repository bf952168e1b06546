package dev.millrace.caps;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An int or a long, or a range of them, in one shape, so that their set operations are written once. */
record Steps(long min, long max, long step, boolean wide) {
    private static final int MOST_LISTED = 1024;

    static @Nullable Steps of(Object value) {
        if (value instanceof Integer i) {
            return new Steps(i, i, 1, false);
        } else if (value instanceof IntRange r) {
            return new Steps(r.min(), r.max(), r.step(), false);
        } else if (value instanceof Long l) {
            return new Steps(l, l, 1, true);
        }
        return value instanceof LongRange r ? new Steps(r.min(), r.max(), r.step(), true) : null;
    }

    boolean isSingle() {
        return min == max;
    }

    boolean contains(long value) {
        return value >= min && value <= max && value % step == 0;
    }

    boolean isSubsetOf(Steps other) {
        return wide == other.wide
                && other.contains(min)
                && other.contains(max)
                && (isSingle() || step % other.step == 0);
    }

    @Nullable
    Object intersect(Steps other) {
        long factor = step / Numbers.gcd(step, other.step);
        long low = Math.max(min, other.min);
        long high = Math.min(max, other.max);
        if (wide != other.wide) {
            return null;
        }
        boolean overflows = factor > Long.MAX_VALUE / other.step;
        return overflows ? (low <= 0 && high >= 0 ? between(0, 0, 1) : null) : between(low, high, factor * other.step);
    }

    /** What is left. Where that cannot be written in a reasonable size, too much is left rather than too little. */
    List<Object> subtract(Steps other) {
        List<Object> left = new ArrayList<>();
        if (intersect(other) == null) {
            add(left, min, max);
            return left;
        }
        long low = Math.max(min, other.min);
        long high = Math.min(max, other.max);
        if (low > min) {
            add(left, min, low - 1);
        }
        if (step % other.step != 0 && !isSingle()) {
            if (((double) high - (double) low) / (double) step > MOST_LISTED) {
                add(left, low, high);
            } else {
                LongStream.rangeClosed(Math.ceilDiv(low, step), Math.floorDiv(high, step))
                        .map(i -> i * step)
                        .filter(v -> !other.contains(v))
                        .forEach(v -> add(left, v, v));
            }
        }
        if (high < max) {
            add(left, high + 1, max);
        }
        return left;
    }

    /** One range that holds exactly both, if there is one. */
    @Nullable
    Object union(Steps other) {
        if (wide != other.wide || (isSingle() && other.isSingle())) {
            return null;
        }
        if (isSubsetOf(other) || other.isSubsetOf(this)) {
            Steps larger = isSubsetOf(other) ? other : this;
            return between(larger.min, larger.max, larger.step);
        }
        long common = isSingle() ? other.step : step;
        boolean aligned = (other.isSingle() || other.step == common) && min % common == 0 && other.min % common == 0;
        long gap = Math.max(min, other.min) / 2 - Math.min(max, other.max) / 2;
        boolean touching = gap <= common && Math.max(min, other.min) - Math.min(max, other.max) <= common;
        return aligned && touching ? between(Math.min(min, other.min), Math.max(max, other.max), common) : null;
    }

    Object nearest(double target) {
        long value = Math.clamp(Math.round(target / (double) step), min / step, max / step) * step;
        return Objects.requireNonNull(between(value, value, 1));
    }

    private void add(List<Object> values, long low, long high) {
        Object value = between(low, high, step);
        if (value != null) {
            values.add(value);
        }
    }

    private @Nullable Object between(long low, long high, long by) {
        long first = Math.ceilDiv(low, by);
        long last = Math.floorDiv(high, by);
        if (first > last) {
            return null;
        } else if (wide) {
            return first == last ? Long.valueOf(first * by) : new LongRange(first * by, last * by, by);
        }
        return first == last
                ? Integer.valueOf((int) (first * by))
                : new IntRange((int) (first * by), (int) (last * by), (int) by);
    }
}
