package dev.millrace.caps;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What else media must have besides its type, such as {@code memory:GLMemory}. Order does not matter to equality. */
public final class CapsFeatures {
    /** Ordinary memory; what a structure has unless it says otherwise. */
    public static final CapsFeatures SYSTEM_MEMORY = new CapsFeatures(List.of("memory:SystemMemory"));
    /** Matches all features. */
    public static final CapsFeatures ANY = new CapsFeatures(List.of("ANY"));

    private final List<String> names;

    private CapsFeatures(List<String> names) {
        this.names = names;
    }

    /** Features with names of the form {@code group:Name}; none at all means system memory. */
    public static CapsFeatures of(String... names) {
        for (String name : names) {
            if (!CapsParser.isName(name) || name.indexOf(':') < 1 || name.endsWith(":")) {
                throw new IllegalArgumentException(
                        "\"" + name + "\" is no caps feature; write one like memory:GLMemory");
            }
        }
        return names.length == 0 ? SYSTEM_MEMORY : new CapsFeatures(List.copyOf(new LinkedHashSet<>(List.of(names))));
    }

    /** The names, as in caps text; unmodifiable. */
    public List<String> names() {
        return names;
    }

    /** Whether this matches all features. */
    public boolean isAny() {
        return equals(ANY);
    }

    boolean matches(CapsFeatures other) {
        return equals(other) || isAny() || other.isAny();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof CapsFeatures that
                        && names.size() == that.names.size()
                        && names.containsAll(that.names));
    }

    @Override
    public int hashCode() {
        return Set.copyOf(names).hashCode();
    }

    @Override
    public String toString() {
        return String.join(", ", names);
    }
}
