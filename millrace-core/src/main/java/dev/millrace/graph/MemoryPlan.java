package dev.millrace.graph;

import dev.millrace.internal.text.Sizes;
import dev.millrace.internal.text.Table;
import dev.millrace.time.ClockTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The most buffer memory that each stage of a pipeline can hold with its present caps. Immutable. */
public final class MemoryPlan {
    private final List<Row> rows;
    /** The part of the minimum that queues share rather than own. */
    final long sharedMinimum;

    /** One reason for which one element holds memory. Immutable. */
    public static final class Row {
        private final String element;
        private final long buffers;
        private final long bufferSize;
        private final String reason;
        private final boolean estimate;
        final long fewest;
        private final @Nullable String unboundedProperty;

        Row(
                String element,
                long fewest,
                long buffers,
                long bufferSize,
                String reason,
                boolean estimate,
                @Nullable String unboundedProperty) {
            this.element = element;
            this.fewest = fewest;
            this.buffers = buffers;
            this.bufferSize = bufferSize;
            this.reason = reason;
            this.estimate = estimate;
            this.unboundedProperty = unboundedProperty;
        }

        /** The element's name. */
        public String element() {
            return element;
        }

        /** The most buffers that it holds for this reason. */
        public long buffers() {
            return buffers;
        }

        /** The most bytes in one of them. */
        public long bufferSize() {
            return bufferSize;
        }

        /** The number of buffers times their size. */
        public long bytes() {
            return ClockTime.scale(buffers, bufferSize, 1);
        }

        /** Why it holds them, such as a pool, a queue's limit or reference frames. */
        public String reason() {
            return reason;
        }

        /** Whether the size is only estimated, as for compressed data and memory inside a codec. */
        public boolean isEstimate() {
            return estimate;
        }

        /** If the element has no bound, the property that would give it one. */
        public Optional<String> unboundedProperty() {
            return Optional.ofNullable(unboundedProperty);
        }
    }

    MemoryPlan(List<Row> rows, long sharedMinimum) {
        this.rows = List.copyOf(rows);
        this.sharedMinimum = sharedMinimum;
    }

    /** At least one row for each element that is not a bin. */
    public List<Row> rows() {
        return rows;
    }

    /** The worst case; empty if some element has no bound. */
    public OptionalLong totalBytes() {
        if (rows.stream().anyMatch(row -> row.unboundedProperty != null)) {
            return OptionalLong.empty();
        }
        return OptionalLong.of(
                rows.stream().mapToLong(Row::bytes).reduce(0, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b));
    }

    /** The smallest {@linkplain Pipeline#setMemoryBudget budget} that the pipeline accepts. */
    public long minimumBytes() {
        return sharedMinimum
                + rows.stream().mapToLong(row -> row.fewest * row.bufferSize).sum();
    }

    /** The three elements that need most of the minimum. */
    String largestConsumers() {
        Map<String, Long> needs = new LinkedHashMap<>();
        rows.forEach(row -> needs.merge(row.element, row.fewest * row.bufferSize, Long::sum));
        return needs.entrySet().stream()
                .filter(need -> need.getValue() > 0)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(3)
                .map(need -> need.getKey() + " (" + Sizes.format(need.getValue()) + ")")
                .collect(Collectors.joining(", "));
    }

    /** The plan as a table. */
    @Override
    public String toString() {
        Table table = new Table("lrrrl").add("Element", "Buffers", "Size", "Bytes", "Reason");
        for (Row row : rows) {
            if (row.unboundedProperty != null) {
                table.add(row.element, "no bound", Sizes.format(row.bufferSize), "no bound", row.reason);
            } else {
                table.add(
                        row.element,
                        row.buffers,
                        row.bufferSize == 0 ? "" : Sizes.format(row.bufferSize),
                        Sizes.format(row.bytes()),
                        row.reason + (row.estimate ? " (estimate)" : ""));
            }
        }
        OptionalLong total = totalBytes();
        String sum = total.isPresent()
                ? Sizes.format(total.getAsLong()) + " (" + total.getAsLong() + " bytes)"
                : "no bound; set "
                        + rows.stream()
                                .filter(row -> row.unboundedProperty != null)
                                .map(row -> row.unboundedProperty + " on " + row.element)
                                .collect(Collectors.joining(" and "));
        return table + "\nTotal: " + sum + "\nSmallest budget: " + Sizes.format(minimumBytes()) + " (" + minimumBytes()
                + " bytes)";
    }
}
