package dev.millrace.elements.internal.io;

import dev.millrace.graph.Element;
import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream that can only be read in order and may block. A helper thread does the reading, so that the streaming thread
 * can give up at once; what the helper gets afterwards is kept. This object's lock is a leaf.
 */
final class PipeInput implements Input {
    static final int CHUNK = 64 << 10;

    private final Endpoint<InputStream> endpoint;
    private final Host host;
    private final WaitReason forData;
    private final WaitReason forDemand;
    private final Deque<ByteBuffer> chunks = new ArrayDeque<>();
    private final List<ByteBuffer> rehearsed = new ArrayList<>();
    private byte[] spare = new byte[0];
    private boolean helperAlive;
    private boolean active;
    private boolean wanted;
    private boolean ended;
    private @Nullable IOException failure;

    /** The element that reads. None of these may take a lock. */
    interface Host {
        boolean shouldGiveUp();

        /** Whether the run only plans, so that what it reads must be there for the next. */
        boolean isRehearsing();
    }

    PipeInput(Endpoint<InputStream> endpoint, Element owner, Host host) {
        this.endpoint = endpoint;
        this.host = host;
        this.forData = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "its input");
        this.forDemand = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "the next read");
    }

    /** Waits until a read would not; false on timeout. */
    synchronized boolean awaitData(Duration timeout) {
        if (!isReady()) {
            active = true;
            wanted = true;
            notifyAll();
            if (!helperAlive) {
                helperAlive = true;
                Thread.ofPlatform().daemon().name(forData.subject() + " reader").start(this::serve);
            }
            Wait.until(this, forData, timeout, () -> isReady() || host.shouldGiveUp());
        }
        if (host.shouldGiveUp()) {
            throw new FlushingException(forData.subject() + " is flushing");
        }
        return isReady();
    }

    private boolean isReady() {
        return !chunks.isEmpty() || ended || failure != null;
    }

    @Override
    public @Nullable Buffer read(long offset, int size, Account account) throws IOException {
        ByteBuffer chunk;
        synchronized (this) {
            awaitData(Duration.ofSeconds(Long.MAX_VALUE));
            chunk = chunks.peek();
            if (chunk == null && failure != null) {
                throw failure;
            } else if (chunk == null) {
                return null;
            }
        }
        int count = Math.min(size, chunk.remaining());
        Buffer buffer = Buffer.of(Allocators.getDefault().allocate(count, AllocationParams.DEFAULT, account));
        buffer.fill(0, MemorySegment.ofBuffer(chunk));
        consume(chunk, count);
        return buffer;
    }

    private synchronized void consume(ByteBuffer chunk, int count) {
        if (host.isRehearsing()) {
            byte[] copy = new byte[count];
            chunk.get(chunk.position(), copy);
            rehearsed.add(ByteBuffer.wrap(copy));
        }
        if (!chunk.position(chunk.position() + count).hasRemaining()) {
            spare = chunks.remove().array();
        }
    }

    private void serve() {
        for (byte[] target = awaitDemand(); target != null; target = awaitDemand()) {
            try {
                deliver(target, endpoint.get().read(target), null);
            } catch (IOException | RuntimeException | Error e) {
                deliver(target, 0, e instanceof IOException known ? known : new IOException(e.toString(), e));
            }
        }
    }

    private synchronized byte @Nullable [] awaitDemand() {
        while (active && !wanted) {
            Wait.on(this, forDemand);
        }
        helperAlive = active;
        byte[] target = !active ? null : spare.length == CHUNK ? spare : new byte[CHUNK];
        spare = new byte[0];
        return target;
    }

    private synchronized void deliver(byte[] bytes, int count, @Nullable IOException error) {
        if (count > 0) {
            chunks.add(ByteBuffer.wrap(bytes, 0, count));
        }
        ended = count < 0;
        failure = error;
        wanted = !isReady();
        notifyAll();
    }

    @Override
    public boolean isSeekable() {
        return false;
    }

    @Override
    public long length() {
        return -1;
    }

    @Override
    public synchronized void wake() {
        notifyAll();
    }

    @Override
    public boolean stop() throws IOException {
        synchronized (this) {
            active = false;
            rehearsed.reversed().forEach(chunks::addFirst);
            rehearsed.clear();
            notifyAll();
        }
        if (endpoint.isBorrowed() || host.isRehearsing()) {
            return true;
        }
        endpoint.close();
        return false;
    }
}
