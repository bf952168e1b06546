package dev.millrace.spark.internal;

import dev.millrace.graph.PipelineException;
import dev.millrace.media.Conversion;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** The convert job: gives each input an output of its own, and converts one file on an executor. */
public record ConvertTask(
        HadoopFiles files, String folder, String extension, MapFunction<Conversion, Conversion> settings)
        implements Serializable {
    private static final StructType RESULT = new StructType()
            .add("input", DataTypes.StringType)
            .add("output", DataTypes.StringType)
            .add("status", DataTypes.StringType)
            .add("error", DataTypes.StringType);
    /** Several tasks for each core, because files differ in length. */
    private static final int TASKS_PER_CORE = 4;

    public ConvertTask {
        if (!extension.matches("\\w+")) {
            throw new IllegalArgumentException("\"" + extension + "\" is not an extension; give one like mp4");
        }
    }

    public Dataset<Row> over(Dataset<String> inputs) {
        JavaRDD<String> paths = inputs.javaRDD();
        int tasks = TASKS_PER_CORE * paths.context().defaultParallelism();
        // Names that differ only in case are one name on some file systems.
        JavaRDD<Row> results = paths.groupBy(input -> stem(input).toLowerCase(Locale.ROOT))
                .values()
                .flatMap(this::nameOutputs)
                .repartition(tasks)
                .map(job -> convert(job._1(), job._2()));
        return inputs.sparkSession().createDataFrame(results, RESULT);
    }

    private static String stem(String input) {
        return input.substring(input.lastIndexOf('/') + 1).replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private Iterator<Tuple2<String, String>> nameOutputs(Iterable<String> namesakes) {
        Set<String> inputs = new TreeSet<>();
        namesakes.forEach(inputs::add);
        return inputs.stream()
                .map(input -> new Tuple2<>(
                        input,
                        folder + "/" + stem(input) + (inputs.size() == 1 ? "" : "-" + hash(input)) + "." + extension))
                .iterator();
    }

    private static String hash(String input) {
        return HexFormat.of()
                .toHexDigits(UUID.nameUUIDFromBytes(input.getBytes(StandardCharsets.UTF_8))
                        .getMostSignificantBits());
    }

    private Row convert(String input, String name) throws Exception {
        Path output = new Path(name);
        FileSystem system = files.systemOf(output);
        if (system.exists(output)) {
            boolean itself = system.makeQualified(output)
                    .equals(files.systemOf(new Path(input)).makeQualified(new Path(input)));
            return RowFactory.create(
                    input,
                    name,
                    itself ? "failed" : "skipped",
                    itself ? "the output would replace the input; choose another folder" : null);
        }
        // Muxers seek back, which Hadoop's streams cannot, so the file is made on local disk first.
        java.nio.file.Path scratch = Files.createTempDirectory("millrace-");
        java.nio.file.Path local = scratch.resolve("output." + extension);
        try {
            try {
                settings.call(files.open(input).conversionTo(local)).run();
            } catch (PipelineException | IllegalArgumentException | java.io.FileNotFoundException e) {
                return RowFactory.create(input, name, "failed", e.getMessage());
            }
            publish(local, system, output);
            return RowFactory.create(input, name, "converted", null);
        } finally {
            Files.deleteIfExists(local);
            Files.deleteIfExists(scratch);
        }
    }

    /** Each attempt writes under a name of its own; whichever renames it first, the output is whole. */
    private static void publish(java.nio.file.Path local, FileSystem system, Path output) throws IOException {
        Path attempt = new Path(output.getParent(), ".millrace-" + UUID.randomUUID() + ".part");
        try {
            try (OutputStream out = system.create(attempt, false)) {
                Files.copy(local, out);
            }
            if (!system.rename(attempt, output) && !system.exists(output)) {
                throw new IOException("cannot rename " + attempt + " to " + output);
            }
        } finally {
            system.delete(attempt, false);
        }
    }
}
