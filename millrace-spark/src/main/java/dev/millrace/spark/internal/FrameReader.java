package dev.millrace.spark.internal;

import dev.millrace.graph.PipelineException;
import dev.millrace.media.Frame;
import dev.millrace.media.Frames;
import dev.millrace.media.Media;
import dev.millrace.media.MediaInfo;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Reads the frames of one split, on a task's thread. */
final class FrameReader implements PartitionReader<InternalRow> {
    private final Factory factory;
    private final Split split;
    private Stream<Frame> stream = Stream.empty();
    private @Nullable Iterator<Frame> frames;
    private @Nullable Frame current;

    /** One of {@code count} equal spans of a file's time. */
    record Split(String file, int index, int count) implements InputPartition {}

    record Factory(HadoopFiles files, FrameOptions options, List<String> columns) implements PartitionReaderFactory {
        @Override
        public PartitionReader<InternalRow> createReader(InputPartition partition) {
            return new FrameReader(this, (Split) partition);
        }
    }

    private FrameReader(Factory factory, Split split) {
        this.factory = factory;
        this.split = split;
    }

    @Override
    public boolean next() throws IOException {
        try {
            if (frames == null) {
                stream = open();
                frames = stream.iterator();
            }
            current = frames.hasNext() ? frames.next() : null;
            return current != null;
        } catch (PipelineException | IOException e) {
            boolean missing = e instanceof FileNotFoundException;
            if (!(missing ? factory.options.ignoreMissing() : factory.options.ignoreCorrupt())) {
                throw new IOException(
                        e.getMessage() + "; to skip such files, set the option "
                                + (missing ? "ignoreMissingFiles" : "ignoreCorruptFiles"),
                        e);
            }
            System.getLogger("dev.millrace")
                    .log(System.Logger.Level.WARNING, "skipped the rest of " + split.file + ": " + e.getMessage());
            return false;
        }
    }

    private Stream<Frame> open() throws IOException {
        FrameOptions options = factory.options;
        Media media = factory.files.open(split.file);
        Frames wanted = media.frames();
        if (options.width() > 0 || options.height() > 0) {
            wanted = wanted.withSize(options.width(), options.height());
        }
        if (!options.every().isZero()) {
            wanted = wanted.withEvery(options.every());
        }
        if (!factory.columns.contains("pixels")) {
            wanted = wanted.withoutPixels();
        }
        Duration length = split.count == 1 ? Duration.ZERO : splittableLength(media);
        if (length.isZero()) {
            return split.index == 0 ? wanted.stream() : Stream.empty();
        }
        // The last span is open, since a file may be longer than it says.
        wanted = wanted.withFrom(boundary(length, split.index));
        return (split.index == split.count - 1 ? wanted : wanted.withTo(boundary(length, split.index + 1))).stream();
    }

    /** Zero for a file that the first split has to read whole; if it is damaged, that split reports it. */
    private Duration splittableLength(Media media) {
        try {
            MediaInfo info = media.discover();
            return info.duration()
                    .filter(length -> info.isSeekable() && length.toNanos() >= split.count)
                    .orElse(Duration.ZERO);
        } catch (PipelineException e) {
            if (!factory.options.ignoreCorrupt()) {
                throw e;
            }
            return Duration.ZERO;
        }
    }

    private Duration boundary(Duration length, int index) {
        return length.multipliedBy(index).dividedBy(split.count);
    }

    @Override
    public InternalRow get() {
        Frame frame = Objects.requireNonNull(current);
        return new GenericInternalRow(factory.columns.stream()
                .<Object>map(column -> switch (column) {
                    case "path" -> UTF8String.fromString(split.file);
                    case "timestamp" -> (double) frame.time().toNanos() / 1e9;
                    case "width" -> frame.width();
                    case "height" -> frame.height();
                    default -> frame.pixels();
                })
                .toArray());
    }

    @Override
    public void close() {
        stream.close();
    }
}
