package dev.millrace.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Follows links, looking through ghost pads. */
final class Topology {
    private Topology() {}

    /** The input of a real element that this output feeds. */
    static Optional<SinkPad> realPeer(SrcPad pad) {
        return pad.peer().flatMap(Topology::real);
    }

    static Optional<SinkPad> real(SinkPad pad) {
        if (pad instanceof GhostSinkPad ghost) {
            return realPeer(ghost.inner);
        }
        return pad instanceof GhostSrcPad.Inner inner ? realPeer(inner.outer()) : Optional.of(pad);
    }

    /** The output of a real element that feeds this input. */
    static Optional<SrcPad> realPeer(SinkPad pad) {
        SrcPad peer = pad.peer;
        if (peer instanceof GhostSrcPad ghost) {
            return realPeer(ghost.inner);
        }
        return peer instanceof GhostSinkPad.Inner inner ? realPeer(inner.outer()) : Optional.ofNullable(peer);
    }

    /** The real elements that an element, or anything inside it, feeds directly. */
    static List<Element> consumers(Element element) {
        List<Element> found = new ArrayList<>();
        for (Element member : element.family()) {
            for (SrcPad pad : member.srcPads()) {
                realPeer(pad).flatMap(Pad::parent).ifPresent(found::add);
            }
        }
        return found;
    }

    /** An element and all that it feeds, nearest first. */
    static List<Element> downstreamFrom(Element element) {
        List<Element> found = new ArrayList<>(List.of(element));
        for (int i = 0; i < found.size(); i++) {
            for (Element consumer : consumers(found.get(i))) {
                if (!found.contains(consumer)) {
                    found.add(consumer);
                }
            }
        }
        return found;
    }

    /** A bin's children: sinks first, and every other one after those that it feeds. */
    static List<Element> sinksFirst(Bin bin) {
        Set<Element> ordered = new LinkedHashSet<>();
        Set<Element> seen = new HashSet<>();
        List<Element> children = bin.children();
        for (Element child : children) {
            if (child.isSink() && !(child instanceof Bin) && seen.add(child)) {
                ordered.add(child);
            }
        }
        for (Element child : children) {
            visit(bin, child, seen, ordered);
        }
        return List.copyOf(ordered);
    }

    private static void visit(Bin bin, Element child, Set<Element> seen, Set<Element> ordered) {
        if (!seen.add(child)) {
            return;
        }
        for (Element consumer : consumers(child)) {
            for (Element up = consumer; up != null; up = up.parent().orElse(null)) {
                if (bin.equals(up.parent().orElse(null))) {
                    visit(bin, up, seen, ordered);
                }
            }
        }
        ordered.add(child);
    }
}
