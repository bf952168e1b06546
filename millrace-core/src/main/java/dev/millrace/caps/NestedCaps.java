package dev.millrace.caps;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Compares caps that are field values. Equivalence looks in both directions, which would double the work at each level
 * of nesting, so one comparison remembers the answers for the levels within it.
 */
final class NestedCaps {
    private static final ScopedValue<Map<Set<Caps>, Boolean>> KNOWN = ScopedValue.newInstance();

    private NestedCaps() {}

    static boolean areEquivalent(Caps a, Caps b) {
        if (a.equals(b)) {
            return true;
        } else if (!KNOWN.isBound()) {
            return ScopedValue.where(KNOWN, new HashMap<>()).call(() -> a.isEquivalentTo(b));
        }
        Set<Caps> pair = Set.of(a, b);
        Boolean answer = KNOWN.get().get(pair);
        if (answer == null) {
            answer = a.isEquivalentTo(b);
            KNOWN.get().put(pair, answer);
        }
        return answer;
    }
}
