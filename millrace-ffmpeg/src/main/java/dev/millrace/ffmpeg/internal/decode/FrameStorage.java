package dev.millrace.ffmpeg.internal.decode;

import static org.bytedeco.ffmpeg.global.avutil.av_buffer_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_plane_buffer;

import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.memory.Account;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Memory;
import dev.millrace.memory.MemoryFlag;
import dev.millrace.memory.Storage;
import dev.millrace.video.VideoFormat;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVBufferRef;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;

/** One plane of a frame that FFmpeg owns. Each view dies with its mapping, so none can outlive the bytes. */
final class FrameStorage implements Storage {
    private final AVBufferRef reference;
    private final MemorySegment bytes;

    private FrameStorage(AVBufferRef reference, MemorySegment bytes) {
        this.reference = reference;
        this.bytes = bytes;
    }

    /** Whether the planes can be used where they lie. */
    static boolean canShare(AVFrame frame, VideoFormat format) {
        return IntStream.range(0, format.planes())
                .allMatch(plane -> frame.linesize(plane) > 0 && av_frame_get_plane_buffer(frame, plane) != null);
    }

    /** A buffer that the caller owns, with references to the frame's planes. They are read-only, as later frames lean on them. */
    static Buffer share(AVFrame frame, VideoInfo info, Account account) {
        int planes = info.format().planes();
        long[] offsets = new long[planes];
        int[] strides = new int[planes];
        Buffer buffer = Buffer.empty();
        try {
            for (int plane = 0; plane < planes; plane++) {
                AVBufferRef reference = Av.allocated(av_buffer_ref(av_frame_get_plane_buffer(frame, plane)));
                BytePointer first = frame.data(plane);
                strides[plane] = frame.linesize(plane);
                offsets[plane] = buffer.size();
                long room = reference.data().address() + reference.size() - first.address();
                long size = Math.min(room, (long) strides[plane] * info.format().rows(plane, info.height()));
                buffer.append(Memory.adopt(
                        Allocators.system(),
                        new FrameStorage(reference, Av.view(first, size)),
                        account,
                        MemoryFlag.READ_ONLY));
            }
            return buffer.addMeta(VideoMeta.of(offsets, strides));
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
    }

    @Override
    public long size() {
        return bytes.byteSize();
    }

    @Override
    @SuppressWarnings({"restricted", "MustBeClosedChecker"}) // The view closes the arena.
    public View map(MapMode mode) {
        Arena arena = Arena.ofConfined();
        MemorySegment segment = bytes.reinterpret(arena, null);
        return new View() {
            @Override
            public MemorySegment segment() {
                return segment;
            }

            @Override
            public void unmap() {
                arena.close();
            }
        };
    }

    @Override
    public void free() {
        av_buffer_unref(reference);
    }
}
