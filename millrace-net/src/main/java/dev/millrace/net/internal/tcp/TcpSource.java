package dev.millrace.net.internal.tcp;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.net.internal.Backoff;
import dev.millrace.net.internal.Buffers;
import dev.millrace.net.internal.socket.PeerWait;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the bytes of one TCP connection after another; a subclass makes the connections. */
abstract class TcpSource extends Source {
    static final Property<Integer> TIMEOUT = Property.ofInt(
                    "timeout", 15, "Seconds to wait for a connection or for data; 0 for no limit")
            .withRange(0, Integer.MAX_VALUE);

    private final Supplier<Integer> timeout = declare(TIMEOUT);
    private final Supplier<Boolean> reconnect = declare(
            Property.ofBoolean("reconnect", false, "Go on with a new connection when one ends, fails or falls silent"));
    private final Supplier<Integer> maxReconnects = declare(Property.ofInt(
                    "max-reconnects", -1, "Attempts in a row to reconnect before the stream fails; -1 for no limit")
            .withRange(-1, Integer.MAX_VALUE));

    final PeerWait wait = new PeerWait(this, "the TCP peer", this::isInterrupted);
    // Used on the streaming thread.
    private final Backoff backoff = new Backoff();
    private @Nullable SocketChannel channel;
    private long received;
    private boolean broken;

    TcpSource() {
        super(Caps.ANY, Format.BYTES);
    }

    /** A connection that does not block, made within {@code limit} nanoseconds unless that is 0. */
    abstract SocketChannel connect(long limit) throws IOException;

    /** The other side, for messages. */
    abstract String peer();

    @Override
    protected void start() {
        backoff.reset();
        received = 0;
        broken = false;
    }

    @Override
    protected final @Nullable Buffer create() throws IOException {
        while (!isDryRun()) {
            String trouble;
            try {
                Buffer buffer = read();
                if (buffer != null || !reconnect.get()) {
                    return buffer;
                }
                trouble = "it closed the connection";
            } catch (IOException e) {
                trouble = Sockets.reason(e);
            }
            if (!recover("cannot read from " + peer() + ": " + trouble)) {
                break;
            }
        }
        return null;
    }

    private boolean recover(String trouble) throws IOException {
        hangUp();
        if (!reconnect.get()) {
            failAtEnd(new PipelineException(
                    trouble + "; check that it is running, or set reconnect=true to keep trying"));
            return false;
        } else if (maxReconnects.get() >= 0 && backoff.attempts() >= maxReconnects.get()) {
            failAtEnd(new PipelineException(trouble + ", after " + backoff.attempts()
                    + " attempts to reconnect; raise max-reconnects to try longer"));
            return false;
        } else if (backoff.attempts() == 0) {
            warn(trouble + "; reconnecting");
        }
        broken = true;
        wait.pause(backoff.next());
        return true;
    }

    private @Nullable Buffer read() throws IOException {
        long limit = timeout.get() * ClockTime.SECOND;
        if (channel == null) {
            channel = connect(limit);
        }
        SocketChannel open = channel;
        try (Buffer buffer = Buffers.allocate(this, blocksize())) {
            int count;
            try (Mapping mapping = buffer.map(MapMode.WRITE)) {
                ByteBuffer bytes = mapping.segment().asByteBuffer();
                for (count = open.read(bytes); count == 0; count = open.read(bytes)) {
                    if (!wait.until(open, SelectionKey.OP_READ, limit)) {
                        throw new SocketTimeoutException(
                                "it sent nothing within the timeout of " + timeout.get() + " s");
                    }
                }
            }
            if (count < 0) {
                return null;
            }
            buffer.truncate(count)
                    .setOffset(received)
                    .setEndOffset(received + count)
                    .set(BufferFlag.DISCONT, broken);
            received += count;
            broken = false;
            backoff.reset();
            return buffer.retain();
        }
    }

    private void hangUp() {
        wait.discard(channel);
        channel = null;
    }

    @Override
    protected final void unblock() {
        wait.wake();
    }

    @Override
    protected void stop() {
        hangUp();
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        plan.produces(srcPad(), 1, blocksize(), "block being read");
    }
}
