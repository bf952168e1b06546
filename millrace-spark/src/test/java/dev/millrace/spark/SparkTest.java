package dev.millrace.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.Millrace;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.Probe;
import dev.millrace.media.Media;
import dev.millrace.memory.Buffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTest {
    private static final int FRAMES = 90;
    private static SparkSession spark;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path warehouse) {
        // Two cores, and two attempts for each task.
        spark = SparkSession.builder()
                .master("local[2,2]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.warehouse.dir", warehouse.toString())
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    /** Three seconds of video; {@code keep} picks frames by their number. True if some frames were stored out of order. */
    private static boolean make(Path file, String encoder, java.util.function.IntPredicate keep) throws IOException {
        Files.createDirectories(file.getParent());
        AtomicInteger number = new AtomicInteger();
        List<Long> times = new ArrayList<>();
        try (Pipeline pipeline = Millrace.parse(
                "videotestsrc name=in pattern=ball num-buffers=? ! video/x-raw,format=I420,width=160,height=96,framerate=30/1 ! "
                        + encoder + " name=encoder ! mp4mux ! filesink location=?",
                FRAMES,
                file)) {
            pipeline.element("in").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    return keep.test(number.getAndIncrement()) ? buffer : null;
                }
            });
            pipeline.element("encoder").srcPads().getFirst().addProbe(new Probe() {
                @Override
                public Buffer onBuffer(Buffer buffer) {
                    times.add(buffer.pts());
                    return buffer;
                }
            });
            pipeline.run();
        }
        return !times.equals(times.stream().sorted().toList());
    }

    private Path clip(String name) throws IOException {
        make(folder.resolve(name), "openh264enc gop-size=12", _ -> true);
        return folder.resolve(name);
    }

    private static DataFrameReader reader() {
        return spark.read().format("millrace");
    }

    private static List<String> frames(Dataset<Row> rows) {
        return rows.collectAsList().stream()
                .sorted(Comparator.comparingDouble(row -> row.getDouble(1)))
                .map(row -> row.getDouble(1) + " " + Arrays.hashCode(row.<byte[]>getAs("pixels")))
                .toList();
    }

    private static void assertSplitsChangeNothing(Path file, int count) throws IOException {
        for (Map<String, String> options : List.of(Map.<String, String>of(), Map.of("every", "170ms", "size", "64x"))) {
            Dataset<Row> split = reader().options(options)
                    .option("maxPartitionBytes", Files.size(file) / 7 + 1)
                    .load(file.toString());
            assertThat(split.rdd().getNumPartitions()).isEqualTo(7);
            assertThat(frames(split))
                    .hasSize(options.isEmpty() ? count : 18)
                    .isEqualTo(frames(reader().options(options).load(file.toString())));
        }
    }

    @Test
    void splitsGiveEveryFrameOnceWithBFrames() throws IOException {
        Path file = folder.resolve("reordered.mp4");
        assertThat(make(file, "avenc_mpeg4 max-bframes=2 gop-size=15", _ -> true))
                .isTrue();
        assertSplitsChangeNothing(file, FRAMES);
    }

    @Test
    void splitsGiveEveryFrameOnceAtAVariableRate() throws IOException {
        Path file = folder.resolve("variable.mp4");
        java.util.function.IntPredicate keep = number -> number < 20 || number > 70 || number % 17 == 0;
        make(file, "openh264enc gop-size=8", keep);
        assertSplitsChangeNothing(
                file, (int) IntStream.range(0, FRAMES).filter(keep).count());
    }

    @Test
    void readsAFolderAtAnIntervalAndASize() throws IOException {
        clip("a [1].mp4");
        clip("b.mp4");
        Files.createFile(folder.resolve("_SUCCESS"));
        String path = folder.toString();
        Dataset<Row> frames = spark.read()
                .format("millrace")
                .option("every", "1s")
                .option("size", "224x224")
                .load(path);
        assertThat(frames.collectAsList()).hasSize(6).allSatisfy(row -> {
            assertThat(row.getDouble(1)).isIn(0.0, 1.0, 2.0);
            assertThat(List.of(row.getInt(2), row.getInt(3))).containsOnly(224);
            assertThat(row.<byte[]>getAs("pixels")).hasSize(224 * 224 * 3);
        });
        Dataset<Row> sizes = reader().load(folder.resolve("a [1].mp4").toString(), folder + "/b*")
                .select("height", "width");
        assertThat(sizes.queryExecution().executedPlan().toString()).contains("without pixels");
        assertThat(sizes.collectAsList())
                .hasSize(2 * FRAMES)
                .allMatch(row -> row.getInt(0) == 96 && row.getInt(1) == 160);
    }

    @Test
    void aCorruptFileFailsTheJobUnlessItIsToBeIgnored() throws IOException {
        clip("good.mp4");
        Files.writeString(folder.resolve("bad.mp4"), "not a video");
        assertThatThrownBy(() -> reader().load(folder.toString()).collectAsList())
                .hasMessageContainingAll("bad.mp4", "ignoreCorruptFiles");
        assertThat(reader().option("ignoreCorruptFiles", true)
                        .load(folder.toString())
                        .collectAsList())
                .hasSize(FRAMES);
        spark.conf().set("spark.sql.files.ignoreCorruptFiles", true);
        try {
            assertThat(reader().load(folder.toString()).collectAsList()).hasSize(FRAMES);
        } finally {
            spark.conf().unset("spark.sql.files.ignoreCorruptFiles");
        }
    }

    @Test
    void wrongOptionsAreRefusedOnTheDriver() {
        assertThatThrownBy(() -> reader().option("every", "often").load(folder.toString()))
                .hasMessageContaining("\"often\"");
        assertThatThrownBy(() -> reader().option("size", "big").load(folder.toString()))
                .hasMessageContaining("224x224");
        assertThatThrownBy(() -> reader().load(folder + "/absent.mp4")).hasMessageContaining("absent.mp4");
    }

    @Test
    void convertsEachFileOnceThroughRetriesAndASecondRun() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.mp4"), "not a video");
        Dataset<String> files = spark.createDataset(
                Stream.of(clip("x/same.mp4"), clip("y/same.mp4"), clip("other.mp4"), bad)
                        .map(Path::toString)
                        .toList(),
                Encoders.STRING());
        String out = folder.resolve("out").toString();
        List<Row> retried = SparkMedia.convert(files, out, "mkv", job -> job.withSize(80, 0))
                .javaRDD()
                .map(row -> {
                    if (TaskContext.get().attemptNumber() == 0) {
                        throw new IOException("lost after the output was written");
                    }
                    return row;
                })
                .collect();
        assertThat(retried)
                .hasSize(4)
                .filteredOn(row -> row.getString(2).equals("failed"))
                .singleElement()
                .satisfies(row -> assertThat(row.getString(3)).contains("bad.mp4"));
        try (Stream<Path> written = Files.list(Path.of(out))) {
            assertThat(written.filter(file -> !file.toString().endsWith(".crc")))
                    .hasSize(3)
                    .allMatch(file -> Media.of(file)
                                    .discover()
                                    .video()
                                    .orElseThrow()
                                    .width()
                                    .orElseThrow()
                            == 80);
        }
        Files.delete(Path.of(out, "other.mkv"));
        Dataset<Row> results = SparkMedia.convert(files, out, "mkv", job -> job.withSize(80, 0));
        assertThat(results.collectAsList())
                .map(row -> row.getString(2))
                .containsExactlyInAnyOrder("converted", "skipped", "skipped", "failed");
    }
}
