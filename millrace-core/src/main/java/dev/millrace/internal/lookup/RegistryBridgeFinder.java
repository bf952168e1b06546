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
                .filter(factory -> factory.padTemplates().stream()
                                .noneMatch(template -> template.caps().isAny())
                        && factory.canTake(offered)
                        && factory.canMake(wanted))
                .max(Comparator.comparingInt(ElementFactory::rank))
                .map(ElementFactory::name);
    }
}
