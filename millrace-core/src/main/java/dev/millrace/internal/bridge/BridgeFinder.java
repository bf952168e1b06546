package dev.millrace.internal.bridge;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import java.util.Optional;

/** Lets the graph ask the registry, which lies above it, for elements that would mend a failed negotiation. */
public interface BridgeFinder {
    /** The name of an element that can give a field the value that it has in {@code media}. */
    Optional<String> converterOf(Structure media, String field);

    /** The name of an element that turns one type of media into another. */
    Optional<String> between(Caps offered, Caps wanted);
}
