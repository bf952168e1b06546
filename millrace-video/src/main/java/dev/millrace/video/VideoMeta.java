package dev.millrace.video;

import dev.millrace.memory.Meta;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where the planes of a frame lie in a buffer whose layout is not the {@linkplain VideoInfo#layout() default}. Offsets
 * count through the buffer's memories in order, so each plane may have a memory of its own. Attach it only if the
 * answer to the allocation query supports it. Immutable.
 */
public final class VideoMeta implements Meta {
    private final long[] offsets;
    private final int[] strides;

    private VideoMeta(long[] offsets, int[] strides) {
        this.offsets = offsets;
        this.strides = strides;
    }

    /** One offset and one positive stride for each plane, in bytes. The arrays are copied. */
    public static VideoMeta of(long[] offsets, int[] strides) {
        VideoMeta meta = new VideoMeta(offsets.clone(), strides.clone());
        boolean valid = offsets.length == strides.length;
        for (int plane = 0; valid && plane < offsets.length; plane++) {
            valid = meta.offset(plane) >= 0 && meta.stride(plane) > 0;
        }
        if (!valid) {
            throw new IllegalArgumentException("each plane needs an offset from 0 and a stride from 1, not " + meta);
        }
        return meta;
    }

    /** How many planes it places. */
    public int planes() {
        return offsets.length;
    }

    /** Bytes from the start of the buffer to the plane. */
    public long offset(int plane) {
        return offsets[plane];
    }

    /** Bytes from one row of the plane to the next; for tiles, the size of a row of tiles over their height. */
    public int stride(int plane) {
        return strides[plane];
    }

    @Override
    public boolean describesMemory() {
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof VideoMeta meta
                && Arrays.equals(offsets, meta.offsets)
                && Arrays.equals(strides, meta.strides);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(offsets) + Arrays.hashCode(strides);
    }

    @Override
    public String toString() {
        return "offsets " + Arrays.toString(offsets) + " and strides " + Arrays.toString(strides);
    }
}
