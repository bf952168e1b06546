package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.base.Aggregator;
import dev.millrace.base.Sink;
import dev.millrace.base.Source;
import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.cli.inspect.InspectCommand;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PadTemplate;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Node;
import dev.millrace.node.Property;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import dev.millrace.time.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the element reference, and the record of released names and defaults, in step with the registry. */
class ElementReferenceTest {
    private static final String RELEASED = "millrace-system-tests/src/test/resources/released-elements.txt";
    private static final List<ElementFactory> FACTORIES = Registry.getDefault().factories();

    /** The element under the empty name, and a request pad of each template under its own. */
    private static Map<String, Node> parts(ElementFactory factory) {
        Element element = factory.create();
        Map<String, Node> parts = new LinkedHashMap<>(Map.of("", element));
        element.padTemplates().stream()
                .filter(template -> template.presence() == PadTemplate.Presence.REQUEST)
                .forEach(template -> parts.put(template.name() + "::", element.requestPad(template.name())));
        return parts;
    }

    private static <T> Stream<String> facts(String owner, Property<T> property) {
        String name = owner + property.name();
        return Stream.concat(
                Stream.of(name + " " + property.typeName() + " = "
                        + property.format(property.defaultValue()).replace("\n", "\\n")),
                property.choices().keySet().stream().map(choice -> name + " takes " + choice));
    }

    @Test
    void nothingReleasedHasGoneOrChanged() throws IOException {
        Set<String> facts = new TreeSet<>();
        for (ElementFactory factory : FACTORIES) {
            factory.padTemplates().forEach(template -> facts.add(factory.name() + " pad " + template.name()));
            facts.add(factory.name());
            parts(factory)
                    .forEach((prefix, node) -> node.properties()
                            .forEach(property -> facts(factory.name() + " " + prefix, property)
                                    .map(String::strip)
                                    .forEach(facts::add)));
        }
        // Regenerating only ever adds lines: programs rely on the ones that are there.
        assertThat(Files.readAllLines(Project.ROOT.resolve(RELEASED)))
                .filteredOn(fact -> !facts.contains(fact))
                .isEmpty();
        Project.assertGenerated(RELEASED, String.join("\n", facts) + "\n");
    }

    @Test
    void theReferenceMatchesTheRegistry() throws IOException {
        Map<String, Node> bases = new LinkedHashMap<>();
        bases.put("sources", new Source(Caps.ANY, Format.BYTES) {
            @Override
            protected Buffer create() {
                return null;
            }
        });
        bases.put("sinks", new Sink(Caps.ANY) {
            @Override
            protected FlowResult render(Buffer buffer) {
                return FlowResult.OK;
            }
        });
        bases.put("filters", Transform.of(buffer -> buffer));
        bases.put("mixers and muxers", new Aggregator(Caps.ANY) {
            @Override
            protected FlowResult aggregate(boolean timedOut) {
                return FlowResult.EOS;
            }
        });
        StringBuilder page = new StringBuilder("""
                # Element reference

                Generated from the registry. `millrace inspect NAME` also shows an element's caps. Any other decoder of the
                bundled FFmpeg is available as `avdec_NAME`.
                """);
        Set<String> commonRows = new HashSet<>();
        bases.forEach((kind, base) -> {
            List<String> rows = rows("", base);
            page.append("\n## Properties of ").append(kind).append('\n').append(table(rows));
            commonRows.addAll(rows);
        });
        Map<String, String> firstWith = new HashMap<>();
        for (ElementFactory factory : FACTORIES) {
            List<String> rows = new ArrayList<>();
            parts(factory).forEach((prefix, node) -> rows.addAll(rows(prefix, node)));
            rows.removeAll(commonRows);
            String pads = factory.padTemplates().stream()
                    .map(template -> "`" + template.name() + "`")
                    .collect(Collectors.joining(", "));
            String twin = rows.size() < 3 ? null : firstWith.putIfAbsent(table(rows), factory.name());
            page.append("\n## ")
                    .append(factory.name())
                    .append("\n\n")
                    .append(factory.description())
                    .append(pads.isEmpty() ? "" : ". Pads: " + pads)
                    .append(twin == null ? ".\n" + table(rows) : ". Properties as [" + twin + "](#" + twin + ").\n");
        }
        Project.assertGenerated("docs/elements.md", page.toString());
    }

    private static List<String> rows(String prefix, Node node) {
        return node.properties().stream()
                .sorted(Comparator.comparing(Property::name))
                .map(property -> "| `" + prefix + property.name() + "` | " + cell(property.description()) + " | "
                        + cell(InspectCommand.details(node, property)) + " |\n")
                .toList();
    }

    private static String cell(String text) {
        return text.replace("|", "\\|").replace("<", "&lt;").replace("\n", " ");
    }

    private static String table(List<String> rows) {
        return rows.isEmpty() ? "" : "\n| Property | Meaning | Values |\n| --- | --- | --- |\n" + String.join("", rows);
    }
}
