package dev.millrace.stress.soak;

import dev.millrace.memory.LeakTracker;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** What the soak watches, and by how much each may rise after warm-up without counting as growth. */
enum Gauge {
    /** This wavers by several MiB with the C heap's fragments; a leak shows far sooner in the next two. */
    RESIDENT("resident KiB", 8192),
    MALLOC("malloc KiB", 2048),
    HEAP("heap KiB", 512),
    THREADS("threads", 0),
    FILES("files", 0),
    BUFFERS("buffers", 0);

    private static final int MAPPED_BYTES = 4;
    private static final int USED_BYTES = 7;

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
            case MALLOC -> mallocated() / 1024;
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

    /** The bytes of the C heap that are in use, by glibc's count: FFmpeg's, the JVM's and those of buffers. */
    @SuppressWarnings("restricted") // The function fills a structure of ten sizes.
    private static long mallocated() {
        Linker linker = Linker.nativeLinker();
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment counts = (MemorySegment) linker.downcallHandle(
                            linker.defaultLookup().findOrThrow("mallinfo2"),
                            FunctionDescriptor.of(
                                    MemoryLayout.structLayout(MemoryLayout.sequenceLayout(10, ValueLayout.JAVA_LONG))))
                    .invoke(arena);
            return counts.getAtIndex(ValueLayout.JAVA_LONG, MAPPED_BYTES)
                    + counts.getAtIndex(ValueLayout.JAVA_LONG, USED_BYTES);
        } catch (Throwable e) {
            throw new IllegalStateException("cannot measure the C heap; the soak needs glibc 2.33 or newer", e);
        }
    }

    private static long status(String key) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(key))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
