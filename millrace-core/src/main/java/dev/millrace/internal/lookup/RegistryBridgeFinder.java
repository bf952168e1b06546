package dev.millrace.internal.lookup;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.graph.PadTemplate;
import dev.millrace.internal.bridge.BridgeFinder;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds bridging elements in the default registry. */
public final class RegistryBridgeFinder implements BridgeFinder {
    public RegistryBridgeFinder() {}

    @Override
    public Optional<String> converterOf(Structure media, String field) {
        Structure bare = Structure.of(media.name()).withFeatures(media.features());
        Structure wish = bare.with(field, media.get(field).orElseThrow());
        Caps type = Caps.of(bare);
        return Registry.getDefault().factories().stream()
                .filter(factory -> factory.convertedFields().contains(field)
                        && factory.canTake(type)
                        && canSet(factory, wish, field))
                .min(Comparator.comparingInt(
                        factory -> factory.convertedFields().size()))
                .map(ElementFactory::name);
    }

    @Override
    public Optional<String> between(Caps offered, Caps wanted) {
        List<ElementFactory> takers = Registry.getDefault().factories().stream()
                .filter(factory -> names(factory, false, offered))
                .toList();
        // Downstream lists its types in order of preference.
        return wanted.structures().stream()
                .flatMap(type -> takers.stream()
                        .filter(factory -> names(factory, true, Caps.of(type)))
                        .max(Comparator.comparingInt(ElementFactory::rank))
                        .stream())
                .findFirst()
                .map(ElementFactory::name);
    }

    /** Where a template states a range for the field, the value must lie in it. */
    private static boolean canSet(ElementFactory factory, Structure wish, String field) {
        List<Structure> ranges = factory.padTemplates().stream()
                .filter(PadTemplate::isSource)
                .flatMap(template -> template.caps().structures().stream())
                .filter(output -> output.name().equals(wish.name()) && output.has(field))
                .toList();
        return ranges.isEmpty() || Caps.of(ranges).canIntersect(Caps.of(wish));
    }

    /** A pad that takes any caps, or any kind of memory, only passes them on and so converts nothing. */
    private static boolean names(ElementFactory factory, boolean output, Caps caps) {
        return factory.padTemplates().stream()
                .filter(template -> template.isSource() == output)
                .flatMap(template -> template.caps().structures().stream())
                .anyMatch(fields -> !fields.features().isAny() && caps.canIntersect(Caps.of(fields)));
    }
}
