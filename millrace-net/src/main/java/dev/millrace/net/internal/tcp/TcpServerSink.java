package dev.millrace.net.internal.tcp;

import dev.millrace.base.Sink;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.ValueArray;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.net.internal.Buffers;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends the stream to every TCP client that connects, each at its own pace: one that falls too far behind skips ahead
 * or is disconnected, and never holds up the others. Late comers get the stream's headers first. It listens on loopback
 * unless given a host.
 *
 * <pre>videotestsrc is-live=true ! openh264enc ! mpegtsmux ! tcpserversink port=4953 sync-method=latest-keyframe</pre>
 */
public final class TcpServerSink extends Sink {
    private static final long PATIENCE_AT_END = 5 * ClockTime.SECOND;

    private final Supplier<String> host =
            declare(Property.ofString("host", "localhost", "Address to listen on; 0.0.0.0 for all"));
    private final Supplier<Integer> port = declare(Sockets.port(4953, "Port to listen on; 0 for any that is free"));
    private final Supplier<Audience.Entry> entry =
            declare(Property.ofEnum("sync-method", Audience.Entry.LATEST, "Where a new client joins the stream"));
    private final Supplier<Backlog.Recovery> recovery =
            declare(Property.ofEnum("recover-policy", Backlog.Recovery.NONE, "What a client skips at the soft limit"));
    private final Supplier<Backlog.Unit> unit =
            declare(Property.ofEnum("unit-format", Backlog.Unit.BUFFERS, "What units-max and units-soft-max count"));
    private final Supplier<Long> unitsMax = limit("units-max", "Backlog at which a client is disconnected");
    private final Supplier<Long> unitsSoftMax = limit("units-soft-max", "Backlog at which recover-policy applies");
    private final Supplier<Long> buffersMax = limit("buffers-max", "Stands in for units-max");
    private final Supplier<Long> buffersSoftMax = limit("buffers-soft-max", "Stands in for units-soft-max");
    private final Supplier<Integer> maxBytes = declare(Property.ofInt(
                    "max-size-bytes",
                    32 << 20,
                    "Backlog in bytes at which a client is disconnected, whatever the other limits")
            .withRange(0, Integer.MAX_VALUE));
    private final Supplier<Long> timeout = declare(Property.ofLong(
                    "timeout",
                    0,
                    "Nanoseconds for which a client may take nothing; 0 for no limit until the stream ends")
            .withRange(0L, Long.MAX_VALUE));

    private volatile @Nullable Audience audience;
    private volatile int currentPort;
    private List<?> capsHeaders = List.of();

    public TcpServerSink() {
        super(Caps.ANY);
        declareReadOnly(Sockets.currentPort(), () -> currentPort);
        declareReadOnly(
                Property.ofInt("num-handles", 0, "Clients that are connected"),
                () -> audience instanceof Audience open ? open.size() : 0);
        declareReadOnly(
                Property.ofLong("bytes-served", 0, "Bytes sent to all clients"),
                () -> audience instanceof Audience open ? open.served() : 0L);
    }

    private Supplier<Long> limit(String name, String description) {
        return declare(Property.ofLong(name, -1, description + "; -1 for none").withRange(-1L, Long.MAX_VALUE));
    }

    @Override
    protected void start() throws IOException {
        ServerSocketChannel server = Sockets.listen(host.get(), port.get());
        Audience opened;
        try {
            opened = new Audience(this, server, entry.get());
        } catch (IOException e) {
            Sockets.close(server);
            throw e;
        }
        audience = opened;
        capsHeaders = List.of();
        currentPort = server.socket().getLocalPort();
        // Not a streaming thread: its endless wait for clients must not hide a stall.
        Thread.ofPlatform().daemon().name(name() + "-clients").start(() -> {
            try {
                opened.serve();
            } catch (IOException | RuntimeException e) {
                fail(PipelineException.failedTo("serve clients", e));
            }
        });
        announce(property("current-port"));
    }

    @Override
    protected void configure(Caps caps) throws IOException {
        List<?> headers = caps.structure(0)
                .get("streamheader", ValueArray.class)
                .map(ValueArray::values)
                .orElse(List.of());
        if (!headers.equals(capsHeaders)) {
            capsHeaders = headers;
            Objects.requireNonNull(audience).endHeaders();
            for (Object header : headers) {
                if (header instanceof Bytes bytes) {
                    try (Buffer buffer = Buffers.copyOf(this, bytes.toArray())) {
                        broadcast(List.of(buffer.set(BufferFlag.HEADER, true)));
                    }
                }
            }
        }
    }

    @Override
    protected FlowResult render(Buffer buffer) throws IOException {
        return renderAll(List.of(buffer));
    }

    @Override
    protected FlowResult render(BufferList list) throws IOException {
        return renderAll(list);
    }

    private FlowResult renderAll(Iterable<Buffer> buffers) throws IOException {
        List<Buffer> fresh = new ArrayList<>();
        for (Buffer buffer : buffers) {
            // Headers that are in the caps have gone out already.
            if (capsHeaders.isEmpty() || !buffer.has(BufferFlag.HEADER)) {
                fresh.add(buffer);
            }
        }
        broadcast(fresh);
        return FlowResult.OK;
    }

    private void broadcast(List<Buffer> buffers) throws IOException {
        Backlog limits = new Backlog(
                unit.get(),
                unitsSoftMax.get() >= 0 ? unitsSoftMax.get() : buffersSoftMax.get(),
                unitsMax.get() >= 0 ? unitsMax.get() : buffersMax.get(),
                maxBytes.get(),
                recovery.get(),
                timeout.get());
        if (Objects.requireNonNull(audience).send(buffers, limits) > 0) {
            warn("a client fell too far behind and was disconnected; set units-soft-max and recover-policy to let it"
                    + " skip instead, or raise max-size-bytes");
        }
    }

    @Override
    protected void finish() {
        Objects.requireNonNull(audience)
                .finish(timeout.get() > 0 ? timeout.get() : PATIENCE_AT_END, sinkPad()::isFlushing);
    }

    @Override
    protected void unblock() {
        if (audience instanceof Audience open) {
            open.wake();
        }
    }

    @Override
    protected void stop() {
        if (audience instanceof Audience open) {
            open.close();
        }
        audience = null;
        currentPort = 0;
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        long each = maxBytes.get() + 2 * plan.bufferSize(sinkPad());
        plan.uses(entry.get() == Audience.Entry.LATEST_KEYFRAME ? 2 : 1, each, "backlog of slow clients");
        plan.uses(1, Audience.MOST_HEADER_BYTES, "stream headers");
    }
}
