package dev.millrace.video.internal.fx.file;

import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * How the frames of a file lie in its bytes.
 *
 * @param info what the frames are
 * @param layout where the planes lie in a frame's bytes
 * @param size the bytes from the start of one frame to its end, padding included
 */
record StoredFrames(VideoInfo info, VideoMeta layout, int size) {
    /** Planes that follow each other, with no padding. */
    static StoredFrames tight(VideoInfo info) {
        int[] strides = new int[info.format().planes()];
        Arrays.setAll(strides, plane -> info.format().rowBytes(plane, info.width()));
        return of(info, VideoMeta.of(consecutiveOffsets(info, strides), strides), 0);
    }

    static long[] consecutiveOffsets(VideoInfo info, int[] strides) {
        long[] offsets = new long[strides.length];
        for (int plane = 1; plane < offsets.length; plane++) {
            offsets[plane] = offsets[plane - 1]
                    + (long) strides[plane - 1] * info.format().rows(plane - 1, info.height());
        }
        return offsets;
    }

    /** Frames that are at least {@code leastSize} bytes apart. */
    static StoredFrames of(VideoInfo info, VideoMeta layout, long leastSize) {
        long size = leastSize;
        for (int plane = 0; plane < layout.planes(); plane++) {
            size = Math.max(
                    size,
                    layout.offset(plane)
                            + (long) layout.stride(plane) * info.format().rows(plane, info.height()));
        }
        if (size > Memory.MAX_SIZE) {
            throw new PipelineException("a frame would take " + (size >> 20)
                    + " MiB, and the limit is 2 GiB; check the strides, offsets and frame size");
        }
        return new StoredFrames(info, layout, (int) size);
    }

    /** Whether a frame's bytes are just what other elements expect. */
    boolean isUsual() {
        return size == info.size() && layout.equals(info.layout());
    }

    /** Copies a stored frame, which may lie in many memories, to a buffer in the usual layout. Borrows both. */
    void unpack(Buffer stored, Buffer target) {
        try (Mapping mapping = target.map(MapMode.WRITE)) {
            MemorySegment bytes = mapping.segment();
            for (int plane = 0; plane < layout.planes(); plane++) {
                int rows = info.format().rows(plane, info.height());
                long stride = info.stride(plane);
                if (layout.stride(plane) == stride) {
                    stored.extract(layout.offset(plane), bytes.asSlice(info.offset(plane), stride * rows));
                    continue;
                }
                int length = info.format().rowBytes(plane, info.width());
                for (long row = 0; row < rows; row++) {
                    stored.extract(
                            layout.offset(plane) + row * layout.stride(plane),
                            bytes.asSlice(info.offset(plane) + row * stride, length));
                }
            }
        }
    }
}
