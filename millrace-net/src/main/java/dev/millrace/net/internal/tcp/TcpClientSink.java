package dev.millrace.net.internal.tcp;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.net.internal.socket.Gather;
import dev.millrace.net.internal.socket.PeerWait;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Connects to a TCP server and sends it the stream. The server sees the connection end when the stream does.
 *
 * <pre>filesrc location=in.ts ! tcpclientsink port=4953</pre>
 */
public final class TcpClientSink extends Sink {
    private final Supplier<String> host = declare(Property.ofString("host", "localhost", "Host to connect to"));
    private final Supplier<Integer> port = declare(Sockets.port(4953, "Port to connect to"));
    private final Supplier<Integer> timeout = declare(
            Property.ofInt("timeout", 15, "Seconds to wait for the server to answer or to take data; 0 for no limit")
                    .withRange(0, Integer.MAX_VALUE));

    private final PeerWait wait =
            new PeerWait(this, "the TCP server", () -> sinkPad().isFlushing());
    private @Nullable SocketChannel channel;

    public TcpClientSink() {
        super(Caps.ANY);
    }

    @Override
    protected void preroll(Buffer buffer) {
        write(List.of());
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        write(List.of(buffer));
        return FlowResult.OK;
    }

    @Override
    protected FlowResult render(BufferList list) {
        write(list);
        return FlowResult.OK;
    }

    /** Connects first if need be: here, unlike in a state change, closing the pipeline can interrupt that. */
    private void write(Iterable<Buffer> buffers) {
        long limit = timeout.get() * ClockTime.SECOND;
        try (Gather bytes = new Gather(buffers, 0)) {
            if (channel == null) {
                channel = wait.connect(host.get(), port.get(), limit);
            }
            SocketChannel open = channel;
            for (bytes.writeTo(open); bytes.hasRemaining(); bytes.writeTo(open)) {
                if (!wait.until(open, SelectionKey.OP_WRITE, limit)) {
                    throw new SocketTimeoutException("it took nothing within the timeout of " + timeout.get() + " s");
                }
            }
        } catch (IOException e) {
            throw new PipelineException(
                    "cannot send to the server at " + Sockets.describe(host.get(), port.get()) + ": "
                            + Sockets.reason(e) + "; check that it is running and reading",
                    e);
        }
    }

    @Override
    protected void finish() {
        write(List.of());
        stop();
    }

    @Override
    protected void unblock() {
        wait.wake();
    }

    @Override
    protected void stop() {
        wait.discard(channel);
        channel = null;
    }
}
