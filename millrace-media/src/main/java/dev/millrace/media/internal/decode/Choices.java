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

    Choices(Registry registry, Caps wanted, boolean exposeAll, boolean softwareOnly) {
        this.registry = registry;
        this.wanted = wanted;
        this.exposeAll = exposeAll;
        this.softwareOnly = softwareOnly;
    }

    /** {@code used} are the elements that the stream has been through; none comes twice, so that plugging ends. */
    Step next(Caps caps, List<ElementFactory> used) {
        if (StreamKind.isRaw(caps)) {
            return exposeAll || wanted.canIntersect(caps) ? End.EXPOSE : End.UNWANTED;
        }
        // What a demuxer or a parser gives is in whole frames already.
        boolean framed = used.isEmpty() ? saysFramed(caps) : !used.getLast().isKind("Metadata");
        ElementFactory decoder = best("Decoder", caps, used);
        boolean ready = framed && decoder != null;
        ElementFactory demuxer = ready ? null : best("Demuxer", caps, used);
        // Depayloaders also let their own output through, which is no reason to plug one.
        if (demuxer == null && caps.structure(0).name().equals("application/x-rtp")) {
            demuxer = best("Depayloader", caps, used);
        }
        if (demuxer != null) {
            return new Unpack(demuxer);
        }
        boolean keepCoded = wanted.canIntersect(caps);
        ElementFactory parser = ready && !keepCoded ? null : best("Parser", caps, used);
        if (parser != null) {
            // A parser at the end lets downstream choose the stream format.
            return keepCoded ? new Finish(parser) : new Unpack(parser);
        } else if (keepCoded && (framed || decoder != null || !wanted.isAny())) {
            return End.EXPOSE;
        }
        return decoder == null
                ? End.UNKNOWN
                : exposeAll || decoder.canMake(wanted) ? new Finish(decoder) : End.UNWANTED;
    }

    private static boolean saysFramed(Caps caps) {
        Structure type = caps.structure(0);
        return type.get("parsed", Boolean.class)
                .or(() -> type.get("framed", Boolean.class))
                .orElse(false);
    }

    private @Nullable ElementFactory best(String kind, Caps caps, List<ElementFactory> used) {
        for (ElementFactory factory : registry.candidates(kind, caps)) {
            if (!used.contains(factory) && !(softwareOnly && factory.isKind("Hardware"))) {
                return factory;
            }
        }
        return null;
    }
}
