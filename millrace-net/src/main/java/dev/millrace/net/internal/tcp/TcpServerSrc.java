package dev.millrace.net.internal.tcp;

import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Waits for a TCP client and gives the bytes that it sends. It listens on loopback unless given a host.
 *
 * <pre>tcpserversrc port=4953 ! filesink location=received.ts</pre>
 */
public final class TcpServerSrc extends TcpSource {
    private final Supplier<String> host =
            declare(Property.ofString("host", "localhost", "Address to listen on; 0.0.0.0 for all"));
    private final Supplier<Integer> port = declare(Sockets.port(4953, "Port to listen on; 0 for any that is free"));
    private volatile int currentPort;
    private @Nullable ServerSocketChannel server;

    public TcpServerSrc() {
        // Somebody has to start the client, often by hand.
        declare(TIMEOUT.withDefault(60));
        declareReadOnly(Sockets.currentPort(), () -> currentPort);
    }

    @Override
    protected void start() {
        super.start();
        if (!isDryRun()) {
            server = Sockets.listen(host.get(), port.get());
            currentPort = server.socket().getLocalPort();
            announce(property("current-port"));
        }
    }

    @Override
    SocketChannel connect(long limit) throws IOException {
        ServerSocketChannel open = Objects.requireNonNull(server);
        while (true) {
            SocketChannel client = open.accept();
            if (client != null) {
                client.configureBlocking(false);
                return client;
            } else if (!wait.until(open, SelectionKey.OP_ACCEPT, limit)) {
                throw new SocketTimeoutException(
                        "none connected within the timeout of " + limit / ClockTime.SECOND + " s");
            }
        }
    }

    @Override
    String peer() {
        return "a client of " + Sockets.describe(host.get(), currentPort);
    }

    @Override
    protected void stop() {
        super.stop();
        Sockets.close(server);
        server = null;
        currentPort = 0;
    }
}
