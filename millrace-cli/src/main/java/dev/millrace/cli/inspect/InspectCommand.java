package dev.millrace.cli.inspect;

import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PadTemplate;
import dev.millrace.node.Node;
import dev.millrace.node.Property;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code millrace inspect [NAME]}. */
@Command(name = "inspect", description = "Lists the elements, or shows the pads and properties of one.")
public final class InspectCommand implements Runnable {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The element to show.")
    private @Nullable String name;

    @Spec
    private @Nullable CommandSpec spec;

    public InspectCommand() {}

    @Override
    public void run() {
        Registry registry = Registry.getDefault();
        StringBuilder text = new StringBuilder();
        if (name == null) {
            registry.factories()
                    .forEach(factory -> text.append(
                            String.format(Locale.ROOT, "%-22s %s\n", factory.name(), factory.description())));
        } else {
            describe(registry.factory(name), text);
        }
        Objects.requireNonNull(spec).commandLine().getOut().append(text).flush();
    }

    private static void describe(ElementFactory factory, StringBuilder text) {
        Element element = factory.create();
        text.append(factory.name()).append(": ").append(factory.description()).append('\n');
        text.append("Kind: ")
                .append(factory.kind())
                .append(", rank ")
                .append(factory.rank())
                .append("\n\nPads:\n");
        for (PadTemplate template : element.padTemplates()) {
            text.append("  ")
                    .append(template.name())
                    .append(template.isSource() ? " (output, " : " (input, ")
                    .append(template.presence().name().toLowerCase(Locale.ROOT))
                    .append(")\n");
            text.append("    ")
                    .append(template.caps().toString().replace("; ", "\n    "))
                    .append('\n');
        }
        text.append("\nProperties:\n  name: The element's name in its pipeline\n");
        properties(element, text);
        for (PadTemplate template : element.padTemplates()) {
            if (template.presence() == PadTemplate.Presence.REQUEST
                    && element.requestPad(template.name()) instanceof Pad pad
                    && !pad.properties().isEmpty()) {
                text.append("\nProperties of the pads ")
                        .append(template.name())
                        .append(", set as ")
                        .append(template.padName(0))
                        .append("::name=value:\n");
                properties(pad, text);
            }
        }
    }

    private static void properties(Node node, StringBuilder text) {
        node.properties().stream()
                .sorted(Comparator.comparing(Property::name))
                .forEach(property -> text.append("  ")
                        .append(property.name())
                        .append(": ")
                        .append(property.description())
                        .append("\n    ")
                        .append(details(node, property))
                        .append('\n'));
    }

    /** The type, range and default of a property. */
    public static <T> String details(Node node, Property<T> property) {
        String values = property.choices().isEmpty()
                ? property.typeName()
                : "one of " + String.join(", ", property.choices().keySet());
        String range = property.min().isEmpty()
                ? ""
                : " from " + property.min().get() + " to " + property.max().orElseThrow();
        String initial = property.format(property.defaultValue());
        return values
                + range
                + (node.isReadOnly(property) ? "; read-only" : "; default " + (initial.isEmpty() ? "not set" : initial))
                + (property.isControllable() ? "; controllable" : "");
    }
}
