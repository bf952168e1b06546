package dev.millrace.cli.launch;

import dev.millrace.cli.support.Json;
import dev.millrace.graph.MemoryPlan;
import dev.millrace.graph.Statistics;
import java.util.ArrayList;
import java.util.List;

/** The memory plan and the statistics as JSON. */
final class Reports {
    private Reports() {}

    static String json(MemoryPlan plan) {
        List<Object> rows = new ArrayList<>();
        for (MemoryPlan.Row row : plan.rows()) {
            boolean bounded = row.unboundedProperty().isEmpty();
            rows.add(Json.object(
                    "element",
                    row.element(),
                    "buffers",
                    bounded ? (Object) row.buffers() : null,
                    "bufferBytes",
                    row.bufferSize(),
                    "bytes",
                    bounded ? (Object) row.bytes() : null,
                    "reason",
                    row.reason(),
                    "estimate",
                    row.isEstimate(),
                    "boundedBy",
                    row.unboundedProperty().orElse(null)));
        }
        return Json.write(Json.object(
                "totalBytes",
                plan.totalBytes().isPresent() ? (Object) plan.totalBytes().getAsLong() : null,
                "minimumBytes",
                plan.minimumBytes(),
                "elements",
                rows));
    }

    static String json(Statistics statistics) {
        List<Object> rows = new ArrayList<>();
        for (Statistics.Row row : statistics.rows()) {
            rows.add(Json.object(
                    "element",
                    row.element(),
                    "buffers",
                    row.buffers(),
                    "bytes",
                    row.bytes(),
                    "processingNanos",
                    row.processingTime().toNanos(),
                    "meanQueueFill",
                    row.meanQueueFill(),
                    "peakQueueFill",
                    row.peakQueueFill(),
                    "drops",
                    row.drops(),
                    "copies",
                    row.copies(),
                    "peakBytes",
                    row.peakBytes()));
        }
        return Json.write(Json.object(
                "peakBytes",
                statistics.peakBytes(),
                "bottleneck",
                statistics.bottleneck().orElse(null),
                "elements",
                rows));
    }
}
