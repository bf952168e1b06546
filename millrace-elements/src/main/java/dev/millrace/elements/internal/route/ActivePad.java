package dev.millrace.elements.internal.route;

import dev.millrace.graph.Pad;
import dev.millrace.node.Property;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code active-pad} property of the selectors, which takes a pad or its name. */
final class ActivePad {
    static final Property<String> PROPERTY =
            Property.ofString("active-pad", "", "The pad in use, or its name; the first one if this is not set");

    private ActivePad() {}

    /** The pad of that name, or else the first. */
    static <P extends Pad> @Nullable P among(List<P> pads, String name) {
        for (P pad : pads) {
            if (isNamed(pad, name)) {
                return pad;
            }
        }
        return pads.isEmpty() ? null : pads.getFirst();
    }

    /** Throws {@link IllegalArgumentException} if the name is set and no pad has it. */
    static void check(List<? extends Pad> pads, String name) {
        if (!name.isEmpty() && pads.stream().noneMatch(pad -> isNamed(pad, name))) {
            throw new IllegalArgumentException("active-pad names \"" + name + "\", but the pads are "
                    + pads.stream().map(Pad::name).toList());
        }
    }

    /** A pad that is given as the value arrives as {@code element.pad}. */
    static boolean isNamed(Pad pad, String name) {
        int dot = name.length() - pad.name().length() - 1;
        return name.endsWith(pad.name()) && (dot < 0 || name.charAt(dot) == '.');
    }
}
