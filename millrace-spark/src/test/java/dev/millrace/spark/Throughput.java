package dev.millrace.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A job for {@code spark-submit} that times reading and converting a folder of videos: {@code INPUT OUTPUT}. */
public final class Throughput {
    private Throughput() {}

    public static void main(String[] args) throws IOException {
        try (SparkSession spark = SparkSession.builder().getOrCreate();
                Stream<Path> files = Files.list(Path.of(args[0]))) {
            for (String pass : List.of("cold", "warm")) {
                long began = System.nanoTime();
                long frames = spark.read()
                        .format("millrace")
                        .option("size", "224x224")
                        .load(args[0])
                        .filter(functions.length(functions.col("pixels")).gt(0))
                        .count();
                System.out.printf(
                        Locale.ROOT,
                        "%s: %d frames, %.0f a second%n",
                        pass,
                        frames,
                        (double) frames * 1e9 / (double) (System.nanoTime() - began));
            }
            long began = System.nanoTime();
            List<String> statuses = SparkMedia.convert(
                            spark.createDataset(files.map(Path::toString).toList(), Encoders.STRING()),
                            args[1],
                            "mp4",
                            job -> job.withSize(640, 360))
                    .select("status")
                    .as(Encoders.STRING())
                    .collectAsList();
            System.out.printf(Locale.ROOT, "%s in %.1f s%n", statuses, (double) (System.nanoTime() - began) / 1e9);
        }
    }
}
