package dev.millrace.internal.lookup;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.internal.bridge.BridgeFinder;
import dev.millrace.registry.ElementFactory;
import dev.millrace.registry.Registry;
import java.util.Comparator;
import java.util.Optional;

/** Finds bridging elements in the default registry. */
public final class RegistryBridgeFinder implements BridgeFinder {
    public RegistryBridgeFinder() {}

    @Override
    public Optional<String> converterOf(Structure media, String field) {
        Caps type = Caps.of(Structure.of(media.name()).withFeatures(media.features()));
        return Registry.getDefault().factories().stream()
                .filter(factory -> factory.convertedFields().contains(field) && factory.canTake(type))
                .min(Comparator.comparingInt(
                        factory -> factory.convertedFields().size()))
                .map(ElementFactory::name);
    }

    @Override
    public Optional<String> between(Caps offered, Caps wanted) {
        return Registry.getDefault().factories().stream()
                .filter(factory -> names(factory, false, offered) && names(factory, true, wanted))
                .max(Comparator.comparingInt(ElementFactory::rank))
                .map(ElementFactory::name);
    }

    /** A pad that takes any caps, or any kind of memory, only passes them on and so converts nothing. */
    private static boolean names(ElementFactory factory, boolean output, Caps caps) {
        return factory.padTemplates().stream()
                .filter(template -> template.isSource() == output)
                .flatMap(template -> template.caps().structures().stream())
                .anyMatch(fields -> !fields.features().isAny() && caps.canIntersect(Caps.of(fields)));
    }
}
