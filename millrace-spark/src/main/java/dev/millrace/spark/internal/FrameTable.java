package dev.millrace.spark.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The files of one {@code load}, and how they are shared out. The driver only lists them; it opens none. */
final class FrameTable implements SupportsRead {
    static final StructType SCHEMA = new StructType()
            .add("path", DataTypes.StringType, false)
            .add("timestamp", DataTypes.DoubleType, false)
            .add("width", DataTypes.IntegerType, false)
            .add("height", DataTypes.IntegerType, false)
            .add("pixels", DataTypes.BinaryType, false);

    private static final int MOST_SPLITS = 10_000;

    private final HadoopFiles files;
    private final FrameOptions options;
    private final List<InputPartition> splits = new ArrayList<>();

    FrameTable(CaseInsensitiveStringMap given) {
        SparkSession session = SparkSession.active();
        files = HadoopFiles.of(session, given.asCaseSensitiveMap());
        options = FrameOptions.of(given, session);
        try {
            for (String pattern : paths(given)) {
                for (FileStatus file : files.list(pattern, given.getBoolean("recursiveFileLookup", false))) {
                    int count = Math.clamp(Math.ceilDiv(file.getLen(), options.splitBytes()), 1, MOST_SPLITS);
                    IntStream.range(0, count)
                            .forEach(index -> splits.add(
                                    new FrameReader.Split(file.getPath().toString(), index, count)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** Spark passes one path as it is, and several as a JSON array. */
    private static List<String> paths(CaseInsensitiveStringMap given) throws IOException {
        List<String> paths = new ArrayList<>(
                List.of(new ObjectMapper().readValue(given.getOrDefault("paths", "[]"), String[].class)));
        if (given.containsKey("path")) {
            paths.add(given.get("path"));
        }
        if (paths.isEmpty()) {
            throw new IllegalArgumentException("no file was named: pass a file, a folder or a glob to load()");
        }
        return paths;
    }

    @Override
    public String name() {
        return "millrace";
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is derived from it.
    public StructType schema() {
        return SCHEMA;
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap ignored) {
        return new FrameScan();
    }

    private final class FrameScan implements SupportsPushDownRequiredColumns, Scan, Batch {
        private StructType columns = SCHEMA;

        @Override
        public void pruneColumns(StructType required) {
            columns = required;
        }

        @Override
        public Scan build() {
            return this;
        }

        @Override
        public StructType readSchema() {
            return columns;
        }

        @Override
        public String description() {
            return "millrace " + (List.of(columns.fieldNames()).contains("pixels") ? "with" : "without") + " pixels";
        }

        @Override
        public Batch toBatch() {
            return this;
        }

        @Override
        public InputPartition[] planInputPartitions() {
            return splits.toArray(new InputPartition[0]);
        }

        @Override
        public PartitionReaderFactory createReaderFactory() {
            return new FrameReader.Factory(files, options, List.of(columns.fieldNames()));
        }
    }
}
