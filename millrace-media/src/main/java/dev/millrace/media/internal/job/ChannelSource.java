package dev.millrace.media.internal.job;

import dev.millrace.base.ByteSource;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Reads the application's channel, which is opened at each start and closed at each stop. */
final class ChannelSource extends ByteSource {
    private final String label;
    private final Callable<? extends SeekableByteChannel> opener;
    private volatile @Nullable SeekableByteChannel channel;
    private volatile long size = -1;
    private final WaitReason forBytes = new WaitReason(WaitReason.Kind.EXTERNAL, this, "the channel");

    ChannelSource(String label, Callable<? extends SeekableByteChannel> opener) {
        this.label = label;
        this.opener = opener;
    }

    @Override
    protected void start() throws IOException {
        try {
            SeekableByteChannel opened = opener.call();
            channel = opened;
            size = opened.size();
        } catch (Exception e) {
            stop();
            throw failure(e);
        }
    }

    @Override
    protected void stop() throws IOException {
        try (SeekableByteChannel _ = channel) {
            channel = null;
        }
    }

    @Override
    protected boolean isSeekable() {
        return true;
    }

    @Override
    protected long duration() {
        return size;
    }

    /** Reads through the heap, because a channel could keep the buffer that it is given. */
    @Override
    protected @Nullable Buffer read(long offset, int wanted) {
        if (offset >= size) {
            return null;
        }
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(wanted, size - offset));
        try (Scope _ = Wait.during(forBytes)) {
            SeekableByteChannel open = Objects.requireNonNull(channel).position(offset);
            while (bytes.hasRemaining()) {
                if (open.read(bytes) < 0) {
                    throw new IOException("it ends at byte " + (offset + bytes.position()) + " of " + size);
                }
            }
        } catch (IOException e) {
            throw failure(e);
        }
        Buffer buffer =
                Buffer.of(Allocators.getDefault().allocate(bytes.capacity(), AllocationParams.DEFAULT, account()));
        buffer.fill(0, MemorySegment.ofArray(bytes.array()));
        return buffer;
    }

    private PipelineException failure(Exception cause) {
        return PipelineException.failedTo("read \"" + label + "\"", cause);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        try {
            return query instanceof UriQuery q
                    ? q.answer(new Location(new URI(null, null, label, null)))
                    : super.onQuery(pad, query);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
