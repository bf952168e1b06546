package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides what a stream needs next, from its caps and the ranks in a registry. Immutable. */
final class Choices {
    private final Registry registry;
    private final Caps wanted;
    private final boolean decodes;
    private final boolean exposeAll;
    private final boolean softwareOnly;

    /** The next step for a stream. */
    sealed interface Step {}

    /** The element's outputs need a further step. */
    record Unpack(ElementFactory factory) implements Step {}

    /** The element's output is given out. */
    record Finish(ElementFactory factory) implements Step {}

    /** No element is added. */
    enum End implements Step {
        EXPOSE,
        UNWANTED,
        UNKNOWN
    }

    private Choices(Registry registry, Caps wanted, boolean decodes, boolean exposeAll, boolean softwareOnly) {
        this.registry = registry;
        this.wanted = wanted;
        this.decodes = decodes;
        this.exposeAll = exposeAll;
        this.softwareOnly = softwareOnly;
    }

    static Choices decoding(Registry registry, Caps wanted, boolean exposeAll, boolean softwareOnly) {
        return new Choices(registry, wanted, true, exposeAll, softwareOnly);
    }

    static Choices parsing(Registry registry) {
        return new Choices(registry, Caps.EMPTY, false, true, false);
    }

    /** {@code used} are the elements that the stream has been through; none comes twice, so that plugging ends. */
    Step next(Caps caps, List<ElementFactory> used) {
        if (StreamKind.isRaw(caps)) {
            return exposeAll || wanted.canIntersect(caps) ? End.EXPOSE : End.UNWANTED;
        } else if (wanted.canIntersect(caps)) {
            return coded(caps, used);
        }
        // What a demuxer or a parser gives is in whole frames already.
        boolean framed = used.isEmpty() ? saysFramed(caps) : !used.getLast().is("Metadata");
        ElementFactory decoder = framed ? best("Decoder", caps, used) : null;
        if (decoder == null) {
            ElementFactory unpacker = best("Demuxer", caps, used);
            unpacker = unpacker != null ? unpacker : best("Depayloader", caps, used);
            unpacker = unpacker != null || !decodes ? unpacker : best("Parser", caps, used);
            if (unpacker != null) {
                return new Unpack(unpacker);
            }
            decoder = best("Decoder", caps, used);
        }
        if (!decodes) {
            Step step = coded(caps, used);
            return step == End.EXPOSE && used.isEmpty() && decoder == null ? End.UNKNOWN : step;
        }
        return decoder == null
                ? End.UNKNOWN
                : exposeAll || decoder.canMake(wanted) ? new Finish(decoder) : End.UNWANTED;
    }

    /** A parser lets downstream choose the stream format. */
    private Step coded(Caps caps, List<ElementFactory> used) {
        ElementFactory parser = best("Parser", caps, used);
        return parser == null ? End.EXPOSE : new Finish(parser);
    }

    private static boolean saysFramed(Caps caps) {
        Structure type = caps.structure(0);
        return type.get("parsed", Boolean.class)
                .or(() -> type.get("framed", Boolean.class))
                .orElse(false);
    }

    private @Nullable ElementFactory best(String kind, Caps caps, List<ElementFactory> used) {
        for (ElementFactory factory : registry.candidates(kind, caps)) {
            if (!used.contains(factory) && !(softwareOnly && factory.is("Hardware"))) {
                return factory;
            }
        }
        return null;
    }
}
