package dev.millrace.net.internal.rtp;

import dev.millrace.memory.Buffer;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The header of an RTP packet (RFC 3550, section 5.1), and where its payload lies.
 *
 * @param marker the marker bit, whose meaning depends on the payload format
 * @param payloadType from 0 to 127
 * @param sequence from 0 to 65,535
 * @param timestamp 32 bits that wrap, so only differences mean anything
 * @param ssrc the sender's identifier
 * @param payloadOffset where the payload starts, after contributing sources and any extension
 * @param payloadSize its length, without padding
 */
record RtpHeader(
        boolean marker, int payloadType, int sequence, int timestamp, int ssrc, int payloadOffset, int payloadSize) {
    /** The size with no contributing sources and no extension. */
    static final int SIZE = 12;

    static final int LARGEST_PACKET = 65_535;

    /** Null if the borrowed buffer is no valid RTP packet. */
    static @Nullable RtpHeader parse(Buffer packet) {
        long size = packet.size();
        if (size < SIZE || size > LARGEST_PACKET) {
            return null;
        }
        ByteBuffer fixed = read(packet, 0, SIZE);
        int flags = fixed.get(0) & 0xff;
        int type = fixed.get(1) & 0x7f;
        // These types are what RTCP on the same port looks like (RFC 5761).
        if (flags >> 6 != 2 || (type >= 72 && type <= 79)) {
            return null;
        }
        int offset = SIZE + 4 * (flags & 0x0f);
        if ((flags & 0x10) != 0 && offset < size) {
            offset += 4 * read(packet, offset, 4).getChar(2);
        }
        offset += (flags & 0x10) != 0 ? 4 : 0;
        int padding = (flags & 0x20) != 0 ? read(packet, size - 1, 1).get(0) & 0xff : 0;
        return offset + padding > size
                ? null
                : new RtpHeader(
                        fixed.get(1) < 0,
                        type,
                        fixed.getChar(2),
                        fixed.getInt(4),
                        fixed.getInt(8),
                        offset,
                        (int) size - offset - padding);
    }

    /** Some bytes of a buffer, with zeros past its end. */
    static ByteBuffer read(Buffer buffer, long position, int count) {
        byte[] bytes = new byte[count];
        buffer.extract(position, MemorySegment.ofArray(bytes));
        return ByteBuffer.wrap(bytes);
    }

    /** How many packets this one comes after {@code other}, allowing for the wrap; negative if before. */
    int after(int other) {
        return (short) (sequence - other);
    }
}
