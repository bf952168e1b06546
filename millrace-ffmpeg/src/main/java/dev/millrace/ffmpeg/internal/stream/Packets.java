package dev.millrace.ffmpeg.internal.stream;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_PALETTE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_SKIP_SAMPLES;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_DISCARD;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_new;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;

import dev.millrace.caps.Bytes;
import dev.millrace.ffmpeg.internal.av.Av;
import dev.millrace.memory.Account;
import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocators;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.Meta;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** Buffers from FFmpeg's packets, and back. Times are left to the caller, who knows their base. */
public final class Packets {
    /** The duration that is assumed of a frame that states none. */
    public static final long USUAL_FRAME = 40 * ClockTime.MILLISECOND;

    private static final int SKIP_SIZE = 10;
    private static final ValueLayout.OfInt INT_LE = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private Packets() {}

    /** A copy of the bytes, which the caller owns. */
    public static Buffer copyOf(MemorySegment bytes, Account account) {
        Buffer buffer =
                Buffer.of(Allocators.getDefault().allocate(bytes.byteSize(), AllocationParams.DEFAULT, account));
        buffer.fill(0, bytes);
        return buffer;
    }

    public static Buffer copyOf(byte[] bytes, Account account) {
        return copyOf(MemorySegment.ofArray(bytes), account);
    }

    /** A copy of a packet with its flags and side data. {@code rate} is zero unless it holds sound. */
    public static Buffer toBuffer(AVPacket packet, int rate, Account account) {
        Buffer buffer = copyOf(Av.view(packet.data(), packet.size()), account);
        int flags = packet.flags();
        buffer.set(BufferFlag.DELTA_UNIT, rate == 0 && (flags & AV_PKT_FLAG_KEY) == 0)
                .set(BufferFlag.DECODE_ONLY, (flags & AV_PKT_FLAG_DISCARD) != 0)
                .set(BufferFlag.CORRUPTED, (flags & AV_PKT_FLAG_CORRUPT) != 0);
        MemorySegment skip = sideData(packet, AV_PKT_DATA_SKIP_SAMPLES);
        if (skip.byteSize() >= SKIP_SIZE && rate > 0) {
            buffer.addMeta(new Trim(nanos(skip.get(INT_LE, 0), rate), nanos(skip.get(INT_LE, 4), rate)));
        }
        MemorySegment palette = sideData(packet, AV_PKT_DATA_PALETTE);
        return palette.byteSize() == 0
                ? buffer
                : buffer.addMeta(new Palette(Bytes.of(palette.toArray(ValueLayout.JAVA_BYTE))));
    }

    /** Copies a borrowed buffer's bytes, flags and side data into a packet. */
    public static void fill(AVPacket packet, Buffer buffer, int rate) {
        av_packet_unref(packet);
        Av.check(av_new_packet(packet, (int) buffer.size()), "make room for a packet");
        buffer.extract(0, Av.view(packet.data(), packet.size()));
        packet.flags((buffer.has(BufferFlag.DELTA_UNIT) ? 0 : AV_PKT_FLAG_KEY)
                | (buffer.has(BufferFlag.DECODE_ONLY) ? AV_PKT_FLAG_DISCARD : 0));
        for (Meta meta : buffer.metas()) {
            if (meta instanceof Trim trim && rate > 0) {
                MemorySegment skip = newSideData(packet, AV_PKT_DATA_SKIP_SAMPLES, SKIP_SIZE);
                skip.set(INT_LE, 0, (int) samples(trim.start(), rate));
                skip.set(INT_LE, 4, (int) samples(trim.end(), rate));
            } else if (meta instanceof Palette palette) {
                addSideData(packet, AV_PKT_DATA_PALETTE, palette.colours().toArray());
            }
        }
    }

    /** Valid while the packet is; empty if it has none of this type. */
    public static MemorySegment sideData(AVPacket packet, int type) {
        int count = packet.side_data_elems();
        return count == 0 ? MemorySegment.NULL : view(av_packet_side_data_get(packet.side_data(), count, type));
    }

    /** Valid while the parameters are; empty if they have none of this type. */
    public static MemorySegment sideData(AVCodecParameters parameters, int type) {
        return view(av_packet_side_data_get(parameters.coded_side_data(), parameters.nb_coded_side_data(), type));
    }

    public static void addSideData(AVPacket packet, int type, byte[] data) {
        newSideData(packet, type, data.length).copyFrom(MemorySegment.ofArray(data));
    }

    public static void addSideData(AVCodecParameters parameters, int type, MemorySegment data) {
        try (IntPointer count = new IntPointer(1).put(parameters.nb_coded_side_data())) {
            AVPacketSideData all = new AVPacketSideData(parameters.coded_side_data());
            view(Av.allocated(av_packet_side_data_new(all, count, type, data.byteSize(), 0)))
                    .copyFrom(data);
            parameters.coded_side_data(all).nb_coded_side_data(count.get());
        }
    }

    private static MemorySegment view(@Nullable AVPacketSideData data) {
        return data == null ? MemorySegment.NULL : Av.view(data.data(), data.size());
    }

    private static MemorySegment newSideData(AVPacket packet, int type, int size) {
        return Av.view(Av.allocated(av_packet_new_side_data(packet, type, size)), size);
    }

    /** The time of a number of samples, rounded so that {@link #samples} gives the number back. */
    public static long nanos(long samples, int rate) {
        return ClockTime.scaleRound(Math.max(0, samples), ClockTime.SECOND, rate);
    }

    public static long samples(long nanos, int rate) {
        return ClockTime.scaleRound(Math.max(0, nanos), rate, ClockTime.SECOND);
    }

    /** A buffer's time in FFmpeg's terms. */
    public static long known(long time) {
        return time == ClockTime.NONE ? Av.NO_TIME : time;
    }
}
