package dev.millrace.graph;

import java.util.function.Supplier;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

/** A {@link Statistics.Row} for Flight Recorder. */
@Name("dev.millrace.ElementStatistics")
@Label("Element Statistics")
@Category("Millrace")
@StackTrace(false)
final class ElementEvent extends jdk.jfr.Event {
    String pipeline = "";
    String element = "";
    long buffers;

    @DataAmount
    long bytes;

    @Timespan
    long processingTime;

    double meanQueueFill;
    long peakQueueFill;
    long drops;
    long copies;

    @DataAmount
    long peakBytes;

    @DataAmount
    long pipelinePeakBytes;

    boolean bottleneck;

    static void commitAll(String pipeline, Supplier<Statistics> reader) {
        if (!FlightRecorder.isInitialized()) {
            return;
        }
        Statistics statistics = reader.get();
        for (Statistics.Row row : statistics.rows()) {
            ElementEvent event = new ElementEvent();
            event.pipeline = pipeline;
            event.element = row.element();
            event.buffers = row.buffers();
            event.bytes = row.bytes();
            event.processingTime = row.processingTime().toNanos();
            event.meanQueueFill = row.meanQueueFill();
            event.peakQueueFill = row.peakQueueFill();
            event.drops = row.drops();
            event.copies = row.copies();
            event.peakBytes = row.peakBytes();
            event.pipelinePeakBytes = statistics.peakBytes();
            event.bottleneck =
                    statistics.bottleneck().filter(row.element()::equals).isPresent();
            event.commit();
        }
    }
}
