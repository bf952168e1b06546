package dev.millrace.elements.internal.io;

import dev.millrace.graph.Element;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A stream that can only be written in order and may block. A helper thread writes whatever has gathered, as soon as it
 * can, so that nothing is held back and the streaming thread can give up at once. This object's lock is a leaf.
 */
final class PipeOutput implements Output {
    static final int CHUNK = 128 << 10;

    /** How long stopping waits for a reader to take the last bytes. */
    private static final Duration LINGER = Duration.ofSeconds(1);

    private final Endpoint<OutputStream> endpoint;
    private final BooleanSupplier flushing;
    private final WaitReason forReader;
    private final WaitReason forBytes;
    private byte[] filling = new byte[CHUNK];
    private int filled;
    private long position;
    private boolean started;
    private boolean writing;
    private boolean closed;
    private @Nullable IOException failure;

    private static final class Chunk {
        final byte[] bytes;
        final int count;

        Chunk(byte[] bytes, int count) {
            this.bytes = bytes;
            this.count = count;
        }
    }

    PipeOutput(Endpoint<OutputStream> endpoint, Element owner, BooleanSupplier flushing) {
        this.endpoint = endpoint;
        this.flushing = flushing;
        this.forReader = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "its output to be read");
        this.forBytes = new WaitReason(WaitReason.Kind.EXTERNAL, owner, "bytes to write");
    }

    @Override
    public synchronized void write(List<MemorySegment> parts) throws IOException {
        for (MemorySegment part : parts) {
            for (long done = 0; done < part.byteSize(); ) {
                begin();
                await(() -> filled < CHUNK);
                int count = (int) Math.min(CHUNK - filled, part.byteSize() - done);
                MemorySegment.copy(part, ValueLayout.JAVA_BYTE, done, filling, filled, count);
                filled += count;
                position += count;
                done += count;
                notifyAll();
            }
        }
    }

    private void begin() {
        if (!started) {
            started = true;
            writing = true;
            Thread.ofPlatform().daemon().name(forReader.subject() + " writer").start(this::serve);
        }
    }

    private void await(BooleanSupplier condition) throws IOException {
        while (failure == null && !condition.getAsBoolean()) {
            if (flushing.getAsBoolean()) {
                throw new FlushingException(forReader.subject() + " is flushing");
            }
            Wait.on(this, forReader);
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void serve() {
        try {
            OutputStream stream = endpoint.get();
            for (Chunk next = swap(new byte[CHUNK]); next != null; next = swap(next.bytes)) {
                stream.write(next.bytes, 0, next.count);
                stream.flush();
            }
        } catch (IOException | RuntimeException | Error e) {
            synchronized (this) {
                failure = e instanceof IOException known ? known : new IOException(e.toString(), e);
                notifyAll();
            }
        }
    }

    private synchronized @Nullable Chunk swap(byte[] empty) {
        writing = false;
        notifyAll();
        while (filled == 0 && !closed) {
            Wait.on(this, forBytes);
        }
        if (closed) {
            return null;
        }
        Chunk full = new Chunk(filling, filled);
        filling = empty;
        filled = 0;
        writing = true;
        notifyAll();
        return full;
    }

    private boolean isIdle() {
        return filled == 0 && !writing;
    }

    @Override
    public synchronized void writeOut() throws IOException {
        await(this::isIdle);
    }

    @Override
    public synchronized void finish() throws IOException {
        begin();
        writeOut();
    }

    @Override
    public boolean isSeekable() {
        return false;
    }

    @Override
    public synchronized long position() {
        return position;
    }

    @Override
    public void moveTo(long target) {}

    @Override
    public void startOver() {}

    @Override
    public synchronized void wake() {
        notifyAll();
    }

    @Override
    public void close() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            synchronized (this) {
                try {
                    Wait.until(this, forReader, LINGER, () -> isIdle() || failure != null);
                } finally {
                    closed = true;
                    notifyAll();
                }
            }
        } finally {
            endpoint.close();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
