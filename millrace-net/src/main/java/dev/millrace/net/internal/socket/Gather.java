package dev.millrace.net.internal.socket;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.GatheringByteChannel;
import java.util.ArrayList;
import java.util.List;

/** The bytes of some borrowed buffers, mapped where they are, to be written with one call. Used on one thread. */
public final class Gather implements AutoCloseable {
    private final List<Mapping> mappings = new ArrayList<>();
    private final ByteBuffer[] parts;
    private int first;

    /** Leaves out the first {@code skip} bytes. */
    public Gather(Iterable<Buffer> buffers, long skip) {
        try {
            for (Buffer buffer : buffers) {
                for (int i = 0; i < buffer.memories().size(); i++) {
                    mappings.add(buffer.map(i, MapMode.READ));
                }
            }
            parts = new ByteBuffer[mappings.size()];
            long left = skip;
            for (int i = 0; i < parts.length; i++) {
                ByteBuffer part = mappings.get(i).segment().asByteBuffer();
                parts[i] = part.position((int) Math.min(left, part.limit()));
                left -= part.position();
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public boolean hasRemaining() {
        while (first < parts.length && !parts[first].hasRemaining()) {
            first++;
        }
        return first < parts.length;
    }

    /** Writes as much as the channel takes now, and gives the count. */
    public long writeTo(GatheringByteChannel channel) throws IOException {
        long total = 0;
        long count = 1;
        while (count > 0 && hasRemaining()) {
            count = channel.write(parts, first, parts.length - first);
            total += count;
        }
        return total;
    }

    @Override
    public void close() {
        mappings.forEach(Mapping::close);
    }
}
