package dev.millrace.elements.internal.io;

import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A regular file, or a channel like one. It may grow while it is read; losing its end is an error. */
final class ChannelInput implements Input {
    private static final int SMALL = 64 << 10;

    private final SteadyChannel channel;
    private final long base;
    private final long lengthAtStart;
    private final boolean borrowed;

    ChannelInput(Path file) throws IOException {
        this(new SteadyChannel(file, Set.of(StandardOpenOption.READ)), false);
    }

    /** The stream starts at the channel's position. */
    ChannelInput(SeekableByteChannel channel) throws IOException {
        this(new SteadyChannel(channel), true);
    }

    private ChannelInput(SteadyChannel channel, boolean borrowed) throws IOException {
        this.channel = channel;
        this.borrowed = borrowed;
        this.base = channel.call(SeekableByteChannel::position);
        this.lengthAtStart = channel.call(SeekableByteChannel::size) - base;
    }

    @Override
    public @Nullable Buffer read(long offset, int size, Account account) throws IOException {
        // A size may come from a damaged header, so no more is allocated than the file can fill.
        int wanted = size <= SMALL ? size : Math.clamp(length() - offset, SMALL, size);
        try (Buffer buffer = Buffer.of(Allocators.getDefault().allocate(wanted, AllocationParams.DEFAULT, account))) {
            long count;
            try (Mapping mapping = buffer.map(MapMode.WRITE)) {
                count = channel.call(
                        open -> fill(open, base + offset, mapping.segment().asByteBuffer()));
            }
            if (count > 0 || size == 0) {
                return buffer.truncate(count).retain();
            }
        }
        long now = length();
        if (offset < lengthAtStart && now >= 0 && now < lengthAtStart) {
            throw new IOException("it shrank from " + lengthAtStart + " to " + now + " bytes while it was being read");
        }
        return null;
    }

    private static long fill(SeekableByteChannel open, long from, ByteBuffer target) throws IOException {
        int count = 1;
        while (count > 0 && target.hasRemaining()) {
            long position = from + target.position();
            count = open instanceof FileChannel file
                    ? file.read(target, position)
                    : open.position(position).read(target);
        }
        return target.position();
    }

    @Override
    public boolean isSeekable() {
        return true;
    }

    @Override
    public long length() {
        try {
            return Math.max(0, channel.call(SeekableByteChannel::size) - base);
        } catch (IOException e) {
            return -1;
        }
    }

    @Override
    public void wake() {}

    @Override
    public boolean stop() throws IOException {
        if (!borrowed) {
            channel.close();
        }
        return borrowed;
    }
}
