package dev.millrace.fuzz;

import dev.millrace.cli.launch.PipelineFileTarget;
import dev.millrace.memory.LeakTracker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** What Jazzer calls: runs the target that the property {@code millrace.fuzz} names, and looks for leaks. */
public final class Fuzzer {
    private static final Target TARGET = target(System.getProperty("millrace.fuzz", ""));
    private static final AtomicReference<@Nullable Throwable> UNCAUGHT = new AtomicReference<>();

    private Fuzzer() {}

    private static Target target(String name) {
        return switch (name) {
            case "caps" -> new CapsTarget();
            case "launch" -> new LaunchTarget();
            case "file" -> new PipelineFileTarget();
            case "wav" -> new WavTarget();
            case "y4m" -> new Y4mTarget();
            case "rtp" -> new RtpTarget();
            case "h264" -> new H264Target();
            case "typefind" -> new TypeFindTarget();
            case "clock" -> new ClockTarget();
            default -> throw new IllegalArgumentException("there is no target \"" + name + "\"");
        };
    }

    /** Writes the target's seeds into a folder. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        List<byte[]> seeds = TARGET.seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(folder.resolve("seed-" + i), seeds.get(i));
        }
    }

    /** Runs the seeds once, as instrumenting the classes that they load would pass for a hang later. */
    public static void fuzzerInitialize() {
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> UNCAUGHT.set(failure));
        TARGET.seeds().forEach(Fuzzer::fuzzerTestOneInput);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try (LeakTracker tracker = LeakTracker.start()) {
            TARGET.accept(input);
            List<Throwable> leaks = tracker.leaks();
            if (!leaks.isEmpty()) {
                throw new AssertionError(leaks.size() + " handles were never released", leaks.getFirst());
            }
        }
        if (UNCAUGHT.getAndSet(null) instanceof Throwable failure) {
            throw new AssertionError("a thread died", failure);
        }
    }
}
