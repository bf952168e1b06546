package dev.millrace.caps;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A set of media types, as {@link Structure}s in order of preference. Immutable.
 *
 * {@snippet :
 * Caps both = Caps.parse("video/x-raw,width=[16,4096]").intersect(Caps.parse("video/x-raw,width=640"));
 * }
 */
public final class Caps {
    /** Every media type. */
    public static final Caps ANY = new Caps(List.of(), true);
    /** No media type. */
    public static final Caps EMPTY = new Caps(List.of(), false);

    private static final int MOST_NORMALIZED = 1 << 16;

    private final List<Structure> structures;
    private final boolean any;

    private Caps(List<Structure> structures, boolean any) {
        this.structures = structures;
        this.any = any;
    }

    /** These alternatives, the preferred first; with none, {@link #EMPTY}. */
    public static Caps of(Structure... structures) {
        return of(List.of(structures));
    }

    /** These alternatives, the preferred first. The list is copied. */
    public static Caps of(List<Structure> structures) {
        return new Caps(List.copyOf(structures), false);
    }

    /**
     * Reads GStreamer's text form.
     *
     * @throws IllegalArgumentException pointing at the column of the mistake
     */
    public static Caps parse(String text) {
        return new CapsParser(text).wholeCaps();
    }

    /** The alternatives; none for {@link #ANY} and {@link #EMPTY}. */
    public List<Structure> structures() {
        return structures;
    }

    /** One alternative; fixed caps have only number 0. */
    public Structure structure(int index) {
        return structures.get(index);
    }

    /** The number of structures. */
    public int size() {
        return structures.size();
    }

    /** Whether every media type is allowed. */
    public boolean isAny() {
        return any;
    }

    /** Whether no media type is allowed. */
    public boolean isEmpty() {
        return !any && structures.isEmpty();
    }

    /** Whether this is exactly one media type. */
    public boolean isFixed() {
        return size() == 1 && !structure(0).features().isAny() && structure(0).isFixed();
    }

    /** Sets a field on every structure. */
    public Caps with(String field, Object value) {
        return map(structure -> structure.with(field, value));
    }

    /** Changes every structure. */
    public Caps map(UnaryOperator<Structure> change) {
        List<Structure> changed = new ArrayList<>();
        for (Structure structure : structures) {
            changed.add(change.apply(structure));
        }
        return any ? this : of(changed);
    }

    /** These structures and then the other's. */
    public Caps append(Caps other) {
        List<Structure> all = new ArrayList<>(structures);
        all.addAll(other.structures);
        return any || other.any ? ANY : of(all);
    }

    /** The union: like {@link #append}, leaving out structures that add nothing. */
    public Caps merge(Caps other) {
        List<Structure> all = new ArrayList<>(structures);
        for (Structure structure : other.structures) {
            addUnlessCovered(all, structure);
        }
        return any || other.any ? ANY : of(all);
    }

    /** What both allow, in an order that weighs both sides' preferences alike (zig-zag). */
    public Caps intersect(Caps other) {
        if (any || other.any) {
            return any ? other : this;
        }
        List<Structure> common = new ArrayList<>();
        for (int rankSum = 0; rankSum < size() + other.size() - 1; rankSum++) {
            for (int own = Math.min(rankSum, size() - 1); own >= 0 && rankSum - own < other.size(); own--) {
                addUnlessCovered(
                        common,
                        structure(own).intersect(other.structure(rankSum - own)).orElse(null));
            }
        }
        return of(common);
    }

    /** What both allow, in this side's order of preference. */
    public Caps intersectFirst(Caps other) {
        if (any || other.any) {
            return any ? other : this;
        }
        List<Structure> common = new ArrayList<>();
        for (Structure own : structures) {
            for (Structure theirs : other.structures) {
                addUnlessCovered(common, own.intersect(theirs).orElse(null));
            }
        }
        return of(common);
    }

    /** Whether some media type is allowed by both. */
    public boolean canIntersect(Caps other) {
        if (any || other.any) {
            return !isEmpty() && !other.isEmpty();
        }
        for (Structure own : structures) {
            for (Structure theirs : other.structures) {
                if (own.intersect(theirs).isPresent()) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * What this allows and {@code other} does not. Where caps cannot express the exact difference (a field that only
     * the other restricts, a point inside a continuous range, anything taken from {@link #ANY}), more is left.
     */
    public Caps subtract(Caps other) {
        if (other.any || isEmpty()) {
            return EMPTY;
        }
        return any || other.isEmpty() ? this : of(CapsReduction.subtract(structures, other.structures));
    }

    /** Whether each structure here lies within one of the other's. */
    public boolean isSubsetOf(Caps other) {
        if (any || other.any) {
            return other.any;
        }
        for (Structure structure : structures) {
            if (!isCovered(other.structures, structure)) {
                return false;
            }
        }
        return true;
    }

    /** Equality as sets: each is a subset of the other. */
    public boolean isEquivalentTo(Caps other) {
        return isSubsetOf(other) && other.isSubsetOf(this);
    }

    /** The same set in fewer structures. The order of preference is lost. */
    public Caps simplify() {
        return size() < 2 ? this : of(CapsReduction.simplify(structures));
    }

    /** The same set with no lists: one structure for each combination. */
    public Caps normalize() {
        List<Structure> all = new ArrayList<>(structures);
        for (int i = 0; i < all.size(); i++) {
            for (String field : all.get(i).fields().keySet()) {
                while (all.get(i).fields().get(field) instanceof ValueList list
                        && !list.values().isEmpty()) {
                    Structure structure = all.get(i);
                    list.values().stream().skip(1).forEach(value -> all.add(structure.with(field, value)));
                    all.set(i, structure.with(field, list.values().getFirst()));
                }
            }
            if (all.size() > MOST_NORMALIZED) {
                throw new IllegalStateException(
                        "these caps have more than " + MOST_NORMALIZED + " combinations; narrow them first");
            }
        }
        return any ? this : of(all);
    }

    /** Only the first structure. */
    public Caps truncate() {
        return size() < 2 ? this : of(structure(0));
    }

    /** The first structure, each field at its first or lowest value. {@link #ANY} and {@link #EMPTY} stay as they are. */
    public Caps fixate() {
        if (structures.isEmpty()) {
            return this;
        }
        Structure first = structure(0).fixate();
        return of(first.features().isAny() ? first.withFeatures(CapsFeatures.SYSTEM_MEMORY) : first);
    }

    private static void addUnlessCovered(List<Structure> all, @Nullable Structure structure) {
        if (structure != null && !isCovered(all, structure)) {
            all.add(structure);
        }
    }

    private static boolean isCovered(List<Structure> all, Structure structure) {
        for (Structure candidate : all) {
            if (structure.isSubsetOf(candidate)) {
                return true;
            }
        }
        return false;
    }

    /** The same structures in the same order; see {@link #isEquivalentTo} for equality as sets. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Caps that && any == that.any && structures.equals(that.structures);
    }

    @Override
    public int hashCode() {
        return Objects.hash(any, structures);
    }

    /** The text that {@link #parse} reads, unless a list mixes types. */
    @Override
    public String toString() {
        return any
                ? "ANY"
                : isEmpty()
                        ? "EMPTY"
                        : structures.stream().map(Structure::toString).collect(Collectors.joining("; "));
    }
}
