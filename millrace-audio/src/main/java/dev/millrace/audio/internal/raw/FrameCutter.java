package dev.millrace.audio.internal.raw;

import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.ChannelOrder;
import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Cuts bytes into whole frames with their channels in order, and keeps the rest for later. Used on one thread. */
final class FrameCutter {
    private final GrowingPool pool;
    private byte[] partialFrame = {};
    private int partialSize;

    FrameCutter(GrowingPool pool) {
        this.pool = pool;
    }

    /** Drops what it keeps, and goes on with frames of this many bytes. */
    void restart(int frameSize) {
        partialFrame = new byte[frameSize];
        partialSize = 0;
    }

    int frameSize() {
        return partialFrame.length;
    }

    /** The bytes that it keeps of an unfinished frame. */
    int pending() {
        return partialSize;
    }

    /** Borrows a buffer, and gives the frames that it completes, which the caller owns. */
    Buffer cut(Buffer buffer, AudioInfo info, ChannelOrder order) {
        int rest = (int) ((partialSize + buffer.size()) % partialFrame.length);
        long size = partialSize + buffer.size() - rest;
        boolean planar = info.layout() == AudioLayout.NON_INTERLEAVED && info.channels() > 1;
        if (partialSize == 0 && rest == 0 && order.isSorted()) {
            return buffer.retain();
        } else if (planar && rest != 0) {
            throw new PipelineException(
                    "a planar buffer of " + buffer.size() + " bytes cannot be cut into " + info.channels()
                            + " planes of whole samples; set the source's blocksize to the size of one set of planes");
        } else if (size == 0) {
            partialSize +=
                    (int) buffer.extract(0, MemorySegment.ofArray(partialFrame).asSlice(partialSize));
            return Buffer.empty();
        }
        Buffer frames = pool.acquire(size);
        try (Mapping mapping = frames.map(MapMode.WRITE)) {
            MemorySegment target = mapping.segment();
            if (planar) {
                long plane = size / info.channels();
                for (int channel = 0; channel < info.channels(); channel++) {
                    buffer.extract(order.placeOf(channel) * plane, target.asSlice(channel * plane, plane));
                }
            } else {
                MemorySegment.copy(partialFrame, 0, target, ValueLayout.JAVA_BYTE, 0, partialSize);
                buffer.extract(0, target.asSlice(partialSize));
                if (!order.isSorted()) {
                    order.rearrange(target, info.format().bytesPerSample(), true);
                }
            }
        }
        partialSize = (int) buffer.extract(buffer.size() - rest, MemorySegment.ofArray(partialFrame));
        return frames;
    }
}
