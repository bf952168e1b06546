package dev.millrace.spark;

import dev.millrace.media.Conversion;
import dev.millrace.spark.internal.ConvertTask;
import dev.millrace.spark.internal.HadoopFiles;
import java.util.Map;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Converts a dataset of files on the executors. Thread-safe. */
public final class SparkMedia {
    private SparkMedia() {}

    /**
     * Converts each file into {@code folder}, under its own name with a new extension, which chooses the container.
     * Inputs of one name get a hash of their path added. An output appears only when it is complete, and one that
     * exists is skipped, so tasks can be retried and the job run again.
     *
     * <p>Like any dataset the result is lazy: the work is done when it is evaluated. It has a row for each distinct
     * input, with the strings {@code input}, {@code output}, {@code status} ({@code converted}, {@code skipped} or
     * {@code failed}) and {@code error}.
     *
     * @param files paths that Hadoop's {@code FileSystem} can open
     * @param extension such as {@code mp4}
     * @param settings changes each conversion, as in {@code job -> job.withSize(640, 0)}; runs on the executors
     */
    public static Dataset<Row> convert(
            Dataset<String> files, String folder, String extension, MapFunction<Conversion, Conversion> settings) {
        return new ConvertTask(HadoopFiles.of(files.sparkSession(), Map.of()), folder, extension, settings).over(files);
    }
}
