package dev.millrace.graph;

import dev.millrace.caps.Structure;
import java.util.List;
import java.util.StringJoiner;

/** Draws a pipeline in Graphviz's DOT language: bins as boxes, and the caps on the links. */
final class DotWriter {
    private static final int LONGEST_VALUE = 60;

    private final StringBuilder text = new StringBuilder();
    private final List<Element> elements;

    private DotWriter(Pipeline pipeline) {
        elements = pipeline.descendants();
    }

    static String write(Pipeline pipeline) {
        DotWriter writer = new DotWriter(pipeline);
        writer.text
                .append("digraph ")
                .append(quote(pipeline.name()))
                .append(" {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n  edge [fontsize=9];\n");
        writer.nodes(pipeline, "  ");
        writer.elements.stream().filter(element -> !(element instanceof Bin)).forEach(writer::edges);
        return writer.text.append("}\n").toString();
    }

    private void nodes(Bin bin, String indent) {
        for (Element child : bin.children()) {
            String label = quote(child.name() + "\n(" + child.typeName() + ")");
            if (child instanceof Bin inner) {
                text.append(indent)
                        .append("subgraph cluster_")
                        .append(id(child))
                        .append(" {\n")
                        .append(indent)
                        .append("  label=")
                        .append(label)
                        .append(";\n");
                nodes(inner, indent + "  ");
                text.append(indent).append("}\n");
            } else {
                text.append(indent)
                        .append(id(child))
                        .append(" [label=")
                        .append(label)
                        .append("];\n");
            }
        }
    }

    private void edges(Element element) {
        for (SrcPad pad : element.srcPads()) {
            SinkPad peer = Topology.realPeer(pad).orElse(null);
            if (peer != null && peer.element instanceof Element consumer) {
                String label = pad.name() + " > " + peer.name()
                        + pad.caps()
                                .map(caps -> "\n" + lines(caps.structure(0)))
                                .orElse("");
                text.append("  ")
                        .append(id(element))
                        .append(" -> ")
                        .append(id(consumer))
                        .append(" [label=")
                        .append(quote(label))
                        .append("];\n");
            }
        }
    }

    private static String lines(Structure caps) {
        StringJoiner lines = new StringJoiner("\n")
                .add(Structure.of(caps.name()).withFeatures(caps.features()).toString());
        caps.fields().forEach((field, value) -> {
            String shown = Structure.formatValue(value);
            lines.add(
                    field + "=" + (shown.length() > LONGEST_VALUE ? shown.substring(0, LONGEST_VALUE) + "..." : shown));
        });
        return lines.toString();
    }

    /** Names are users' text, so they appear only in labels. */
    private String id(Element element) {
        return "e" + (elements.indexOf(element) + 1);
    }

    private static String quote(String label) {
        return "\""
                + label.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("&", "&amp;")
                        .replace("\n", "\\n")
                        .replaceAll("\\p{Cntrl}", " ")
                + "\"";
    }
}
