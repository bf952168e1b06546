package dev.millrace.ffmpeg.internal.bitstream;

import dev.millrace.caps.Caps;
import dev.millrace.ffmpeg.internal.stream.Packets;
import dev.millrace.ffmpeg.internal.stream.StreamCaps;
import dev.millrace.memory.Account;
import dev.millrace.memory.Buffer;
import dev.millrace.video.VideoFrame;
import dev.millrace.video.VideoInfo;
import dev.millrace.video.VideoMeta;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Removes the padding of raw frames' rows, which containers do not store. */
final class RawVideoReframer extends Reframer {
    private final Account account;

    RawVideoReframer(Account account) {
        this.account = account;
    }

    @Override
    public Buffer convert(Buffer packet) {
        VideoInfo info = VideoInfo.fromCaps(Caps.of(input()));
        long size = StreamCaps.packedSize(info);
        if (size == info.size() && packet.meta(VideoMeta.class).isEmpty()) {
            return packet;
        }
        byte[] packed = new byte[(int) size];
        try (packet;
                VideoFrame frame = VideoFrame.read(packet, info)) {
            int at = 0;
            for (int plane = 0; plane < info.format().planes(); plane++) {
                int rowBytes = info.format().rowBytes(plane, info.width());
                for (long row = 0; row < info.format().rows(plane, info.height()); row++, at += rowBytes) {
                    MemorySegment.copy(
                            frame.plane(plane), ValueLayout.JAVA_BYTE, row * frame.stride(plane), packed, at, rowBytes);
                }
            }
            return Packets.copyOf(packed, account).copyMetadata(packet);
        }
    }
}
