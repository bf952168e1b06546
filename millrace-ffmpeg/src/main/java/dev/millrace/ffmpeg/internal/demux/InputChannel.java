package dev.millrace.ffmpeg.internal.demux;

import dev.millrace.base.ByteInput;
import dev.millrace.ffmpeg.internal.av.AvIo;
import dev.millrace.memory.Buffer;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Set;

/** A demuxer's input as FFmpeg reads it. Seeks take effect at the next read. Used on the demuxer's thread. */
final class InputChannel implements AvIo.Channel {
    /** The most that {@link #lookBack} gives: the longest Ogg page, and FFmpeg's buffer. */
    static final int LOOK_BACK = 64 << 10;

    /** Formats whose end has to be looked at again, to tell whether it is whole. */
    private static final Set<String> JUDGED_BY_END = Set.of("ogg", "mp3", "aac", "loas", "ac3", "eac3", "wv", "gif");

    private static final int LARGEST_UNMEASURED = 1 << 30;

    private final ByteInput input;
    private final long limit;
    private final boolean needsFullReads;
    /** The bytes before {@link #position}, as a ring, where the input cannot give them again. */
    private final byte[] recent;

    private long recentFrom;
    private long position;
    private long extent;

    /** Nothing is read from {@code limit} on. */
    InputChannel(String format, ByteInput input, long limit) {
        this.input = input;
        this.limit = limit;
        // FFmpeg takes a whole GIF for one frame if its signature comes in two reads.
        needsFullReads = format.equals("gif");
        recent = new byte[JUDGED_BY_END.contains(format) && !input.isSeekable() ? 2 * LOOK_BACK : 0];
    }

    @Override
    public int transfer(MemorySegment bytes) {
        if (position >= limit || (input.position() != position && !input.seek(position))) {
            return -1;
        }
        MemorySegment room = bytes.asSlice(0, Math.min(bytes.byteSize(), limit - position));
        int count = needsFullReads ? fill(room) : input.read(room);
        if (count > 0) {
            remember(room.asSlice(0, count));
            position += count;
            extent = Math.max(extent, position);
        }
        return count;
    }

    private int fill(MemorySegment room) {
        try (Buffer block = input.read((int) room.byteSize())) {
            return block == null ? -1 : (int) block.extract(0, room);
        }
    }

    private void remember(MemorySegment bytes) {
        for (long done = 0; recent.length > 0 && done < bytes.byteSize(); ) {
            int at = (int) ((position + done) % recent.length);
            int count = (int) Math.min(bytes.byteSize() - done, recent.length - at);
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, done, recent, at, count);
            done += count;
        }
    }

    /** Bytes that were read a short while ago, from an offset on; none if they are no longer to be had. */
    byte[] lookBack(long from) {
        if (recent.length == 0) {
            return from >= 0 && input.isSeekable() && input.seek(from) ? input.readBytes(LOOK_BACK) : new byte[0];
        }
        boolean kept = from >= Math.max(recentFrom, position - recent.length);
        byte[] bytes = new byte[kept ? Math.clamp(position - from, 0, LOOK_BACK) : 0];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = recent[(int) ((from + i) % recent.length)];
        }
        return bytes;
    }

    @Override
    public boolean seek(long target) {
        position = target;
        recentFrom = target;
        return target >= 0;
    }

    /** Goes on from wherever upstream does. */
    void followInput() {
        seek(input.position());
    }

    @Override
    public long size() {
        return Math.min(input.size(), limit);
    }

    /** The length of an input that has not been read yet; if it states none, all of it is taken into memory. */
    long measure() {
        long length = size();
        for (int look = LOOK_BACK; length < 0; look *= 2) {
            int seen = input.peek(look).length;
            length = seen < look || look == LARGEST_UNMEASURED ? seen : -1;
        }
        return length;
    }

    /** The length of the input, once it has been read to its end. */
    long extent() {
        return Math.max(extent, size());
    }
}
