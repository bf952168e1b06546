package dev.millrace.internal.launch;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.PadTemplate;
import dev.millrace.graph.SrcPad;
import java.util.List;

/** The links of a launch line that can join more than one pair of pads. */
final class Links {
    private Links() {}

    /** Links the named pads pair by pair; a side that names none takes any that fit. */
    static void link(Element from, List<String> outputs, Element to, List<String> inputs) {
        if (!outputs.isEmpty() && !inputs.isEmpty() && outputs.size() != inputs.size()) {
            throw new IllegalArgumentException(
                    "a link needs as many inputs as outputs, not " + inputs.size() + " and " + outputs.size());
        }
        for (int i = 0; i < Math.max(1, Math.max(outputs.size(), inputs.size())); i++) {
            from.link(outputs.isEmpty() ? null : outputs.get(i), to, inputs.isEmpty() ? null : inputs.get(i));
        }
    }

    /** Links one output as usual, and then every other that fits, present or future. */
    static void linkAll(Element from, Element to) {
        from.link(to);
        from.srcPads().forEach(pad -> linkIfPossible(from, pad, to));
        from.addPadListener(pad -> {
            if (pad.template().presence() == PadTemplate.Presence.SOMETIMES && pad instanceof SrcPad output) {
                linkIfPossible(from, output, to);
            }
        });
    }

    private static void linkIfPossible(Element from, SrcPad output, Element to) {
        Caps offered = output.caps().orElseGet(() -> output.queryCaps(Caps.ANY));
        boolean fits = to.sinkPads().stream().anyMatch(output::canLink)
                || to.padTemplates().stream()
                        .anyMatch(template -> !template.isSource()
                                && template.presence() == PadTemplate.Presence.REQUEST
                                && template.caps().canIntersect(offered));
        if (fits && !output.isLinked()) {
            from.link(output.name(), to, null);
        }
    }
}
