package dev.millrace.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out a {@link MemoryPlan} by following each element's buffers to wherever they can be held. Used once. */
final class Planner {
    /** What queues behind a demuxer need between them, so that one stream can wait for the next piece of another. */
    private static final long INTERLEAVE = 1 << 20;

    private final Map<Element, MemoryDeclaration> declarations = new HashMap<>();
    private final Map<SinkPad, List<MemoryDeclaration.Output>> origins = new HashMap<>();
    private final List<MemoryPlan.Row> rows = new ArrayList<>();
    private long sharedMinimum;

    private Planner() {}

    static MemoryPlan plan(Pipeline pipeline) {
        Planner planner = new Planner();
        List<Element> elements = pipeline.descendants();
        elements.forEach(planner::addRows);
        boolean interleaved = elements.stream()
                .anyMatch(element -> element.srcPads().stream()
                                .filter(pad ->
                                        pad.isLinked() && pad.template().presence() == PadTemplate.Presence.SOMETIMES)
                                .count()
                        > 1);
        long elastic = planner.rows.stream()
                .mapToLong(row -> row.unboundedProperty().isPresent()
                        ? INTERLEAVE
                        : Math.min(INTERLEAVE, row.bytes() - row.fewest * row.bufferSize()))
                .sum();
        return new MemoryPlan(
                planner.rows,
                planner.sharedMinimum + (interleaved ? Math.clamp(elastic - planner.sharedMinimum, 0, INTERLEAVE) : 0));
    }

    private MemoryDeclaration declaration(Element element) {
        MemoryDeclaration declaration = declarations.get(element);
        if (declaration == null) {
            declaration = new MemoryDeclaration(this);
            declarations.put(element, declaration);
            element.planMemory(declaration);
        }
        return declaration;
    }

    /** The makers of the buffers that can arrive at an input: several where streams are joined. */
    List<MemoryDeclaration.Output> origins(SinkPad pad) {
        List<MemoryDeclaration.Output> known = origins.get(pad);
        if (known == null) {
            known = Topology.realPeer(pad).map(this::originsOf).orElse(List.of());
            origins.put(pad, known);
        }
        return known;
    }

    private List<MemoryDeclaration.Output> originsOf(SrcPad pad) {
        Element element = pad.element;
        if (element == null) {
            return List.of();
        }
        MemoryDeclaration declaration = declaration(element);
        if (declaration.outputs.get(pad) instanceof MemoryDeclaration.Output made) {
            return List.of(made);
        }
        List<MemoryDeclaration.Output> found = new ArrayList<>();
        for (Pad linked : element.linkedPads(pad)) {
            if (linked instanceof SinkPad input) {
                boolean alone = !declaration.shared.contains(input)
                        && !declaration.keeps(input)
                        && element.srcPads().size() <= element.sinkPads().size();
                origins(input)
                        .forEach(origin -> found.add(new MemoryDeclaration.Output(
                                origin.size(), origin.estimate(), origin.writable() && alone)));
            }
        }
        return found.stream().limit(256).toList();
    }

    private void addRows(Element element) {
        MemoryDeclaration declaration = declaration(element);
        String unbounded = declaration.unboundedProperty;
        declaration.items.forEach(item -> addRow(element, item, item.queued() ? unbounded : null));
        if (unbounded != null && declaration.items.stream().noneMatch(MemoryDeclaration.Item::queued)) {
            rows.add(new MemoryPlan.Row(element.name(), 0, 0, 0, "set " + unbounded, false, unbounded));
        } else if (!(element instanceof Bin) && declaration.items.stream().allMatch(item -> item.most() == 0)) {
            rows.add(new MemoryPlan.Row(element.name(), 0, 0, 0, "holds nothing", false, null));
        }
    }

    private void addRow(Element element, MemoryDeclaration.Item item, @Nullable String unbounded) {
        SinkPad input = item.input();
        List<MemoryDeclaration.Output> makers = input == null
                ? List.of(new MemoryDeclaration.Output(item.size(), item.estimate(), false))
                : origins(input);
        // Each maker's pool may grow to fill a queue in turn, so joined streams add up.
        long size = makers.stream().mapToLong(MemoryDeclaration.Output::size).sum();
        boolean estimate = makers.stream().anyMatch(MemoryDeclaration.Output::estimate);
        Element tee = item.queued() && input != null ? splitter(input) : null;
        if (unbounded != null) {
            rows.add(new MemoryPlan.Row(
                    element.name(), item.fewest(), item.most(), size, "set " + unbounded, estimate, unbounded));
        } else if (tee != null && input != null && longerTwin(tee, input) instanceof Element twin) {
            rows.add(new MemoryPlan.Row(
                    element.name(), 0, 0, size, item.reason() + "; the same buffers as " + twin, estimate, null));
        } else if (item.most() > 0) {
            rows.add(new MemoryPlan.Row(
                    element.name(), item.fewest(), item.most(), size, item.reason(), estimate, null));
        }
        if (tee != null) {
            long spare = unbounded != null ? Long.MAX_VALUE : item.most() - item.fewest();
            sharedMinimum += size * Math.clamp(lookAhead(tee, element), 0, spare);
        }
    }

    /** The tee that feeds an input directly, if one does. */
    private @Nullable Element splitter(SinkPad input) {
        return Topology.realPeer(input)
                .flatMap(Pad::parent)
                .filter(element -> !declaration(element).shared.isEmpty())
                .orElse(null);
    }

    /** Queues right behind a tee hold the newest of the same buffers, so only the longest of them counts. */
    private @Nullable Element longerTwin(Element tee, SinkPad input) {
        if (newestQueued(input) < 0) {
            return null;
        }
        SinkPad longest = tee.srcPads().stream()
                .flatMap(branch -> Topology.realPeer(branch).stream())
                .max(Comparator.comparingLong(this::newestQueued))
                .orElse(input);
        return longest.equals(input) ? null : longest.element;
    }

    /** How many of the newest buffers can queue behind an input; -1 if there is no queue, or it keeps others too. */
    private long newestQueued(SinkPad input) {
        Element queue = input.element;
        if (queue == null || declaration(queue).keeps(input)) {
            return -1;
        }
        return declaration(queue).items.stream()
                .filter(item -> item.queued() && input.equals(item.input()))
                .mapToLong(MemoryDeclaration.Item::most)
                .max()
                .orElse(-1);
    }

    /** How many buffers the other branches of a tee may take in before they give any out; this one must hold them. */
    private long lookAhead(Element tee, Element queue) {
        List<Element> ownBranch = Topology.downstreamFrom(queue);
        long buffers = 0;
        for (Element element : Topology.downstreamFrom(tee)) {
            if (!ownBranch.contains(element) && !element.isSink()) {
                buffers += declaration(element).items.stream()
                        .filter(item -> !item.queued() && (item.input() != null || item.most() > 1))
                        .mapToLong(MemoryDeclaration.Item::most)
                        .sum();
            }
        }
        return buffers;
    }
}
