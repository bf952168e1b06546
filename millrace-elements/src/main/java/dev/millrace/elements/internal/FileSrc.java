package dev.millrace.elements.internal;

import dev.millrace.base.ByteSource;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a file: {@code filesrc location=in.mp4 ! decodebin ! fakesink}. */
final class FileSrc extends ByteSource {
    private final Supplier<String> location = declare(Property.ofString("location", "", "The file to read"));
    private volatile @Nullable FileChannel channel;

    @Override
    protected void start() {
        try {
            channel = FileChannel.open(Path.of(location.get()));
        } catch (IOException e) {
            throw PipelineException.failedTo("read \"" + location.get() + "\"", e);
        }
    }

    @Override
    protected void stop() throws IOException {
        Objects.requireNonNull(channel).close();
    }

    @Override
    protected boolean isSeekable() {
        return true;
    }

    @Override
    protected long duration() {
        try {
            return channel instanceof FileChannel open ? open.size() : -1;
        } catch (IOException e) {
            return -1;
        }
    }

    @Override
    protected @Nullable Buffer read(long offset, int size) throws IOException {
        try (Buffer buffer = Buffer.of(Allocators.getDefault().allocate(size, AllocationParams.DEFAULT, account()))) {
            int count;
            try (Mapping mapping = buffer.map(MapMode.WRITE)) {
                count = Objects.requireNonNull(channel).read(mapping.segment().asByteBuffer(), offset);
            }
            return count < 0 ? null : buffer.truncate(count).retain();
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof UriQuery q
                ? q.answer(new Location(Path.of(location.get()).toUri()))
                : super.onQuery(pad, query);
    }
}
