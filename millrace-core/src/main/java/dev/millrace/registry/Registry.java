package dev.millrace.registry;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.internal.text.Suggestions;
import java.net.URI;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Element factories by name, and type finders. Thread-safe. */
public final class Registry {
    private final Map<String, ElementFactory> factories = new ConcurrentHashMap<>();
    private final Map<String, String> unavailable = new ConcurrentHashMap<>();
    private final List<TypeFinder> typeFinders = new CopyOnWriteArrayList<>();
    private final List<Function<String, Optional<ElementFactory>>> fallbacks = new CopyOnWriteArrayList<>();

    private static final class Default {
        static final Registry INSTANCE = withPlugins(Registry.class.getClassLoader());

        private Default() {}
    }

    /** An empty registry. */
    public Registry() {}

    /** The registry that is used when none is named; it has every plug-in beside Millrace's own classes. */
    public static Registry getDefault() {
        return Default.INSTANCE;
    }

    /** A new registry with every {@link Plugin} that a class loader can find. A broken one is logged and left out. */
    public static Registry withPlugins(ClassLoader loader) {
        Registry registry = new Registry();
        Iterator<Plugin> plugins = ServiceLoader.load(Plugin.class, loader).iterator();
        for (int failures = 0; failures < 100; failures++) {
            try {
                plugins.forEachRemaining(plugin -> plugin.register(registry));
                break;
            } catch (ServiceConfigurationError | RuntimeException | LinkageError e) {
                System.getLogger("dev.millrace").log(System.Logger.Level.WARNING, "a plug-in was left out: " + e);
            }
        }
        return registry;
    }

    /** Adds a factory, replacing any of the same name. */
    public void register(ElementFactory factory) {
        factories.put(factory.name(), factory);
    }

    /** Adds an application's own element under a name. */
    public void register(String name, Supplier<? extends Element> maker) {
        register(ElementFactory.of(name, "Generic", name, maker));
    }

    /** Says what to do instead, when someone asks for an element that is not there. */
    public void registerUnavailable(String name, String advice) {
        unavailable.put(name, advice);
    }

    /** Adds a way to look up names that are too many or too costly to register; it is asked about unknown names. */
    public void registerFallback(Function<String, Optional<ElementFactory>> lookup) {
        fallbacks.add(lookup);
    }

    /** Adds a finder for {@link #findType} to ask. */
    public void registerTypeFinder(TypeFinder finder) {
        typeFinders.add(finder);
    }

    /** The factory of that name, registered or from a fallback. */
    public Optional<ElementFactory> find(String name) {
        ElementFactory known = factories.get(name);
        return known != null
                ? Optional.of(known)
                : fallbacks.stream()
                        .flatMap(lookup -> lookup.apply(name).stream())
                        .findFirst();
    }

    /** Like {@link #find}, but throws {@link IllegalArgumentException}, suggesting the nearest name. */
    public ElementFactory factory(String name) {
        ElementFactory found = find(name).orElse(null);
        if (found == null) {
            String advice = unavailable.get(name);
            String hint = advice != null
                    ? ": " + advice
                    : Suggestions.didYouMean(
                            name, factories().stream().map(ElementFactory::name).toList());
            throw new IllegalArgumentException("there is no element \"" + name + "\""
                    + (hint.isEmpty() ? "; millrace inspect lists them all" : hint));
        }
        return found;
    }

    /** A new element; see {@link #factory}. */
    public Element create(String name) {
        return factory(name).create();
    }

    /**
     * A new source that reads an address.
     *
     * @throws IllegalArgumentException if no element reads its scheme
     */
    public Element createSource(URI uri) {
        String scheme = Objects.requireNonNullElse(uri.getScheme(), "").toLowerCase(Locale.ROOT);
        Element source = factories().stream()
                .filter(factory -> factory.uriSchemes().contains(scheme))
                .max(Comparator.comparingInt(ElementFactory::rank))
                .orElseThrow(() -> new IllegalArgumentException(
                        "no element reads addresses that start with \"" + scheme + ":\"; known are "
                                + factories().stream()
                                        .flatMap(factory -> factory.uriSchemes().stream())
                                        .distinct()
                                        .sorted()
                                        .collect(Collectors.joining(", "))))
                .create();
        if (source.hasProperty("uri")) {
            source.set("uri", uri.toString());
        } else {
            source.set(
                    "location",
                    scheme.equals("file")
                            ? Objects.requireNonNullElse(uri.getPath(), uri.getSchemeSpecificPart())
                            : uri.toString());
        }
        return source;
    }

    /** All factories, by name. */
    public List<ElementFactory> factories() {
        return factories.values().stream()
                .sorted(Comparator.comparing(ElementFactory::name))
                .toList();
    }

    /** The factories of a kind that may be chosen automatically for a stream, the best first. */
    public List<ElementFactory> candidates(String kind, Caps input) {
        return factories().stream()
                .filter(factory ->
                        factory.rank() > ElementFactory.RANK_NONE && factory.isKind(kind) && factory.canTake(input))
                .sorted(Comparator.comparingInt(factory -> -factory.rank()))
                .toList();
    }

    /** The likeliest type of a stream that starts with these bytes. */
    public Optional<TypeFinder.Match> findType(byte[] head) {
        return typeFinders.stream()
                .flatMap(finder -> finder.find(head).stream())
                .max(Comparator.comparingInt(TypeFinder.Match::probability));
    }
}
