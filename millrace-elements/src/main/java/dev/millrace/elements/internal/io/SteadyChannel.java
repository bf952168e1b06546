package dev.millrace.elements.internal.io;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A seekable channel that survives interrupts. Java closes a channel when a thread that uses it is interrupted, even
 * one that only asks for its size, so the flag is put aside for each call and a file is opened again if need be.
 */
final class SteadyChannel {
    private final @Nullable Path path;
    private final @Nullable Object identity;
    private final Set<OpenOption> options;
    private SeekableByteChannel channel;
    private boolean closed;

    /** Something that does no harm when it is done again from its start. */
    interface Action {
        long apply(SeekableByteChannel channel) throws IOException;
    }

    /** Opens a file, which {@link #close()} closes. */
    SteadyChannel(Path path, Set<? extends OpenOption> options) throws IOException {
        this.path = path;
        this.channel = FileChannel.open(path, options);
        this.identity = identityOf(path);
        this.options = new HashSet<>(options);
        this.options.remove(StandardOpenOption.TRUNCATE_EXISTING);
        this.options.remove(StandardOpenOption.CREATE);
    }

    /** Borrows the application's channel. */
    SteadyChannel(SeekableByteChannel channel) {
        this.path = null;
        this.identity = null;
        this.options = Set.of();
        this.channel = channel;
    }

    /** False for the channel of a pipe, which has the type of a file's. */
    static boolean canSeek(SeekableByteChannel channel) {
        try {
            return new SteadyChannel(channel).call(SeekableByteChannel::position) >= 0;
        } catch (IOException e) {
            return false;
        }
    }

    private static @Nullable Object identityOf(Path path) {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
        } catch (IOException e) {
            return null;
        }
    }

    synchronized long call(Action action) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try {
                    return action.apply(channel);
                } catch (ClosedChannelException e) {
                    if (closed || path == null || !Objects.equals(identity, identityOf(path))) {
                        throw new IOException("the channel was closed", e);
                    }
                    channel = FileChannel.open(path, options);
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    synchronized void close() throws IOException {
        closed = true;
        if (path != null) {
            channel.close();
        }
    }
}
