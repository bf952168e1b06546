package dev.millrace.ffmpeg.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.ffmpeg.avformat.Write_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Lets FFmpeg read, write and seek through Java. What the channel throws is kept while FFmpeg unwinds, and comes out of
 * {@link #rethrow}. One thread at a time may use it.
 */
public final class AvIo implements AutoCloseable {
    private static final int BUFFER_SIZE = 64 << 10;
    private static final int SEEK_SET = 0;

    // JavaCPP has room for only a few callbacks of each type, so all contexts share one and are told apart by address.
    private static final Map<Long, AvIo> OPEN = new ConcurrentHashMap<>();
    private static final Reader READER = new Reader();
    private static final Writer WRITER = new Writer();
    private static final Mover MOVER = new Mover();

    private final Channel channel;
    private final Pointer identity = Av.allocated(av_malloc(1));
    private final AVIOContext context;
    private @Nullable Throwable failure;

    /** The bytes at the far end. Segments are valid only during the call. */
    public interface Channel {
        /** Reads into the segment, giving the count or -1 at the end; or writes all of it and gives its size. */
        int transfer(MemorySegment bytes);

        boolean seek(long position);

        /** The length, or -1. */
        long size();
    }

    private static final class Reader extends Read_packet_Pointer_BytePointer_int {
        @Override
        public int call(Pointer opaque, BytePointer data, int size) {
            return transfer(opaque, data, size);
        }
    }

    private static final class Writer extends Write_packet_Pointer_BytePointer_int {
        @Override
        public int call(Pointer opaque, BytePointer data, int size) {
            return transfer(opaque, data, size);
        }
    }

    private static final class Mover extends Seek_Pointer_long_int {
        @Override
        public long call(Pointer opaque, long offset, int whence) {
            return guarded(
                    opaque,
                    channel -> (whence & AVSEEK_SIZE) != 0
                            ? channel.size()
                            : (whence & ~AVSEEK_FORCE) == SEEK_SET && channel.seek(offset) ? offset : -1);
        }
    }

    public AvIo(Channel channel, boolean writes, boolean seekable) {
        this.channel = channel;
        BytePointer buffer = new BytePointer(Av.allocated(av_malloc(BUFFER_SIZE)));
        context = Av.allocated(avio_alloc_context(
                buffer,
                BUFFER_SIZE,
                writes ? 1 : 0,
                identity,
                writes ? null : READER,
                writes ? WRITER : null,
                seekable ? MOVER : null));
        OPEN.put(identity.address(), this);
    }

    private static int transfer(Pointer opaque, BytePointer data, int size) {
        return (int) guarded(opaque, channel -> {
            int count = channel.transfer(Av.view(data, size));
            return count < 0 ? AVERROR_EOF : count;
        });
    }

    private static long guarded(Pointer opaque, ToLongFunction<Channel> action) {
        AvIo io = OPEN.get(opaque.address());
        if (io == null || io.failure != null) {
            return AVERROR_EXIT;
        }
        try {
            return action.applyAsLong(io.channel);
        } catch (RuntimeException | Error e) {
            io.failure = e;
            return AVERROR_EXIT;
        }
    }

    public AVIOContext context() {
        return context;
    }

    /** Throws what the channel threw during the last call of FFmpeg, if anything, and makes the context usable again. */
    public void rethrow() {
        Throwable thrown = failure;
        if (thrown == null) {
            return;
        }
        failure = null;
        context.error(0).eof_reached(0);
        if (thrown instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) thrown;
    }

    @Override
    public void close() {
        OPEN.remove(identity.address());
        av_free(context.buffer());
        avio_context_free(context);
        av_free(identity);
    }
}
