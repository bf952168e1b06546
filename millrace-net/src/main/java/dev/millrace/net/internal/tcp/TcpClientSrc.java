package dev.millrace.net.internal.tcp;

import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.function.Supplier;

/**
 * Connects to a TCP server and gives the bytes that it sends.
 *
 * <pre>tcpclientsrc port=4953 reconnect=true ! filesink location=received.ts</pre>
 */
public final class TcpClientSrc extends TcpSource {
    private final Supplier<String> host = declare(Property.ofString("host", "localhost", "Host to connect to"));
    private final Supplier<Integer> port = declare(Sockets.port(4953, "Port to connect to"));

    public TcpClientSrc() {}

    @Override
    SocketChannel connect(long limit) throws IOException {
        return wait.connect(host.get(), port.get(), limit);
    }

    @Override
    String peer() {
        return "the server at " + Sockets.describe(host.get(), port.get());
    }
}
