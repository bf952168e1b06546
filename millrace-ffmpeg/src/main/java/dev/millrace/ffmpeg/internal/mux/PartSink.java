package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Direction;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Node;
import dev.millrace.query.Location;
import dev.millrace.query.UriQuery;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The sink inside {@link SplitMuxSink}, which opens and closes files as the muxer's events say. */
final class PartSink extends Sink {
    private static final String OPENED = "splitmuxsink-fragment-opened";
    private static final String CLOSED = "splitmuxsink-fragment-closed";

    private final Node owner;
    private @Nullable Structure part;
    private @Nullable FileChannel file;
    private long position;

    PartSink(Node owner) {
        super(Caps.ANY);
        this.owner = owner;
        declare(SYNC.withDefault(false));
        declare(ENABLE_LAST_SAMPLE.withDefault(false));
    }

    static Event opening(String location, long runningTime) {
        return new CustomEvent(
                Structure.of(OPENED).with("location", location).with("running-time", runningTime),
                Direction.DOWNSTREAM,
                false);
    }

    static Event closing(long runningTime) {
        return new CustomEvent(Structure.of(CLOSED).with("running-time", runningTime), Direction.DOWNSTREAM, false);
    }

    private String location() {
        return Objects.requireNonNull(part).getString("location").orElseThrow();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SegmentEvent change) {
            position = change.segment().start();
        } else if (event instanceof CustomEvent custom
                && custom.structure().name().equals(OPENED)) {
            part = custom.structure();
        } else if (event instanceof CustomEvent custom
                && custom.structure().name().equals(CLOSED)
                && file != null) {
            stop();
            post(new ElementMessage(owner, custom.structure().with("location", location())));
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        try (Mapping mapping = buffer.map(MapMode.READ)) {
            FileChannel target = file == null ? open() : file;
            for (ByteBuffer bytes = mapping.segment().asByteBuffer(); bytes.hasRemaining(); ) {
                position += target.write(bytes, position);
            }
            return FlowResult.OK;
        } catch (IOException e) {
            throw PipelineException.failedTo("write \"" + location() + "\"", e);
        }
    }

    private FileChannel open() throws IOException {
        Path path = Path.of(location());
        for (Element element : pipeline().map(Bin::descendants).orElse(List.of())) {
            Optional<URI> source =
                    element.sinkPads().isEmpty() ? element.query(new UriQuery()).map(Location::uri) : Optional.empty();
            if (source.filter(uri -> "file".equals(uri.getScheme())).isPresent()
                    && Files.exists(path)
                    && Files.isSameFile(path, Path.of(source.get()))) {
                throw new PipelineException("\"" + path + "\" is also an input of this pipeline; choose other names");
            }
        }
        file = FileChannel.open(
                path, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        post(new ElementMessage(owner, Objects.requireNonNull(part)));
        return file;
    }

    @Override
    protected void flush() {
        stop();
    }

    @Override
    protected void stop() {
        try (FileChannel _ = file) {
            file = null;
        } catch (IOException e) {
            throw PipelineException.failedTo("finish \"" + location() + "\"", e);
        }
    }
}
