package dev.millrace.net.internal.udp;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.Unsigned;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.message.ElementMessage;
import dev.millrace.net.internal.Buffers;
import dev.millrace.net.internal.socket.PeerWait;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.node.Property;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A live source that gives one buffer for each UDP datagram, stamped with the time of its arrival. It listens on
 * loopback unless given an address.
 *
 * <pre>udpsrc port=5004 ! rtpjitterbuffer ! rtph264depay ! h264parse ! avdec_h264 ! fakesink</pre>
 */
public final class UdpSrc extends Source {
    private static final int LARGEST = 65_536;
    // The usual 200 KB overflow when a key frame comes in one burst. The system charges only what is in use.
    private static final int ROOMY = 4 << 20;

    private static final Property<String> ADDRESS = Property.ofString(
            "address", Sockets.LOOPBACK, "Address to listen on: 0.0.0.0 for all, or a multicast group");
    private static final Property<String> GROUP =
            Property.ofString("multicast-group", Sockets.LOOPBACK, "Another name for address");
    private static final Property<Integer> PORT = Sockets.port(5004, "Port to listen on; 0 for any that is free");
    private static final Property<String> LOCATION =
            Property.ofString("uri", "udp://127.0.0.1:5004", "Sets address and port, as udp://address:port");
    private static final Property<Caps> CAPS = Property.ofCaps("caps", Caps.ANY, "What the datagrams hold");
    private static final Property<Long> TIMEOUT = Property.ofLong(
                    "timeout",
                    10 * ClockTime.SECOND,
                    "Nanoseconds of silence between GstUDPSrcTimeout messages; 0 for none")
            .withRange(0L, Long.MAX_VALUE);
    private static final Property<Integer> SILENCE_LIMIT = Property.ofInt(
                    "silence-limit", 60, "Seconds of silence after which the stream fails; 0 for never")
            .withRange(0, Integer.MAX_VALUE);
    private static final Property<Integer> BUFFER_SIZE = Property.ofInt(
                    "buffer-size", 0, "Bytes that the system may hold for the socket; 0 asks for 4 MiB")
            .withRange(0, Integer.MAX_VALUE);
    private static final Property<Integer> SKIP = Property.ofInt(
                    "skip-first-bytes", 0, "Bytes to cut from the front of each datagram")
            .withRange(0, Integer.MAX_VALUE);
    private static final Property<Integer> MTU = Property.ofInt(
                    "mtu", 1492, "The usual size of a datagram, for the memory plan; larger ones arrive whole")
            .withRange(0, Integer.MAX_VALUE);

    private final Supplier<String> address = declare(ADDRESS);
    private final Supplier<String> group = declare(GROUP);
    private final Supplier<Integer> port = declare(PORT);
    private final Supplier<String> location = declare(LOCATION);
    private final Supplier<Caps> caps = declare(CAPS);
    private final Supplier<Long> timeout = declare(TIMEOUT);
    private final Supplier<Integer> silenceLimit = declare(SILENCE_LIMIT);
    private final Supplier<Integer> bufferSize = declare(BUFFER_SIZE);
    private final Supplier<Integer> skip = declare(SKIP);
    private final Supplier<Integer> mtu = declare(MTU);
    private final Supplier<Boolean> reuse =
            declare(Property.ofBoolean("reuse", true, "Let other sockets listen on the same port"));
    private final Supplier<Boolean> autoMulticast =
            declare(Property.ofBoolean("auto-multicast", true, "Join the group if the address is one"));
    private final Supplier<String> multicastInterface = declare(Property.ofString(
            "multicast-iface",
            "",
            "Interfaces on which to join the group, with commas; empty for the one it is routed to"));

    private final PeerWait wait = new PeerWait(this, "a datagram", this::isInterrupted);
    private volatile int currentPort;
    private volatile boolean capsChanged;
    private @Nullable DatagramChannel channel;
    private @Nullable Buffer landing;

    public UdpSrc() {
        super(Caps.ANY, Format.TIME);
        declare(Property.ofBoolean("do-timestamp", true, "Stamp buffers with the running time of their arrival"));
        declareReadOnly(Sockets.currentPort(), () -> currentPort);
    }

    @Override
    public boolean isLive() {
        return true;
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        if (property.equals(GROUP)) {
            set(ADDRESS, group.get());
        } else if (property.equals(CAPS)) {
            capsChanged = true;
        } else if (property.equals(LOCATION)) {
            URI uri = URI.create(location.get());
            if (!"udp".equalsIgnoreCase(uri.getScheme()) || uri.getHost() == null) {
                throw new IllegalArgumentException("write it as udp://address:port");
            }
            set(PORT, uri.getPort() < 0 ? PORT.defaultValue() : uri.getPort());
            set(ADDRESS, uri.getHost());
        }
    }

