package dev.millrace.net;

import dev.millrace.graph.PipelineException;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.time.Clock;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A clock that follows a {@link NetTimeProvider} or GStreamer's {@code GstNetTimeProvider}. Pipelines that use such
 * clocks and the same base time play in step. It counts from zero until it {@linkplain #isSynced() is synchronised},
 * so call {@link #awaitSynced} before playing.
 *
 * <p>When the provider falls silent it runs on at the last rate and keeps asking; after 15 seconds it no longer counts
 * as synchronised. Like every clock it never goes back. It asks on a thread of its own until it is closed. Thread-safe.
 */
public final class NetClientClock extends Clock implements AutoCloseable {
    private static final int BURST = 8;
    private static final int ANSWER_MILLIS = 1000;
    private static final long SILENCE_LIMIT = 15 * ClockTime.SECOND;

    private final long origin = System.nanoTime();
    private final InetSocketAddress provider;
    private final DatagramSocket socket;
    private final Thread thread =
            Thread.ofPlatform().daemon().name("millrace-net-clock").unstarted(this::run);
    // Used on that thread.
    private final RoundTrips trips = new RoundTrips();

    private NetClientClock(InetSocketAddress provider, DatagramSocket socket) {
        this.provider = provider;
        this.socket = socket;
        setSynced(false);
    }

    /**
     * Starts to follow the provider at a host and UDP port, which need not be running yet. The caller closes the clock.
     *
     * @throws IllegalArgumentException if the port is not from 1 to 65535
     * @throws PipelineException if the host is unknown
     */
    public static NetClientClock connect(String host, int port) {
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException("a time provider's port is from 1 to 65535, not " + port);
        }
        try {
            InetAddress address = InetAddress.getByName(host);
            NetClientClock clock = new NetClientClock(
                    new InetSocketAddress(address, port),
                    new DatagramSocket(0, address.isLoopbackAddress() ? address : null));
            clock.thread.start();
            return clock;
        } catch (IOException e) {
            throw new PipelineException(
                    "cannot ask the time provider at " + Sockets.describe(host, port) + ": " + Sockets.reason(e), e);
        }
    }

    /**
     * Nanoseconds on this machine since the clock was made, before calibration.
     */
    @Override
    public long internalTime() {
        return System.nanoTime() - origin;
    }

    /** False: it follows its provider. */
    @Override
    public boolean canFollow() {
        return false;
    }

    private void run() {
        long heardAt = 0;
        while (!socket.isClosed()) {
            RoundTrips.Trip best = askSeveralTimes();
            if (best != null) {
                heardAt = internalTime();
                trips.add(best);
                calibrate(trips.trusted());
            } else if (internalTime() - heardAt > SILENCE_LIMIT) {
                setSynced(false);
            }
            LockSupport.parkNanos(trips.pause());
        }
    }

    /** The quickest of a burst of questions: the shorter the trip, the less it can have been lopsided. */
    private RoundTrips.@Nullable Trip askSeveralTimes() {
        RoundTrips.Trip best = null;
        try {
            for (int i = 0; i < BURST; i++) {
                RoundTrips.Trip trip = ask();
                best = best == null || trip.length() < best.length() ? trip : best;
            }
        } catch (IOException e) {
            System.getLogger("dev.millrace.net").log(System.Logger.Level.DEBUG, "the time provider did not answer", e);
        }
        return best;
    }

    private RoundTrips.Trip ask() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(NetTimeProvider.PACKET_SIZE);
        DatagramPacket packet = new DatagramPacket(bytes.array(), bytes.capacity(), provider);
        socket.setSoTimeout(ANSWER_MILLIS);
        long asked = internalTime();
        bytes.putLong(asked).putLong(ClockTime.NONE);
        socket.send(packet);
        while (internalTime() - asked < ANSWER_MILLIS * ClockTime.MILLISECOND) {
            socket.receive(packet);
            long length = internalTime() - asked;
            long remote = bytes.getLong(Long.BYTES);
            if (packet.getLength() == bytes.capacity() && bytes.getLong(0) == asked && remote >= 0) {
                return new RoundTrips.Trip(asked + length / 2, remote, length);
            }
            packet.setLength(bytes.capacity());
        }
        throw new SocketTimeoutException("only stale or foreign packets came");
    }

    /** Which trips are trusted changes with each new one, so the regression's window is filled afresh. */
    private void calibrate(List<RoundTrips.Trip> trusted) {
        if (trusted.isEmpty()) {
            return;
        }
        setObservationWindow(trusted.size(), trusted.size());
        trusted.subList(0, trusted.size() - 1).forEach(trip -> addObservationUnapplied(trip.local(), trip.remote()));
        if (addObservation(trusted.getLast().local(), trusted.getLast().remote())
                .isPresent()) {
            setSynced(true);
        }
    }

    /** Stops asking. The clock runs on with its last calibration. Closing again does nothing. */
    @Override
    public void close() {
        socket.close();
        LockSupport.unpark(thread);
    }

    @Override
    public String toString() {
        return "network clock of " + Sockets.describe(provider.getHostString(), provider.getPort());
    }
}
