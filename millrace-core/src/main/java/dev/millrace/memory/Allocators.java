package dev.millrace.memory;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The allocators known by name, and the default one. Thread-safe. */
public final class Allocators {
    private static final Allocator SYSTEM = new SystemAllocator();
    private static final Map<String, Allocator> REGISTERED = new ConcurrentHashMap<>(Map.of(SYSTEM.type(), SYSTEM));
    private static volatile Allocator defaultAllocator = SYSTEM;

    private Allocators() {}

    /** Ordinary off-heap memory, registered as {@code SystemMemory}. */
    public static Allocator system() {
        return SYSTEM;
    }

    /** Registers an allocator, replacing any of that name. */
    public static void register(String name, Allocator allocator) {
        REGISTERED.put(name, allocator);
    }

    /** The allocator that was registered under this name. */
    public static Optional<Allocator> find(String name) {
        return Optional.ofNullable(REGISTERED.get(name));
    }

    /** The allocator that is used when none is named. */
    public static Allocator getDefault() {
        return defaultAllocator;
    }

    /** Replaces the default for the whole JVM. */
    public static void setDefault(Allocator allocator) {
        defaultAllocator = allocator;
    }
}