    @Override
    protected Caps possibleCaps() {
        return caps.get();
    }

    @Override
    protected void start() {
        capsChanged = true;
        if (isDryRun()) {
            return;
        }
        try {
            InetAddress local = InetAddress.getByName(address.get());
            DatagramChannel opened = DatagramChannel.open(Sockets.family(local));
            channel = opened;
            // With reuse the system could pick a port that is taken.
            opened.setOption(StandardSocketOptions.SO_REUSEADDR, reuse.get() && port.get() != 0)
                    .setOption(StandardSocketOptions.SO_RCVBUF, bufferSize.get() > 0 ? bufferSize.get() : ROOMY)
                    .bind(new InetSocketAddress(local, port.get()))
                    .configureBlocking(false);
            if (local.isMulticastAddress() && autoMulticast.get()) {
                Multicast.join(opened, local, multicastInterface.get());
            }
            currentPort = opened.socket().getLocalPort();
            announce(property("current-port"));
            // GStreamer's users read the port that was picked from here.
            set(PORT, currentPort);
        } catch (IOException e) {
            stop();
            throw Sockets.cannotListen(address.get(), port.get(), e);
        } catch (RuntimeException e) {
            stop();
            throw e;
        }
    }

    @Override
    protected @Nullable Buffer create() throws Exception {
        if (capsChanged) {
            capsChanged = false;
            announceCaps();
        }
        DatagramChannel open = channel;
        if (open == null) {
            return null;
        }
        if (landing == null) {
            landing = Buffers.allocate(this, LARGEST);
        }
        try (Mapping mapping = landing.map(MapMode.WRITE)) {
            ByteBuffer bytes = mapping.segment().asByteBuffer();
            long began = System.nanoTime();
            long reported = 0;
            while (open.receive(bytes.clear()) == null || bytes.position() <= skip.get()) {
                long silence = System.nanoTime() - began;
                long limit = silenceLimit.get() > 0 ? silenceLimit.get() * ClockTime.SECOND : Long.MAX_VALUE;
                long interval = timeout.get() > 0 ? timeout.get() : Long.MAX_VALUE;
                if (silence / interval > reported) {
                    reportSilence(silence, reported == 0);
                    reported = silence / interval;
                }
                if (silence >= limit) {
                    failAtEnd(new PipelineException(describeSilence(silence) + ", or set silence-limit=0 to wait on"));
                    return null;
                }
                wait.until(open, SelectionKey.OP_READ, Math.min(limit - silence, interval - silence % interval));
            }
            return Buffers.copyOf(this, MemorySegment.ofBuffer(bytes.flip().position(skip.get())))
                    .set(BufferFlag.DISCONT, reported > 0);
        }
    }

    /** Without caps of its own it takes a depayloader's word for what will come. */
    private void announceCaps() throws Exception {
        Caps wanted = srcPad().peerCaps(caps.get());
        if (wanted.isEmpty() && !caps.get().isAny()) {
            throw srcPad().negotiationFailure(caps.get());
        } else if (wanted.isEmpty() || wanted.isAny()) {
            return;
        }
        boolean known = !caps.get().isAny() || wanted.structure(0).name().equals("application/x-rtp");
        if (known && !srcPad().caps().equals(Optional.of(wanted.fixate()))) {
            pushCaps(wanted.fixate());
        }
    }

    private void reportSilence(long silence, boolean first) {
        post(new ElementMessage(
                this, Structure.of("GstUDPSrcTimeout").with("timeout", new Unsigned(timeout.get(), true))));
        if (first) {
            warn(describeSilence(silence));
        }
    }

    private String describeSilence(long silence) {
        return "nothing has come to " + Sockets.describe(address.get(), currentPort) + " for "
                + silence / ClockTime.MILLISECOND + " ms; check the sender"
                + (address.get().equals(Sockets.LOOPBACK)
                        ? " (one on another machine needs address=0.0.0.0 here)"
                        : "");
    }

    @Override
    protected void unblock() {
        wait.wake();
    }

    @Override
    protected void stop() {
        wait.discard(channel);
        channel = null;
        currentPort = 0;
        if (landing != null) {
            landing.close();
            landing = null;
        }
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof UriQuery q && currentPort > 0
                ? q.answer(new Location(URI.create("udp://" + Sockets.describe(address.get(), currentPort))))
                : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.uses(2, LARGEST, "receiving the largest datagram");
        plan.producesAbout(srcPad(), 1, Math.min(mtu.get(), LARGEST), "datagram");
    }
}
