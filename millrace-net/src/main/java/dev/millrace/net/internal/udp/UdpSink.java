package dev.millrace.net.internal.udp;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.net.internal.socket.Gather;
import dev.millrace.net.internal.socket.PeerWait;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Sends each buffer as one UDP datagram, gathered from its memories, to one receiver or several. A receiver that is
 * not there is no error.
 *
 * <pre>videotestsrc is-live=true ! openh264enc ! rtph264pay config-interval=-1 ! udpsink port=5004</pre>
 */
public final class UdpSink extends Sink {
    private static final int LARGEST = 65_507;
    private static final long PATIENCE = 15 * ClockTime.SECOND;

    private static final Property<String> HOST =
            Property.ofString("host", "localhost", "Host or multicast group to send to");
    private static final Property<Integer> PORT = Sockets.port(5004, "Port to send to");
    private static final Property<String> CLIENTS = Property.ofString(
            "clients", "localhost:5004", "All receivers, as host:port,host:port, in place of host and port");

    private final Supplier<String> host = declare(HOST);
    private final Supplier<Integer> port = declare(PORT);
    private final Supplier<String> clients = declare(CLIENTS);
    private final Supplier<String> bindAddress =
            declare(Property.ofString("bind-address", "", "Address to send from; empty lets the system choose"));
    private final Supplier<Integer> bindPort = declare(
            Property.ofInt("bind-port", 0, "Port to send from; 0 for any").withRange(0, 65_535));
    private final Supplier<Integer> bufferSize =
            declare(Property.ofInt("buffer-size", 0, "Bytes that the system may hold for the socket; 0 for its default")
                    .withRange(0, Integer.MAX_VALUE));
    private final Supplier<Integer> dscp =
            declare(Property.ofInt("qos-dscp", -1, "Class of service to mark datagrams with; -1 for none")
                    .withRange(-1, 63));
    private final Supplier<Integer> multicastHops =
            declare(Property.ofInt("ttl-mc", 1, "Routers that a multicast datagram may cross")
                    .withRange(0, 255));
    private final Supplier<Boolean> loop =
            declare(Property.ofBoolean("loop", true, "Deliver multicast datagrams on this machine too"));
    private final Supplier<Boolean> autoMulticast =
            declare(Property.ofBoolean("auto-multicast", true, "Join the group on multicast-iface, if both are given"));
    private final Supplier<String> multicastInterface =
            declare(Property.ofString("multicast-iface", "", "Interface for multicast; empty lets the system choose"));

    private final PeerWait wait =
            new PeerWait(this, "the network to take a datagram", () -> sinkPad().isFlushing());
    private final AtomicLong served = new AtomicLong();
    private volatile List<Receiver> receivers = List.of(new Receiver("localhost", 5004));
    // Used on the streaming thread. The JDK gathers only on a connected socket, so each receiver has its own.
    private final Map<Receiver, DatagramChannel> channels = new HashMap<>();
    private List<Receiver> connected = List.of();
    private boolean warned;

    private record Receiver(String host, int port) {
        static Receiver parse(String text) {
            int colon = text.lastIndexOf(':');
            String digits = text.substring(colon + 1);
            if (colon < 1 || !digits.matches("[0-9]{1,5}") || Integer.parseInt(digits) > 65_535) {
                throw new IllegalArgumentException("\"" + text + "\" is not of the form host:port");
            }
            return new Receiver(text.substring(0, colon), Integer.parseInt(digits));
        }

        @Override
        public String toString() {
            return Sockets.describe(host, port);
        }
    }

