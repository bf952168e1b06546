package dev.millrace.elements.internal.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.GatheringByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A regular file, or a channel like one, which is not opened before there is something to write. Small pieces are
 * collected; large ones go out with them in one gathering call.
 */
final class ChannelOutput implements Output {
    private static final int COPY_SIZE = 64 << 10;

    private final Opener opener;
    private final boolean seekable;
    private final MemorySegment collected;
    private @Nullable SteadyChannel channel;
    private long base;
    private boolean obsolete;
    private int kept;
    private final AtomicLong position = new AtomicLong();

    /** Opens the channel, at the position where the stream is to start. */
    interface Opener {
        SteadyChannel open() throws IOException;
    }

    /** {@code scratch} is where small pieces are collected; it may be empty. */
    ChannelOutput(Opener opener, boolean seekable, MemorySegment scratch) {
        this.opener = opener;
        this.seekable = seekable;
        this.collected = scratch;
    }

    private SteadyChannel channel() throws IOException {
        SteadyChannel open = channel;
        if (open == null) {
            open = opener.open();
            channel = open;
            base = open.call(SeekableByteChannel::position);
        }
        if (obsolete) {
            obsolete = false;
            open.call(file -> file.truncate(base).size());
        }
        return open;
    }

    @Override
    public void write(List<MemorySegment> parts) throws IOException {
        long total = 0;
        boolean direct = true;
        for (MemorySegment part : parts) {
            total += part.byteSize();
            direct &= part.isNative();
        }
        if (total == 0) {
            return;
        }
        channel();
        if (total < collected.byteSize() - kept) {
            for (MemorySegment part : parts) {
                MemorySegment.copy(part, 0, collected, kept, part.byteSize());
                kept += (int) part.byteSize();
            }
            position.addAndGet(total);
        } else if (direct) {
            gather(parts, total);
        } else {
            writeCopies(parts);
        }
    }

    /** Heap bytes go in slices, as the JDK would otherwise keep a native copy of their full size for this thread. */
    private void writeCopies(List<MemorySegment> parts) throws IOException {
        for (MemorySegment part : parts) {
            for (long from = 0; from < part.byteSize(); from += COPY_SIZE) {
                MemorySegment slice = part.asSlice(from, Math.min(COPY_SIZE, part.byteSize() - from));
                gather(List.of(MemorySegment.ofArray(slice.toArray(ValueLayout.JAVA_BYTE))), slice.byteSize());
            }
        }
    }

    private void gather(List<MemorySegment> parts, long size) throws IOException {
        SteadyChannel open = channel();
        int earlier = kept;
        long from = base + position.getAndAdd(size) - earlier;
        kept = 0;
        open.call(file -> {
            ByteBuffer[] all = new ByteBuffer[parts.size() + 1];
            all[0] = collected.asSlice(0, earlier).asByteBuffer();
            for (int i = 1; i < all.length; i++) {
                all[i] = parts.get(i - 1).asByteBuffer();
            }
            file.position(from);
            for (int first = 0; first < all.length; ) {
                if (!all[first].hasRemaining()) {
                    first++;
                } else if (file instanceof GatheringByteChannel gathering) {
                    gathering.write(all, first, all.length - first);
                } else {
                    file.write(all[first]);
                }
            }
            return size;
        });
    }

    @Override
    public void writeOut() throws IOException {
        if (kept > 0) {
            gather(List.of(), 0);
        }
    }

    @Override
    public void finish() throws IOException {
        channel();
        writeOut();
    }

    @Override
    public boolean isSeekable() {
        return seekable;
    }

    @Override
    public long position() {
        return position.get();
    }

    @Override
    public void moveTo(long target) throws IOException {
        if (seekable && target != position.get()) {
            writeOut();
            position.set(target);
        }
    }

    @Override
    public void startOver() throws IOException {
        if (seekable) {
            moveTo(0);
            obsolete = channel != null;
        }
    }

    @Override
    public void wake() {}

    @Override
    public void close() throws IOException {
        try {
            writeOut();
        } finally {
            if (channel != null) {
                channel.close();
            }
        }
    }
}
