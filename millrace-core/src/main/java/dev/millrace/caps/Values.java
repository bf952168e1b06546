package dev.millrace.caps;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Field values as sets: equality, intersection, difference, union and fixing. Null stands for the empty set. */
final class Values {
    private static final Set<Class<?>> TYPES = Set.of(
            Integer.class,
            Long.class,
            Double.class,
            Float.class,
            Boolean.class,
            String.class,
            Fraction.class,
            Bytes.class,
            Bitmask.class,
            FlagSet.class,
            Unsigned.class,
            IntRange.class,
            LongRange.class,
            DoubleRange.class,
            FractionRange.class,
            ValueList.class,
            ValueArray.class,
            Structure.class,
            Caps.class);

    private Values() {}

    static void check(Object value) {
        if (!TYPES.contains(value.getClass())) {
            throw new IllegalArgumentException(
                    "a field cannot hold a " + value.getClass().getName()
                            + "; use a number, boolean, string or a value type of dev.millrace.caps");
        }
    }

    static boolean equal(Object a, Object b) {
        if (a instanceof ValueList || b instanceof ValueList) {
            return isSubset(a, b) && isSubset(b, a);
        } else if (a instanceof ValueArray x && b instanceof ValueArray y) {
            return pairwise(x, y, Values::equal);
        } else if (a instanceof Caps x && b instanceof Caps y) {
            return NestedCaps.areEquivalent(x, y);
        } else if (a instanceof Structure x && b instanceof Structure y) {
            return x.isSubsetOf(y) && y.isSubsetOf(x);
        }
        return a.equals(b);
    }

    static boolean isSubset(Object a, Object b) {
        if (a instanceof ValueList list) {
            for (Object item : list.values()) {
                if (!isSubset(item, b)) {
                    return false;
                }
            }
            return true;
        } else if (b instanceof ValueList list) {
            for (Object item : list.values()) {
                if (isSubset(a, item)) {
                    return true;
                }
            }
            // Only a range can lie within several items together.
            return isRange(a) && subtract(a, b) == null;
        } else if (a instanceof String) {
            return a.equals(b);
        } else if (Steps.of(a) instanceof Steps x && Steps.of(b) instanceof Steps y) {
            return x.isSubsetOf(y);
        } else if (Interval.of(a) instanceof Interval x && Interval.of(b) instanceof Interval y) {
            return x.isSubsetOf(y);
        } else if (a instanceof ValueArray x && b instanceof ValueArray y) {
            return pairwise(x, y, Values::isSubset);
        } else if (a instanceof FlagSet x && b instanceof FlagSet y) {
            return (x.mask() & y.mask()) == y.mask() && (x.flags() & y.mask()) == y.flags();
        } else if (a instanceof Structure x && b instanceof Structure y) {
            return x.isSubsetOf(y);
        }
        return equal(a, b);
    }

    static @Nullable Object intersect(Object a, Object b) {
        if (a instanceof ValueList list) {
            List<Object> common = new ArrayList<>();
            for (Object item : list.values()) {
                addNew(common, intersect(item, b));
            }
            return oneOf(common);
        } else if (b instanceof ValueList) {
            return intersect(b, a);
        } else if (a instanceof String) {
            return a.equals(b) ? a : null;
        } else if (Steps.of(a) instanceof Steps x && Steps.of(b) instanceof Steps y) {
            return x.intersect(y);
        } else if (Interval.of(a) instanceof Interval x && Interval.of(b) instanceof Interval y) {
            return x.intersect(y);
        } else if (a instanceof ValueArray x && b instanceof ValueArray y) {
            return intersectArrays(x.values(), y.values());
        } else if (a instanceof FlagSet x && b instanceof FlagSet y) {
            boolean agree = ((x.flags() ^ y.flags()) & x.mask() & y.mask()) == 0;
            return agree ? new FlagSet(x.flags() | y.flags(), x.mask() | y.mask()) : null;
        } else if (a instanceof Structure x && b instanceof Structure y) {
            return x.intersect(y).orElse(null);
        }
        return equal(a, b) ? a : null;
    }

