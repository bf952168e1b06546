package dev.millrace.ffmpeg.internal.mux;

import dev.millrace.event.SegmentEvent;
import dev.millrace.ffmpeg.internal.av.AvIo;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/** Pushes what FFmpeg writes out of a pad, and goes back in it with byte segments. Used on the muxer's thread. */
final class PadOutput implements AvIo.Channel, AutoCloseable {
    private final SrcPad pad;
    private final Account account;
    private final int chunkSize;
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();

    /** Held back until it is known whether it ends a unit. */
    private @Nullable Buffer last;

    private FlowResult result = FlowResult.OK;
    private long position;
    private long written;
    private long size;
    private long time = ClockTime.NONE;
    private boolean header = true;
    private boolean key = true;

    /** {@code chunkSize} is the size of every buffer but the last, or 0 for any. */
    PadOutput(SrcPad pad, Account account, int chunkSize) {
        this.pad = pad;
        this.account = account;
        this.chunkSize = chunkSize;
    }

    /** What follows is no header, and belongs to a packet with this running time. */
    void beginPacket(long runningTime, boolean keyFrame) {
        time = Math.max(time, Math.max(0, runningTime));
        header = false;
        key = keyFrame;
    }

    @Override
    public int transfer(MemorySegment bytes) {
        if (chunkSize == 0) {
            send(bytes);
            return (int) bytes.byteSize();
        }
        partial.writeBytes(bytes.toArray(ValueLayout.JAVA_BYTE));
        byte[] all = partial.toByteArray();
        int whole = all.length - all.length % chunkSize;
        for (int at = 0; at < whole; at += chunkSize) {
            send(MemorySegment.ofArray(all).asSlice(at, chunkSize));
        }
        partial.reset();
        partial.write(all, whole, all.length - whole);
        return (int) bytes.byteSize();
    }

    private void send(MemorySegment bytes) {
        flush(false);
        if (position != written) {
            pad.push(new SegmentEvent(
                    Segment.of(Format.BYTES).withStart(position).withPosition(position)));
        }
        last = Packets.copyOf(bytes, account)
                .setPts(time)
                .setOffset(position)
                .set(BufferFlag.HEADER, header)
                .set(BufferFlag.DELTA_UNIT, !key);
        key = header;
        position += bytes.byteSize();
        written = position;
        size = Math.max(size, position);
    }

    /** Pushes what is held back; {@code sync} if it completes a unit. Gives the first result that was not OK. */
    FlowResult flush(boolean sync) {
        if (last instanceof Buffer buffer) {
            last = null;
            FlowResult pushed = pad.push(buffer.set(BufferFlag.SYNC_AFTER, sync));
            result = result == FlowResult.OK ? pushed : result;
        }
        return result;
    }

    FlowResult finish() {
        if (partial.size() > 0) {
            send(MemorySegment.ofArray(partial.toByteArray()));
            partial.reset();
        }
        return flush(true);
    }

    @Override
    public boolean seek(long target) {
        position = target;
        return true;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void close() {
        if (last != null) {
            last.close();
            last = null;
        }
    }
}
