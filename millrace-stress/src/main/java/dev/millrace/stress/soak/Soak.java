package dev.millrace.stress.soak;

import dev.millrace.memory.LeakTracker;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** Builds, plays, seeks and closes pipelines over and over, and fails if the process grows or a cycle hangs. Linux only. */
public final class Soak {
    private static final int SAMPLES = 10;
    private static final int WARM_UP_SAMPLES = 3;
    private static final int FEWEST_CYCLES = 1000;
    private static final long LONGEST_CYCLE_SECONDS = 20;

    private Soak() {}

    public static void main(String[] args) throws IOException, InterruptedException, JMException {
        int cycles = args.length == 0 ? 10_000 : args[0].matches("\\d{1,9}") ? Integer.parseInt(args[0]) : 0;
        if (cycles < FEWEST_CYCLES || args.length > 1) {
            System.err.println("usage: soak [cycles], with at least " + FEWEST_CYCLES + " cycles");
            System.exit(2);
        }
        Path folder = Files.createTempDirectory("millrace-soak");
        List<Clip> clips = Clip.makeAll(folder);
        List<String> growth;
        try (LeakTracker tracker = LeakTracker.start();
                ExecutorService driver = Executors.newSingleThreadExecutor()) {
            List<Map<Gauge, Long>> samples = new ArrayList<>();
            printRow("cycles", Stream.of(Gauge.values()).map(gauge -> gauge.heading));
            for (int done = 0; samples.size() < SAMPLES; ) {
                for (; done < (long) cycles * (samples.size() + 1) / SAMPLES; done++) {
                    runOrExit(driver, new Cycle(done, clips), folder);
                }
                samples.add(sample(tracker));
                printRow(done, samples.getLast().values().stream());
            }
            tracker.leaks().stream().limit(3).forEach(Throwable::printStackTrace);
            growth = growth(samples);
        }
        for (Clip clip : clips) {
            clip.delete();
        }
        Files.delete(folder);
        System.out.println(growth.isEmpty() ? "flat" : String.join("\n", growth));
        System.exit(growth.isEmpty() ? 0 : 1);
    }

    private static void runOrExit(ExecutorService driver, Cycle cycle, Path folder)
            throws InterruptedException, JMException {
        try {
            driver.submit(() -> {
                        cycle.run();
                        return true;
                    })
                    .get(LONGEST_CYCLE_SECONDS, TimeUnit.SECONDS);
            return;
        } catch (ExecutionException e) {
            e.printStackTrace();
            System.err.println(cycle + " failed; its files are in " + folder);
        } catch (TimeoutException e) {
            System.err.println(diagnose("threadPrint"));
            System.err.println(cycle + " hangs; its files are in " + folder);
        }
        System.exit(1);
    }

    /** The least of a few readings, since the stall watchdog's thread outlives the last pipeline by a moment. */
    private static Map<Gauge, Long> sample(LeakTracker tracker) throws IOException, InterruptedException, JMException {
        Map<Gauge, Long> least = new EnumMap<>(Gauge.class);
        for (int i = 0; i < 4; i++) {
            System.gc();
            Thread.sleep(500);
            diagnose("systemTrimNativeHeap");
            for (Gauge gauge : Gauge.values()) {
                least.merge(gauge, gauge.read(tracker), Math::min);
            }
        }
        return least;
    }

    private static List<String> growth(List<Map<Gauge, Long>> samples) {
        List<String> found = new ArrayList<>();
        for (Gauge gauge : Gauge.values()) {
            List<Long> values = samples.stream()
                    .map(sample -> Objects.requireNonNull(sample.get(gauge)))
                    .toList();
            // The sizes waver, so only a rise that lasts counts; the counts are exact.
            long warm = gauge == Gauge.BUFFERS ? 0 : Collections.max(values.subList(0, WARM_UP_SAMPLES));
            long last = gauge.allowance == 0
                    ? values.getLast()
                    : Collections.min(values.subList(SAMPLES - WARM_UP_SAMPLES, SAMPLES));
            if (last > warm + gauge.allowance) {
                found.add(gauge.heading + " grew from " + warm + " to " + last);
            }
        }
        return found;
    }

    /** Runs one of {@code jcmd}'s commands on this JVM. */
    private static Object diagnose(String command) throws JMException {
        var server = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = new ObjectName("com.sun.management:type=DiagnosticCommand");
        return server.invoke(name, command, new Object[] {new String[0]}, new String[] {String[].class.getName()});
    }

    private static void printRow(Object first, Stream<?> rest) {
        System.out.println(Stream.concat(Stream.of(first), rest)
                .map(cell -> String.format(Locale.ROOT, "%14s", cell))
                .collect(Collectors.joining()));
    }
}
