package dev.millrace.net.internal.socket;

import dev.millrace.graph.PipelineException;
import dev.millrace.node.Property;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Addresses, listening and closing, as all the socket elements do them. */
public final class Sockets {
    /** Where servers listen and clients connect unless told otherwise. */
    public static final String LOOPBACK = "127.0.0.1";

    private Sockets() {}

    public static Property<Integer> port(int defaultValue, String description) {
        return Property.ofInt("port", defaultValue, description).withRange(0, 65_535);
    }

    public static Property<Integer> currentPort() {
        return Property.ofInt("current-port", 0, "The port that it listens on, once it has started");
    }

    public static String describe(String host, int port) {
        return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
    }

    public static ProtocolFamily family(InetAddress address) {
        return address instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET;
    }

    /** A server socket that does not block. */
    public static ServerSocketChannel listen(String host, int port) {
        ServerSocketChannel server = null;
        try {
            InetAddress address = InetAddress.getByName(host);
            server = ServerSocketChannel.open(family(address));
            server.bind(new InetSocketAddress(address, port), 128).configureBlocking(false);
            return server;
        } catch (IOException e) {
            close(server);
            throw cannotListen(host, port, e);
        }
    }

    public static PipelineException cannotListen(String host, int port, IOException cause) {
        return new PipelineException(
                "cannot listen on " + describe(host, port) + ": " + reason(cause)
                        + "; give an address of this machine and a free port, or port=0 for any",
                cause);
    }

    public static String reason(IOException failure) {
        return failure instanceof UnknownHostException
                ? "the host name is unknown"
                : Objects.requireNonNullElse(failure.getMessage(), "the connection failed");
    }

    /** Closes something that is no longer needed, so that a failure to close it harms nobody. */
    public static void close(@Nullable Closeable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (IOException e) {
            System.getLogger("dev.millrace.net").log(System.Logger.Level.DEBUG, "cannot close a socket", e);
        }
    }
}
