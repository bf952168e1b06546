package dev.millrace.net;

import dev.millrace.graph.PipelineException;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.time.Clock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/**
 * Tells a clock's time to {@link NetClientClock}s and to GStreamer's {@code GstNetClientClock}s. It answers on a
 * thread of its own until it is closed. Thread-safe.
 */
public final class NetTimeProvider implements AutoCloseable {
    /** A question and its answer are both two big-endian times: the client's, which is echoed, and the provider's. */
    static final int PACKET_SIZE = 16;

    private final Clock clock;
    private final DatagramChannel channel;
    private final int port;

    private NetTimeProvider(Clock clock, DatagramChannel channel) {
        this.clock = clock;
        this.channel = channel;
        this.port = channel.socket().getLocalPort();
    }

    /**
     * Listens on loopback, on a UDP port or with 0 on any that is free. The caller closes the provider.
     *
     * @throws PipelineException if the port cannot be had
     */
    public static NetTimeProvider start(Clock clock, int port) {
        return start(clock, Sockets.LOOPBACK, port);
    }

    /** Like {@link #start(Clock, int)}, on an address of this machine; {@code 0.0.0.0} is all of them. */
    public static NetTimeProvider start(Clock clock, String address, int port) {
        DatagramChannel channel = null;
        try {
            InetSocketAddress local = new InetSocketAddress(InetAddress.getByName(address), port);
            channel = DatagramChannel.open(Sockets.family(local.getAddress()));
            channel.bind(local);
        } catch (IOException e) {
            Sockets.close(channel);
            throw Sockets.cannotListen(address, port, e);
        }
        NetTimeProvider provider = new NetTimeProvider(clock, channel);
        Thread.ofPlatform().daemon().name("millrace-time-provider").start(provider::serve);
        return provider;
    }

    /** The port that it listens on. */
    public int port() {
        return port;
    }

    private void serve() {
        ByteBuffer packet = ByteBuffer.allocateDirect(PACKET_SIZE);
        while (channel.isOpen()) {
            try {
                SocketAddress client = channel.receive(packet.clear());
                if (!packet.hasRemaining()) {
                    channel.send(packet.putLong(Long.BYTES, clock.time()).flip(), client);
                }
            } catch (IOException e) {
                // One client that cannot be reached must not end the service for the rest.
                System.getLogger("dev.millrace.net").log(System.Logger.Level.DEBUG, "a time request failed", e);
            }
        }
    }

    /** Stops answering and frees the port. Closing again does nothing. */
    @Override
    public void close() {
        Sockets.close(channel);
    }
}
