package dev.millrace.caps;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Subtracting and simplifying lists of structures. */
final class CapsReduction {
    private static final Comparator<Structure> GENERAL_LAST = Comparator.comparing(Structure::name)
            .thenComparingInt(structure -> -structure.fields().size());

    private CapsReduction() {}

    static List<Structure> subtract(List<Structure> from, List<Structure> taken) {
        List<Structure> left = from;
        for (Structure cut : taken) {
            List<Structure> next = new ArrayList<>();
            for (Structure structure : left) {
                List<Structure> pieces = structure.isSubsetOf(cut)
                        ? List.of()
                        : isCoveredKind(structure, cut) ? difference(structure, cut) : null;
                next.addAll(pieces == null ? List.of(structure) : pieces);
            }
            left = next;
        }
        return simplify(left);
    }

    /** One piece for each field that reaches outside the cut, or null when the cut takes nothing expressible. */
    private static @Nullable List<Structure> difference(Structure structure, Structure cut) {
        List<Structure> pieces = new ArrayList<>();
        for (Map.Entry<String, Object> field : cut.fields().entrySet()) {
            Object own = structure.fields().get(field.getKey());
            if (own == null) {
                return null;
            }
            Object left = Values.subtract(own, field.getValue());
            if (left != null) {
                if (Values.equal(left, own)) {
                    return null;
                }
                pieces.addFirst(structure.with(field.getKey(), left));
            }
        }
        return pieces;
    }

    static List<Structure> simplify(List<Structure> structures) {
        List<Structure> all = new ArrayList<>(structures);
        all.sort(GENERAL_LAST);
        for (int i = all.size() - 1; i >= 0; i--) {
            for (int j = all.size() - 1; j >= 0; j--) {
                if (j != i && isCoveredKind(all.get(i), all.get(j)) && dissolve(all, i, j)) {
                    all.remove(i);
                    break;
                }
            }
        }
        return all;
    }

    /** Moves what it can of one structure into another; true when nothing of it is left. */
    private static boolean dissolve(List<Structure> all, int index, int into) {
        Structure structure = all.get(index);
        Structure target = all.get(into);
        List<Structure> pieces = difference(structure, target);
        if (pieces != null && pieces.size() < 2) {
            pieces.forEach(piece -> all.set(index, piece));
            return pieces.isEmpty();
        }
        if (!structure.fields().keySet().equals(target.fields().keySet())
                || !structure.features().equals(target.features())) {
            return false;
        }
        List<String> differing = structure.fields().keySet().stream()
                .filter(field -> !Values.equal(value(structure, field), value(target, field)))
                .toList();
        if (differing.size() != 1) {
            return false;
        }
        String field = differing.getFirst();
        all.set(into, target.with(field, Values.union(value(target, field), value(structure, field))));
        return true;
    }

    private static Object value(Structure structure, String field) {
        return structure.get(field).orElseThrow();
    }

    private static boolean isCoveredKind(Structure structure, Structure other) {
        return structure.name().equals(other.name())
                && (structure.features().equals(other.features())
                        || other.features().isAny());
    }
}
