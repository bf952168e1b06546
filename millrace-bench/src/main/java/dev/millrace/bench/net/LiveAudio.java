package dev.millrace.bench.net;

import dev.millrace.Millrace;
import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.memory.Buffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Runs many live audio pipelines in one JVM and prints a row of a table: the share of buffers delivered, CPU, resident
 * memory, and how late buffers reach the sink. The script {@code live-audio} puts GStreamer's row beside it. Linux only.
 *
 * <p>Arguments: pipelines, seconds of warm-up, seconds to measure, {@code platform} or {@code virtual} threads, and
 * the launch line without its sink.
 */
public final class LiveAudio {
    /** Lateness is taken from this many pipelines: on GStreamer's side each reading costs a call into Python. */
    private static final int WATCHED = 5;

    private LiveAudio() {}

    private static final class Meter extends Sink {
        final AtomicLong played = new AtomicLong();
        volatile @Nullable List<Long> lateness;

        Meter() {
            super(Caps.ANY);
        }

        @Override
        protected FlowResult render(Buffer buffer) {
            played.addAndGet(buffer.duration());
            if (lateness instanceof List<Long> readings) {
                readings.add(runningTime() - segment().toRunningTime(buffer.pts()) - latency());
            }
            return FlowResult.OK;
        }
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        int count = Integer.parseInt(args[0]);
        List<Pipeline> pipelines = new ArrayList<>();
        List<Meter> meters = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                Pipeline pipeline = Millrace.parse(args[4] + " name=last");
                pipelines.add(pipeline);
                meters.add(pipeline.add(new Meter()));
                pipeline.element("last", Element.class).link(meters.getLast());
                if (args[3].equals("virtual")) {
                    pipeline.setThreadFactory(Thread.ofVirtual().factory());
                }
                pipeline.play();
            }
            Thread.sleep(Duration.ofSeconds(Long.parseLong(args[1])));
            String row = measure(meters, Duration.ofSeconds(Long.parseLong(args[2])));
            for (Pipeline pipeline : pipelines) {
                if (pipeline.failure().isPresent()) {
                    throw pipeline.failure().get();
                }
            }
            System.out.println("| Millrace, " + args[3] + " threads | " + row);
        } finally {
            pipelines.forEach(Pipeline::close);
        }
    }

    private static String measure(List<Meter> meters, Duration length) throws IOException, InterruptedException {
        List<Long> lateness = Collections.synchronizedList(new ArrayList<>());
        for (int i = 0; i < WATCHED; i++) {
            meters.get(i * meters.size() / WATCHED).lateness = lateness;
        }
        long playedBefore = played(meters);
        long cpuBefore = cpuNanos();
        long began = System.nanoTime();
        Thread.sleep(length);
        double elapsed = (double) (System.nanoTime() - began);
        double cpu = (cpuNanos() - cpuBefore) / elapsed;
        double delivered = (played(meters) - playedBefore) / elapsed / meters.size();
        long[] sorted = List.copyOf(lateness).stream()
                .mapToLong(Long::longValue)
                .sorted()
                .toArray();
        return String.format(
                Locale.ROOT,
                "%.1f %% | %.0f %% | %d MiB | %.2f ms | %.2f ms | %.2f ms |",
                100 * delivered,
                100 * cpu,
                residentKibibytes() / 1024,
                sorted[sorted.length / 2] / 1e6,
                sorted[sorted.length * 99 / 100] / 1e6,
                sorted[sorted.length - 1] / 1e6);
    }

    private static long played(List<Meter> meters) {
        return meters.stream().mapToLong(meter -> meter.played.get()).sum();
    }

    private static long cpuNanos() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    private static long residentKibibytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("[^0-9]", "")))
                .sum();
    }
}
