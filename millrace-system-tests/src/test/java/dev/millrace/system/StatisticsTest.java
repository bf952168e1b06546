package dev.millrace.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.Millrace;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.graph.Statistics;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatisticsTest {
    private static Statistics.Row row(Statistics statistics, String element) {
        return statistics.rows().stream()
                .filter(row -> row.element().equals(element))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void countsBuffersBytesFillAndDrops() throws Exception {
        try (Pipeline pipeline = Millrace.parse(
                "fakesrc num-buffers=50 sizetype=fixed sizemax=100 ! queue leaky=upstream max-size-buffers=5 ! fakesink")) {
            CompletableFuture<Void> sourceEnded = new CompletableFuture<>();
            pipeline.element("fakesrc0").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Event onEvent(Event event) {
                    if (event instanceof EosEvent) {
                        sourceEnded.complete(null);
                    }
                    return event;
                }
            });
            pipeline.enableStatistics();
            pipeline.pause();
            sourceEnded.get();
            pipeline.run();
            Statistics statistics = pipeline.statistics();
            assertThat(row(statistics, "fakesrc0").bytes()).isEqualTo(5000);
            assertThat(row(statistics, "queue0").peakQueueFill()).isEqualTo(5);
            assertThat(row(statistics, "queue0").drops())
                    .isPositive()
                    .isEqualTo(50 - row(statistics, "fakesink0").buffers());
            assertThat(statistics.peakBytes()).isBetween(500L, 800L);
        }
    }

    @Test
    void countsTheCopyOfASharedBuffer() {
        try (Pipeline pipeline = Millrace.parse(
                "audiotestsrc num-buffers=10 ! tee name=t ! volume volume=0.5 ! fakesink async=false t. ! fakesink async=false")) {
            pipeline.enableStatistics();
            pipeline.run();
            assertThat(pipeline.statistics().rows().stream()
                            .mapToLong(Statistics.Row::copies)
                            .sum())
                    .isLessThanOrEqualTo(10);
            try (Buffer first = Buffer.of(Allocators.system()
                            .allocate(
                                    8,
                                    AllocationParams.DEFAULT,
                                    pipeline.element("t").account()));
                    Buffer shared = first.copy()) {
                shared.map(MapMode.WRITE).close();
            }
            assertThat(row(pipeline.statistics(), "t").copies()).isEqualTo(1);
        }
    }

    @Test
    void theCommandNamesTheElementWithTheMostTimeAndWritesJson(@TempDir Path folder) throws IOException {
        Path json = folder.resolve("stats.json");
        assertThat(Command.line("launch --stats=%s videotestsrc num-buffers=3 ! queue ! fakesink", json)
                        .status())
                .isZero();
        String text = Files.readString(json);
        String slowest = Pattern.compile("\"element\": \"(\\w+)\"[^}]*\"processingNanos\": (\\d+)")
                .matcher(text)
                .results()
                .max(Comparator.comparingLong(row -> Long.parseLong(row.group(2))))
                .orElseThrow()
                .group(1);
        assertThat(text)
                .containsPattern("^\\{\n  \"peakBytes\": [1-9]")
                .contains("\"bottleneck\": \"" + slowest + "\"");
        assertThat(Command.line("launch --stats fakesrc num-buffers=3 ! fakesink")
                        .out())
                .contains("fakesink0", "Bottleneck: ");
    }

    @Test
    void theSameGoesToFlightRecorder(@TempDir Path folder) throws IOException {
        try (Recording recording = new Recording()) {
            recording.enable("dev.millrace.ElementStatistics");
            recording.start();
            Command.line("launch --stats fakesrc num-buffers=7 ! fakesink name=recorded");
            recording.dump(folder.resolve("run.jfr"));
        }
        assertThat(RecordingFile.readAllEvents(folder.resolve("run.jfr")))
                .anyMatch(event -> event.getString("element").equals("recorded") && event.getLong("buffers") == 7);
    }

    @Test
    void theGraphHasCapsOnItsLinksAndKeepsNamesAsText(@TempDir Path folder) throws IOException {
        Path dot = folder.resolve("graph.dot");
        assertThat(Command.line(
                                "launch --graph %s videotestsrc num-buffers=1 ! ( queue name=%s ) ! fakesink",
                                dot, "a\"];x->y[\\N")
                        .status())
                .isZero();
        assertThat(Files.readString(dot))
                .startsWith("digraph")
                .contains(
                        "subgraph cluster_",
                        "video/x-raw\\nformat=",
                        "width=320",
                        "label=\"a\\\"];x->y[\\\\N\\n(queue)\"");
    }
}
