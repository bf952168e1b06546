package dev.millrace.graph;

import dev.millrace.internal.text.Sizes;
import dev.millrace.internal.text.Table;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What each element of a pipeline has done since statistics were enabled. Immutable. */
public final class Statistics {
    private final List<Row> rows;
    private final long peakBytes;

    /** The figures of one element. Immutable. */
    public static final class Row {
        private final String element;
        private final long buffers;
        private final long bytes;
        private final long nanos;
        private final double meanQueueFill;
        private final long peakQueueFill;
        private final long drops;
        private final long copies;
        private final long peakBytes;

        Row(Meter meter) {
            Element owner = meter.element;
            boolean sink = owner.isSink();
            this.element = owner.name();
            this.buffers = (sink ? meter.buffersIn : meter.buffersOut).sum();
            this.bytes = (sink ? meter.bytesIn : meter.bytesOut).sum();
            this.nanos = Math.max(0, meter.nanos.sum());
            this.meanQueueFill = (double) meter.fillSum.sum() / (double) Math.max(1, meter.fillSamples.sum());
            this.peakQueueFill = meter.peakFill.get();
            this.drops = owner.drops.sum();
            this.copies = meter.account.copies();
            this.peakBytes = meter.account.peakBytes();
        }

        /** The element's name. */
        public String element() {
            return element;
        }

        /** The buffers that it pushed or, for a sink, took. */
        public long buffers() {
            return buffers;
        }

        /** The size of those buffers. */
        public long bytes() {
            return bytes;
        }

        /** Time on streaming threads inside this element, without its waits and the elements that it pushes to. */
        public Duration processingTime() {
            return Duration.ofNanos(nanos);
        }

        /** For a queue, how many buffers it held on average after taking one; otherwise 0. */
        public double meanQueueFill() {
            return meanQueueFill;
        }

        /** For a queue, the most buffers that it held; otherwise 0. */
        public long peakQueueFill() {
            return peakQueueFill;
        }

        /** The buffers that it dropped for being late or for lack of room. */
        public long drops() {
            return drops;
        }

        /** How often its buffers had to be copied because they were shared or scattered. */
        public long copies() {
            return copies;
        }

        /** The most memory that was charged to it: the buffers that it made, wherever they were held. */
        public long peakBytes() {
            return peakBytes;
        }
    }

    Statistics(List<Row> rows, long peakBytes) {
        this.rows = List.copyOf(rows);
        this.peakBytes = peakBytes;
    }

    /** A row for each element that is not a bin, including those that have been removed. */
    public List<Row> rows() {
        return rows;
    }

    /** The most buffer memory that the whole pipeline had at one time. */
    public long peakBytes() {
        return peakBytes;
    }

    /** The name of the element with the most processing time. */
    public Optional<String> bottleneck() {
        return rows.stream()
                .filter(row -> row.nanos > 0)
                .max(Comparator.comparingLong(row -> row.nanos))
                .map(Row::element);
    }

    /** The statistics as a table. */
    @Override
    public String toString() {
        Table table = new Table("lrrrrrrr")
                .add("Element", "Buffers", "Bytes", "Time", "Queue fill (mean/peak)", "Drops", "Copies", "Peak memory");
        for (Row row : rows) {
            String fill = row.peakQueueFill == 0
                    ? ""
                    : String.format(Locale.ROOT, "%.1f/%d", row.meanQueueFill, row.peakQueueFill);
            table.add(
                    row.element,
                    row.buffers,
                    Sizes.format(row.bytes),
                    String.format(Locale.ROOT, "%.1f ms", (double) row.nanos / 1e6),
                    fill,
                    row.drops,
                    row.copies,
                    Sizes.format(row.peakBytes));
        }
        return table + "\nPeak memory: " + Sizes.format(peakBytes) + "\nBottleneck: "
                + bottleneck().orElse("none");
    }
}
