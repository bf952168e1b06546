package dev.millrace.net.internal.tcp;

import dev.millrace.graph.Element;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.net.internal.Buffers;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.time.ClockTime;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The clients of a server sink. The streaming thread writes to those that keep up; a thread of this class admits new
 * ones and serves those that are behind. No write blocks. This object's lock guards all, and is a leaf.
 */
final class Audience {
    static final int MOST_HEADER_BYTES = 1 << 20;
    private static final int MOST_CLIENTS = 4096;

    /** Where a new client joins the stream. */
    enum Entry {
        LATEST,
        NEXT_KEYFRAME,
        LATEST_KEYFRAME
    }

    private final Element owner;
    private final ServerSocketChannel server;
    private final Selector selector;
    private final Entry entry;
    private final List<Client> clients = new CopyOnWriteArrayList<>();
    private final Run headers = new Run();
    private final Run sinceKeyFrame = new Run();
    private final ByteBuffer bin = ByteBuffer.allocate(4096);
    private final AtomicLong served = new AtomicLong();
    private boolean inHeaders;
    private boolean ended;

    /** Buffers that are kept for clients still to come. */
    private static final class Run {
        final List<Buffer> buffers = new ArrayList<>();
        long bytes;

        void add(Buffer buffer) {
            buffers.add(buffer);
            bytes += buffer.size();
        }

        void clear() {
            buffers.forEach(Buffer::close);
            buffers.clear();
            bytes = 0;
        }
    }

    /** Takes ownership of the server socket. */
    Audience(Element owner, ServerSocketChannel server, Entry entry) throws IOException {
        this.owner = owner;
        this.server = server;
        this.entry = entry;
        this.selector = Selector.open();
        server.register(selector, SelectionKey.OP_ACCEPT);
    }

    int size() {
        return clients.size();
    }

    long served() {
        return served.get();
    }

    /** Runs until {@link #close()}. */
    void serve() throws IOException {
        try {
            while (selector.isOpen()) {
                selector.select();
                attend();
            }
        } catch (ClosedSelectorException _) {
            // The sink has stopped.
        }
    }

    private synchronized void attend() throws IOException {
        for (SelectionKey key : selector.selectedKeys()) {
            if (!(key.attachment() instanceof Client client)) {
                admit();
            } else if (key.isValid()) {
                try {
                    if (key.isReadable()) {
                        client.ignoreInput(bin);
                    }
                    served.addAndGet(client.catchUp());
                } catch (IOException _) {
                    dismiss(client);
                }
            }
        }
        selector.selectedKeys().clear();
        notifyAll();
    }

    private void admit() throws IOException {
        for (SocketChannel channel = server.accept(); channel != null; channel = server.accept()) {
            if (ended || clients.size() >= MOST_CLIENTS) {
                Sockets.close(channel);
                continue;
            }
            Client client;
            try {
                client = new Client(channel, selector);
            } catch (IOException _) {
                Sockets.close(channel);
                continue;
            }
            client.needsKeyFrame = entry != Entry.LATEST;
            clients.add(client);
            selector.wakeup();
            deliver(
                    client,
                    Stream.concat(headers.buffers.stream(), sinceKeyFrame.buffers.stream())
                            .toList(),
                    Buffer::retain);
        }
    }

    /** Sends borrowed buffers to everyone, and gives the number of clients that were disconnected for being slow. */
    synchronized int send(List<Buffer> buffers, Backlog limits) throws IOException {
        // Whoever has connected by now gets these buffers, however late the other thread runs.
        ended = false;
        admit();
        // What stays is a copy, so that a slow client cannot drain a pool upstream. All clients share it.
        Map<Buffer, Buffer> copies = new HashMap<>();
        UnaryOperator<Buffer> keeper =
                buffer -> copies.computeIfAbsent(buffer, this::copy).retain();
        int slow = 0;
        try {
            for (Client client : clients) {
                if (limits.enforce(client)) {
                    deliver(client, buffers, keeper);
                } else {
                    dismiss(client);
                    slow++;
                }
            }
            buffers.forEach(buffer -> remember(buffer, keeper, limits.maxBytes()));
        } finally {
            copies.values().forEach(Buffer::close);
        }
        return slow;
    }

    /** The next header starts a new set, even if nothing has followed the last. */
    synchronized void endHeaders() {
        inHeaders = false;
    }

    private Buffer copy(Buffer buffer) {
        Buffer copy = Buffers.allocate(owner, buffer.size()).copyMetadata(buffer);
        try (Mapping mapping = copy.map(MapMode.WRITE)) {
            buffer.extract(0, mapping.segment());
        }
        return copy;
    }

    private void deliver(Client client, List<Buffer> buffers, UnaryOperator<Buffer> keeper) {
        List<Buffer> wanted = new ArrayList<>(buffers.size());
        for (Buffer buffer : buffers) {
            client.needsKeyFrame &= !isKeyFrame(buffer);
            if (!client.needsKeyFrame || buffer.has(BufferFlag.HEADER)) {
                wanted.add(buffer);
            }
        }
        try {
            served.addAndGet(client.send(wanted, keeper));
        } catch (IOException _) {
            dismiss(client);
        }
    }

    private static boolean isKeyFrame(Buffer buffer) {
        return !buffer.has(BufferFlag.DELTA_UNIT) && !buffer.has(BufferFlag.HEADER);
    }

    private void remember(Buffer buffer, UnaryOperator<Buffer> keeper, long maxBytes) {
        boolean header = buffer.has(BufferFlag.HEADER);
        if (header && !inHeaders) {
            headers.clear();
        }
        inHeaders = header;
        if (header) {
            if (buffer.size() > 0 && headers.bytes + buffer.size() <= MOST_HEADER_BYTES) {
                headers.add(keeper.apply(buffer));
            }
        } else if (entry == Entry.LATEST_KEYFRAME) {
            if (isKeyFrame(buffer)
                    || sinceKeyFrame.bytes + buffer.size() > maxBytes
                    || sinceKeyFrame.buffers.size() >= Backlog.MOST_BUFFERS) {
                sinceKeyFrame.clear();
            }
            if (isKeyFrame(buffer) || !sinceKeyFrame.buffers.isEmpty()) {
                sinceKeyFrame.add(keeper.apply(buffer));
            }
        }
    }

    /** Lets each client catch up for as long as it takes data, and hangs up on it. */
    synchronized void finish(long patience, BooleanSupplier flushing) {
        WaitReason reason = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "clients to take the end of the stream");
        ended = true;
        while (true) {
            clients.stream()
                    .filter(client -> !client.isBehind() || client.stuckFor() > patience)
                    .forEach(this::dismiss);
            if (clients.isEmpty()) {
                return;
            } else if (flushing.getAsBoolean()) {
                throw new FlushingException(owner + " is flushing");
            }
            Wait.on(this, reason, Math.max(ClockTime.MILLISECOND, patience / 4));
        }
    }

    synchronized void wake() {
        notifyAll();
    }

    private void dismiss(Client client) {
        clients.remove(client);
        client.close();
        // The socket closes only once the selector has let go of it.
        selector.wakeup();
    }

    synchronized void close() {
        clients.forEach(this::dismiss);
        headers.clear();
        sinceKeyFrame.clear();
        Sockets.close(server);
        Sockets.close(selector);
    }
}