    private static @Nullable Object intersectArrays(List<Object> a, List<Object> b) {
        if (a.size() != b.size()) {
            return null;
        }
        List<Object> items = new ArrayList<>();
        for (int i = 0; i < a.size(); i++) {
            Object item = intersect(a.get(i), b.get(i));
            if (item == null) {
                return null;
            }
            items.add(item);
        }
        return new ValueArray(items);
    }

    static @Nullable Object subtract(Object a, Object b) {
        if (a instanceof ValueList list) {
            List<Object> left = new ArrayList<>();
            for (Object item : list.values()) {
                addNew(left, subtract(item, b));
            }
            return oneOf(left);
        } else if (b instanceof ValueList list) {
            Object left = a;
            for (Object item : list.values()) {
                left = left == null ? null : subtract(left, item);
            }
            return left;
        } else if (Steps.of(a) instanceof Steps x && Steps.of(b) instanceof Steps y) {
            return oneOf(x.subtract(y));
        } else if (Interval.of(a) instanceof Interval x && Interval.of(b) instanceof Interval y) {
            return oneOf(x.subtract(y));
        }
        return (a instanceof ValueArray ? equal(a, b) : isSubset(a, b)) ? null : a;
    }

    static Object union(Object a, Object b) {
        if (Steps.of(a) instanceof Steps x && Steps.of(b) instanceof Steps y && x.union(y) instanceof Object joined) {
            return joined;
        }
        List<Object> all = new ArrayList<>();
        addNew(all, a);
        addNew(all, b);
        return Objects.requireNonNullElse(oneOf(all), a);
    }

    static boolean isFixed(Object value) {
        if (value instanceof ValueArray array) {
            return array.values().stream().allMatch(Values::isFixed);
        } else if (value instanceof Structure structure) {
            return structure.isFixed();
        }
        return !(value instanceof ValueList || isRange(value));
    }

    private static boolean isRange(Object value) {
        return value instanceof IntRange
                || value instanceof LongRange
                || value instanceof DoubleRange
                || value instanceof FractionRange;
    }

    static Object fixate(Object value) {
        if (value instanceof ValueList list) {
            return list.values().isEmpty() ? value : fixate(list.values().getFirst());
        } else if (value instanceof ValueArray array) {
            return new ValueArray(array.values().stream().map(Values::fixate).toList());
        } else if (value instanceof Structure structure) {
            return structure.fixate();
        } else if (value instanceof IntRange range) {
            return range.min();
        } else if (value instanceof LongRange range) {
            return range.min();
        }
        return Interval.of(value) instanceof Interval interval ? interval.min() : value;
    }

    /** The member of the set that is closest to the target, or null if none is of the target's type. */
    static @Nullable Object nearest(Object value, Object target) {
        if (isSubset(target, value)) {
            return target;
        } else if (value instanceof ValueList list) {
            Object best = null;
            for (Object item : list.values()) {
                Object candidate = nearest(item, target);
                if (candidate != null && (best == null || distance(candidate, target) < distance(best, target))) {
                    best = candidate;
                }
            }
            return best;
        } else if (Steps.of(value) instanceof Steps steps && target instanceof Number number) {
            return steps.nearest(number.doubleValue());
        }
        return Interval.of(value) instanceof Interval interval ? interval.nearest(target) : null;
    }

    private static double distance(Object a, Object b) {
        return Math.abs(Interval.toDouble(a) - Interval.toDouble(b));
    }

    private static boolean pairwise(ValueArray a, ValueArray b, BiPredicate<Object, Object> test) {
        return a.values().size() == b.values().size()
                && IntStream.range(0, a.values().size())
                        .allMatch(i -> test.test(a.values().get(i), b.values().get(i)));
    }

    private static void addNew(List<Object> values, @Nullable Object value) {
        if (value instanceof ValueList list) {
            for (Object item : list.values()) {
                addNew(values, item);
            }
        } else if (value != null && !values.contains(value)) {
            values.add(value);
        }
    }

    private static @Nullable Object oneOf(List<Object> values) {
        return values.isEmpty() ? null : values.size() == 1 ? values.getFirst() : new ValueList(values);
    }
}
