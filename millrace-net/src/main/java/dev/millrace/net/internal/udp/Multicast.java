package dev.millrace.net.internal.udp;

import dev.millrace.graph.PipelineException;
import dev.millrace.net.internal.socket.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.channels.DatagramChannel;

/** Multicast groups and the interfaces that lead to them. */
final class Multicast {
    /** A route does not depend on the port, but connecting needs one. */
    private static final int ANY_PORT = 5004;

    private Multicast() {}

    /** Joins a group on the interfaces named, with commas, or if none is on the one that it is routed to. */
    static void join(DatagramChannel channel, InetAddress group, String interfaces) throws IOException {
        if (interfaces.isEmpty()) {
            channel.join(group, routeTo(group));
            return;
        }
        for (String name : interfaces.split(",", -1)) {
            channel.join(group, networkInterface(name.strip()));
        }
    }

    /** Connecting a datagram socket sends nothing; it only makes the system choose the route. */
    private static NetworkInterface routeTo(InetAddress group) throws IOException {
        try (DatagramChannel probe = DatagramChannel.open(Sockets.family(group))) {
            probe.connect(new InetSocketAddress(group, ANY_PORT));
            NetworkInterface found =
                    NetworkInterface.getByInetAddress(probe.socket().getLocalAddress());
            if (found == null) {
                throw new PipelineException("no interface leads to the multicast group; set multicast-iface");
            }
            return found;
        }
    }

    static NetworkInterface networkInterface(String name) throws IOException {
        NetworkInterface found = NetworkInterface.getByName(name);
        if (found == null) {
            throw new PipelineException("there is no network interface \"" + name + "\"; check multicast-iface");
        }
        return found;
    }
}
