package dev.millrace.stress.soak;

import dev.millrace.memory.LeakTracker;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** What the soak watches, and by how much each may rise after warm-up without counting as growth. */
enum Gauge {
    RESIDENT("resident KiB", 4096),
    HEAP("heap KiB", 512),
    THREADS("threads", 0),
    FILES("files", 0),
    BUFFERS("buffers", 0);

    final String heading;
    final long allowance;

    Gauge(String heading, long allowance) {
        this.heading = heading;
        this.allowance = allowance;
    }

    /** Threads and files are the kernel's counts, so they include FFmpeg's. */
    long read(LeakTracker tracker) throws IOException {
        return switch (this) {
            case RESIDENT -> status("VmRSS:");
            case HEAP ->
                ManagementFactory.getMemoryPoolMXBeans().stream()
                                .map(MemoryPoolMXBean::getCollectionUsage)
                                .filter(Objects::nonNull)
                                .mapToLong(MemoryUsage::getUsed)
                                .sum()
                        / 1024;
            case THREADS -> status("Threads:");
            case FILES -> {
                try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
                    yield open.count();
                }
            }
            case BUFFERS -> tracker.leaks().size();
        };
    }

    private static long status(String key) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(key))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
