package dev.millrace.net.internal.socket;

import dev.millrace.graph.Element;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An element's waits for the network. Each has a time limit in nanoseconds, 0 for none, and ends with
 * {@link FlushingException} when the element is interrupted. One thread waits; any may call {@link #wake()}.
 */
public final class PeerWait {
    private final WaitReason reason;
    private final BooleanSupplier interrupted;
    private volatile @Nullable Selector selector;

    public PeerWait(Element owner, String goal, BooleanSupplier interrupted) {
        this.reason = new WaitReason(WaitReason.Kind.EXTERNAL, owner, goal);
        this.interrupted = interrupted;
    }

    /** Makes a waiting thread look whether it is interrupted. */
    public synchronized void wake() {
        if (selector instanceof Selector open) {
            open.wakeup();
        }
    }

    /** Releases the selector; a later wait opens another. */
    public synchronized void close() {
        Sockets.close(selector);
        selector = null;
    }

    /** Waits until the channel is ready for an operation of {@link SelectionKey}; false when the time is up. */
    public boolean until(SelectableChannel channel, int operation, long limit) throws IOException {
        SelectionKey key = channel.register(selector(), operation);
        try {
            return select(() -> false, limit);
        } finally {
            key.interestOps(0);
        }
    }

    /** Closes a channel that was waited for. Its socket lives on until the selector has let go of it. */
    public void discard(@Nullable SelectableChannel channel) {
        Sockets.close(channel);
        close();
    }

    public void pause(long nanos) throws IOException {
        select(() -> false, nanos);
    }

    /** Looks a host up on another thread, because a look-up cannot be interrupted. */
    public InetAddress resolve(String host, long limit) throws IOException {
        FutureTask<InetAddress> lookup = new FutureTask<>(() -> InetAddress.getByName(host));
        Thread.ofPlatform().daemon().name("millrace-lookup").start(() -> {
            lookup.run();
            wake();
        });
        if (!select(lookup::isDone, limit)) {
            throw new SocketTimeoutException("the name server did not answer in time");
        } else if (lookup.state() != Future.State.SUCCESS) {
            throw new UnknownHostException(host);
        }
        return lookup.resultNow();
    }

    /** A connected socket that does not block. */
    public SocketChannel connect(String host, int port, long limit) throws IOException {
        InetAddress address = resolve(host, limit);
        SocketChannel channel = SocketChannel.open(Sockets.family(address));
        try {
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
            channel.connect(new InetSocketAddress(address, port));
            while (!channel.finishConnect()) {
                if (!until(channel, SelectionKey.OP_CONNECT, limit)) {
                    throw new SocketTimeoutException("no answer in " + limit / ClockTime.SECOND + " s");
                }
            }
            return channel;
        } catch (IOException | RuntimeException e) {
            discard(channel);
            throw e;
        }
    }

    private boolean select(BooleanSupplier done, long limit) throws IOException {
        Selector open = selector();
        long began = System.nanoTime();
        try (Scope _ = Wait.during(reason)) {
            while (!done.getAsBoolean()) {
                if (interrupted.getAsBoolean() || Thread.currentThread().isInterrupted()) {
                    throw new FlushingException(reason.subject() + " is flushing");
                }
                long left = limit - (System.nanoTime() - began);
                if (limit > 0 && left <= 0) {
                    return false;
                } else if (open.select(_ -> {}, limit > 0 ? Math.ceilDiv(left, ClockTime.MILLISECOND) : 0) > 0) {
                    break;
                }
            }
            return true;
        }
    }

    private synchronized Selector selector() throws IOException {
        Selector open = selector;
        if (open == null) {
            open = Selector.open();
            selector = open;
        }
        return open;
    }
}
