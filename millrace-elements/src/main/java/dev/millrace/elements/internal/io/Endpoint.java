package dev.millrace.elements.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose opening, like its reads and writes, may block for ever. It is opened by the thread that uses it, and
 * may be closed by another.
 *
 * @param <S> the type of the stream
 */
final class Endpoint<S extends Closeable> {
    private final @Nullable Path device;
    private final Opener<S> opener;

    // Guarded by this.
    private @Nullable S stream;
    private boolean opening;
    private boolean closed;

    /** Opens a stream. */
    interface Opener<S> {
        S open() throws IOException;
    }

    private Endpoint(@Nullable Path device, Opener<S> opener) {
        this.device = device;
        this.opener = opener;
    }

    /** A stream that belongs to the application or the process, and stays open. */
    static <S extends Closeable> Endpoint<S> borrowing(S stream) {
        return new Endpoint<>(null, () -> stream);
    }

    /** A named pipe or a device. */
    static <S extends Closeable> Endpoint<S> opening(Path device, Opener<S> opener) {
        return new Endpoint<>(device, opener);
    }

    boolean isBorrowed() {
        return device == null;
    }

    S get() throws IOException {
        synchronized (this) {
            if (stream != null) {
                return stream;
            } else if (closed) {
                throw new IOException("it was closed");
            }
            opening = true;
        }
        S opened = null;
        try {
            opened = opener.open();
            return opened;
        } finally {
            synchronized (this) {
                opening = false;
                stream = opened;
                if (closed && opened != null) {
                    opened.close();
                }
            }
        }
    }

    /** Closes a stream that is not borrowed, which ends a call that is blocked in it. */
    synchronized void close() throws IOException {
        if (device == null) {
            return;
        }
        closed = true;
        if (stream != null) {
            stream.close();
        } else if (opening) {
            standInForOtherEnd(device);
        }
    }

    /** Opening a named pipe waits for its other end, and nothing else interrupts that. */
    private static void standInForOtherEnd(Path device) {
        try {
            if (Files.readAttributes(device, BasicFileAttributes.class).isOther()) {
                FileChannel.open(device, StandardOpenOption.READ, StandardOpenOption.WRITE)
                        .close();
            }
        } catch (IOException e) {
            System.getLogger("dev.millrace").log(System.Logger.Level.DEBUG, "a thread stays waiting for " + device, e);
        }
    }
}
