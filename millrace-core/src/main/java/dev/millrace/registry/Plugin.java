package dev.millrace.registry;

import java.util.ServiceLoader;

/**
 * Brings elements to the default registry. Name the class in {@code META-INF/services} and in a {@code provides} clause
 * for {@link ServiceLoader} to find it. Every plug-in registers at each start-up, so it must not load anything heavy.
 */
public interface Plugin {
    /** Adds its factories and type finders. Called once for each registry, on the thread that makes that. */
    void register(Registry registry);
}