    public UdpSink() {
        super(Caps.ANY);
        declareReadOnly(Property.ofLong("bytes-served", 0, "Bytes sent to all receivers"), served::get);
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(HOST) || property.equals(PORT)) {
            receivers = List.of(new Receiver(host.get(), port.get()));
        } else if (property.equals(CLIENTS)) {
            receivers = Stream.of(clients.get().split(",", -1))
                    .map(String::strip)
                    .filter(text -> !text.isEmpty())
                    .map(Receiver::parse)
                    .toList();
        }
    }

    @Override
    protected void start() {
        served.set(0);
        warned = false;
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        List<Receiver> wanted = receivers;
        if (!wanted.equals(connected)) {
            stop();
            wanted.forEach(receiver -> channels.computeIfAbsent(receiver, this::connect));
            connected = wanted;
        }
        if (buffer.size() > LARGEST) {
            drop("a buffer of " + buffer.size() + " bytes does not fit in a datagram of " + LARGEST
                    + "; put a payloader such as rtph264pay before udpsink");
            return FlowResult.OK;
        }
        for (Receiver receiver : wanted) {
            try (Gather datagram = new Gather(List.of(buffer), 0)) {
                send(datagram, Objects.requireNonNull(channels.get(receiver)));
            } catch (IOException e) {
                drop("cannot send to " + receiver + ": " + Sockets.reason(e));
            }
        }
        return FlowResult.OK;
    }

    private void send(Gather datagram, DatagramChannel channel) throws IOException {
        while (datagram.hasRemaining()) {
            long count;
            try {
                count = datagram.writeTo(channel);
            } catch (PortUnreachableException _) {
                // That is news of an earlier datagram; this one has not left yet.
                continue;
            }
            served.addAndGet(count);
            if (count == 0 && !wait.until(channel, SelectionKey.OP_WRITE, PATIENCE)) {
                throw new SocketTimeoutException("the network takes no data");
            }
        }
    }

    private void drop(String why) {
        countDrop();
        if (!warned) {
            warned = true;
            warn("datagrams are dropped: " + why);
        }
    }

    private DatagramChannel connect(Receiver receiver) {
        DatagramChannel channel = null;
        try {
            InetAddress address = wait.resolve(receiver.host(), PATIENCE);
            channel = DatagramChannel.open(Sockets.family(address));
            setOptions(channel, address);
            if (!bindAddress.get().isEmpty()) {
                channel.bind(new InetSocketAddress(wait.resolve(bindAddress.get(), PATIENCE), bindPort.get()));
            } else {
                channel.bind(new InetSocketAddress(address.isLoopbackAddress() ? address : null, bindPort.get()));
            }
            // The JDK would take the wildcard for this machine's public address.
            InetAddress target = address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
            channel.connect(new InetSocketAddress(target, receiver.port())).configureBlocking(false);
            return channel;
        } catch (IOException e) {
            Sockets.close(channel);
            throw new PipelineException(
                    "cannot send to " + receiver + ": " + Sockets.reason(e) + "; check host and port", e);
        } catch (RuntimeException e) {
            Sockets.close(channel);
            throw e;
        }
    }

    private void setOptions(DatagramChannel channel, InetAddress address) throws IOException {
        channel.setOption(StandardSocketOptions.SO_BROADCAST, true)
                .setOption(StandardSocketOptions.SO_REUSEADDR, bindPort.get() != 0);
        if (bufferSize.get() > 0) {
            channel.setOption(StandardSocketOptions.SO_SNDBUF, bufferSize.get());
        }
        if (dscp.get() >= 0) {
            channel.setOption(StandardSocketOptions.IP_TOS, dscp.get() << 2);
        }
        if (address.isMulticastAddress()) {
            channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, multicastHops.get())
                    .setOption(StandardSocketOptions.IP_MULTICAST_LOOP, loop.get());
            if (!multicastInterface.get().isEmpty()) {
                NetworkInterface chosen = Multicast.networkInterface(multicastInterface.get());
                channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, chosen);
                if (autoMulticast.get()) {
                    channel.join(address, chosen);
                }
            }
        }
    }

    @Override
    protected void unblock() {
        wait.wake();
    }

    @Override
    protected void stop() {
        channels.values().forEach(Sockets::close);
        channels.clear();
        connected = List.of();
        wait.close();
    }
}
