package dev.millrace.elements.internal;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.Format;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes a file: {@code fakesrc num-buffers=1 ! filesink location=out.bin}. A byte segment moves the position. */
final class FileSink extends Sink {
    private final Supplier<String> location = declare(Property.ofString("location", "", "The file to write"));
    private @Nullable FileChannel channel;

    FileSink() {
        super(Caps.ANY);
        declare(SYNC.withDefault(false));
    }

    private FileChannel channel() throws IOException {
        if (channel == null) {
            channel = FileChannel.open(
                    Path.of(location.get()),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING);
        }
        return channel;
    }

    @Override
    protected FlowResult render(Buffer buffer) throws IOException {
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            ByteBuffer bytes = mapping.segment().asByteBuffer();
            while (bytes.hasRemaining()) {
                channel().write(bytes);
            }
        }
        return FlowResult.OK;
    }

    @Override
    protected void finish() throws IOException {
        channel();
    }

    @Override
    protected void stop() throws IOException {
        if (channel != null) {
            channel.close();
            channel = null;
        }
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SegmentEvent change && change.segment().format() == Format.BYTES && channel != null) {
            channel.position(change.segment().start());
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof SeekingQuery q && q.format() == Format.BYTES
                ? q.answer(new Seeking(true, 0, -1))
                : super.onQuery(pad, query);
    }
}
