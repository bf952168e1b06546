package dev.millrace.net.internal.tcp;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.net.internal.socket.Gather;
import dev.millrace.net.internal.socket.Sockets;
import dev.millrace.time.ClockTime;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** One client of a server sink, and the buffers that its socket has not yet taken. Guarded by its {@link Audience}. */
final class Client {
    private static final int MOST_AT_ONCE = 64;

    private final SelectionKey key;
    private final SocketChannel channel;
    private final Deque<Buffer> backlog = new ArrayDeque<>();
    private long sentOfFirst;
    private long bytes;
    private long lastProgress = System.nanoTime();
    private boolean talking = true;
    boolean needsKeyFrame;

    Client(SocketChannel channel, Selector selector) throws IOException {
        this.channel = channel;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        this.key = channel.register(selector, SelectionKey.OP_READ, this);
    }

    boolean isBehind() {
        return !backlog.isEmpty();
    }

    /** For how many nanoseconds it has had data waiting and taken none. */
    long stuckFor() {
        return isBehind() ? System.nanoTime() - lastProgress : 0;
    }

    /** How far behind it is. */
    long backlog(Backlog.Unit unit) {
        return switch (unit) {
            case BYTES -> bytes - sentOfFirst;
            case BUFFERS -> backlog.size();
            case TIME -> isBehind() ? span() : 0;
        };
    }

    private long span() {
        long newest = firstTime(backlog.reversed());
        return newest == ClockTime.NONE ? 0 : newest - firstTime(backlog);
    }

    private static long firstTime(Iterable<Buffer> buffers) {
        for (Buffer buffer : buffers) {
            if (buffer.pts() != ClockTime.NONE) {
                return buffer.pts();
            }
        }
        return ClockTime.NONE;
    }

    /**
     * Writes what the socket takes of the borrowed buffers, and queues the rest as {@code keeper} gives them. Gives the
     * bytes written.
     */
    long send(List<Buffer> buffers, UnaryOperator<Buffer> keeper) throws IOException {
        long written = 0;
        if (!isBehind()) {
            lastProgress = System.nanoTime();
            try (Gather gather = new Gather(buffers, 0)) {
                written = gather.writeTo(channel);
            }
        }
        long skip = written;
        for (Buffer buffer : buffers) {
            if (skip < buffer.size()) {
                backlog.add(keeper.apply(buffer));
                bytes += buffer.size();
                sentOfFirst += skip;
            }
            skip = Math.max(0, skip - buffer.size());
        }
        updateInterest();
        return written;
    }

    /** Writes what the socket takes of the backlog, and gives the count. */
    long catchUp() throws IOException {
        long written;
        try (Gather gather = new Gather(backlog.stream().limit(MOST_AT_ONCE).toList(), sentOfFirst)) {
            written = gather.writeTo(channel);
        }
        sentOfFirst += written;
        while (isBehind() && sentOfFirst >= backlog.getFirst().size()) {
            sentOfFirst -= backlog.getFirst().size();
            release(backlog.removeFirst());
        }
        lastProgress = written > 0 ? System.nanoTime() : lastProgress;
        updateInterest();
        return written;
    }

    /** Drops the oldest buffers while {@code tooMuch} holds, but no header and none that is partly sent. */
    void skipWhile(BooleanSupplier tooMuch) {
        Deque<Buffer> kept = new ArrayDeque<>();
        if (sentOfFirst > 0) {
            kept.add(backlog.removeFirst());
        }
        while (isBehind() && tooMuch.getAsBoolean()) {
            Buffer oldest = backlog.removeFirst();
            if (oldest.has(BufferFlag.HEADER)) {
                kept.add(oldest);
            } else {
                release(oldest);
            }
        }
        kept.reversed().forEach(backlog::addFirst);
    }

    /** Reads what it sends: closing a socket with unread data would reset it and lose the end of the stream. */
    void ignoreInput(ByteBuffer bin) throws IOException {
        talking = channel.read(bin.clear()) >= 0;
        updateInterest();
    }

    void close() {
        Sockets.close(channel);
        backlog.forEach(this::release);
        backlog.clear();
    }

    private void release(Buffer buffer) {
        bytes -= buffer.size();
        buffer.close();
    }

    private void updateInterest() {
        int wanted = (talking ? SelectionKey.OP_READ : 0) | (isBehind() ? SelectionKey.OP_WRITE : 0);
        if (wanted != key.interestOps()) {
            key.interestOps(wanted).selector().wakeup();
        }
    }
}
