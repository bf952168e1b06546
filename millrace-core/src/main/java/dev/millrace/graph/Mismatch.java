package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.internal.bridge.BridgeFinder;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;

/** Explains a failed negotiation: the link, the field, both sides' values and an element that would bridge them. */
final class Mismatch {
    private static final int LONGEST_VALUE = 160;

    private Mismatch() {}

    static String explain(SrcPad from, SinkPad to, Caps offered) {
        return explain(from, Topology.real(to).orElse(to), offered, 0);
    }

    private static String explain(SrcPad from, SinkPad to, Caps offered, int depth) {
        Element owner = to.parent().orElse(null);
        Caps admitted = offered.intersectFirst(to.template().caps());
        Caps passed = owner == null || admitted.isEmpty() || depth > 1000
                ? Caps.EMPTY
                : owner.translateCaps(to, admitted).orElse(Caps.EMPTY);
        if (owner != null && !passed.isEmpty()) {
            // The element itself could cope, so the obstacle may lie further down.
            for (SrcPad out : owner.srcPads()) {
                Caps made = passed.intersectFirst(out.template().caps());
                SinkPad next = Topology.realPeer(out).orElse(null);
                if (next != null && !made.isEmpty() && next.queryCaps(made).isEmpty()) {
                    return explain(out, next, made, depth + 1);
                }
            }
        }
        Caps wanted = to.queryCaps(Caps.ANY);
        if (wanted.isEmpty() || admitted.isEmpty()) {
            wanted = owner == null
                    ? Caps.EMPTY
                    : owner.translateCaps(to, Caps.ANY).orElse(Caps.ANY);
            wanted = admitted.isEmpty() ? to.template().caps() : wanted;
        }
        return "cannot link " + from + " to " + to + ": " + difference(nameOf(from), offered, nameOf(to), wanted);
    }

    private static String nameOf(Pad pad) {
        return pad.parent().map(Element::name).orElse(pad.name());
    }

    private static String difference(String producer, Caps offered, String consumer, Caps wanted) {
        Structure bestOffer = null;
        Structure bestWish = null;
        List<String> fewest = null;
        for (Structure offer : offered.structures()) {
            for (Structure wish : wanted.structures()) {
                if (Structure.of(offer.name())
                        .withFeatures(offer.features())
                        .intersect(Structure.of(wish.name()).withFeatures(wish.features()))
                        .isPresent()) {
                    List<String> fields = conflicts(offer, wish);
                    if (fewest == null || fields.size() < fewest.size()) {
                        bestOffer = offer;
                        bestWish = wish;
                        fewest = fields;
                    }
                }
            }
        }
        Optional<BridgeFinder> finder = ServiceLoader.load(BridgeFinder.class, BridgeFinder.class.getClassLoader())
                .findFirst();
        if (bestOffer == null || bestWish == null || fewest == null) {
            return producer + " gives " + types(offered) + ", but " + consumer + " takes " + types(wanted)
                    + finder.flatMap(f -> f.between(offered, wanted))
                            .map(name -> "; insert " + name + " between them")
                            .orElse("");
        } else if (fewest.isEmpty()) {
            return consumer + " refuses " + shorten(bestOffer.toString());
        }
        Set<String> bridges = new LinkedHashSet<>();
        for (String field : fewest) {
            if (finder.isPresent()) {
                finder.get().converterOf(bestWish, field).ifPresent(bridges::add);
            }
        }
        return producer + " gives " + values(bestOffer, fewest) + ", but " + consumer + " takes "
                + values(bestWish, fewest)
                + (bridges.isEmpty() ? "" : "; insert " + String.join(" ! ", bridges) + " between them");
    }

    private static List<String> conflicts(Structure offer, Structure wish) {
        Structure blank = Structure.of(offer.name());
        return offer.fields().keySet().stream()
                .filter(field -> wish.has(field)
                        && blank.with(field, offer.get(field).orElseThrow())
                                .intersect(blank.with(field, wish.get(field).orElseThrow()))
                                .isEmpty())
                .toList();
    }

    private static String values(Structure structure, List<String> fields) {
        return fields.stream()
                .map(field -> field + "="
                        + shorten(Structure.formatValue(structure.get(field).orElseThrow())))
                .collect(Collectors.joining(", "));
    }

    private static String types(Caps caps) {
        if (caps.structures().isEmpty()) {
            return caps.isAny() ? "anything" : "nothing that its other links allow";
        }
        return shorten(caps.structures().stream()
                .map(s -> Structure.of(s.name()).withFeatures(s.features()).toString())
                .distinct()
                .collect(Collectors.joining(" or ")));
    }

    private static String shorten(String text) {
        return text.length() <= LONGEST_VALUE ? text : text.substring(0, LONGEST_VALUE) + "...";
    }
}
