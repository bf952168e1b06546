package dev.millrace.net.internal.rtp;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The NAL units of the frame that is being received, each after its four-byte length. Used on one thread. */
final class FrameAssembly {
    /** Far more than a frame of the highest level takes in practice. */
    static final int LARGEST = 32 << 20;

    private static final int MOST_UNITS = 65_536;

    private byte[] bytes = new byte[0];
    private int size;
    private int units;
    private int openAt = -1;
    private boolean hasSlice;

    boolean hasSlice() {
        return hasSlice;
    }

    boolean isUnitOpen() {
        return openAt >= 0;
    }

    int capacity() {
        return bytes.length;
    }

    /** Whether a packet with this much payload is sure to fit. */
    boolean hasRoom(long payload) {
        return size + 2 * payload + 8 <= LARGEST && units < MOST_UNITS;
    }

    /** Begins a unit, in place of any that was left open. */
    void open(int header) {
        abandonUnit();
        reserve(5);
        openAt = size;
        bytes[size + 4] = (byte) header;
        size += 5;
    }

    void append(MemorySegment part) {
        int count = (int) part.byteSize();
        reserve(count);
        MemorySegment.copy(part, ValueLayout.JAVA_BYTE, 0, bytes, size, count);
        size += count;
    }

    void closeUnit() {
        ByteBuffer.wrap(bytes).putInt(openAt, size - openAt - 4);
        hasSlice |= Nal.isSlice(bytes[openAt + 4] & Nal.TYPE_BITS);
        units++;
        openAt = -1;
    }

    void abandonUnit() {
        size = isUnitOpen() ? openAt : size;
        openAt = -1;
    }

    /** Empties it, and gives the complete units, which stay valid until the next is opened. */
    List<MemorySegment> take() {
        abandonUnit();
        MemorySegment all = MemorySegment.ofArray(bytes).asSlice(0, size);
        size = 0;
        units = 0;
        hasSlice = false;
        return Nal.splitByLength(all, 0, 4).stream().map(range -> range.in(all)).toList();
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, Math.min(2 * bytes.length, LARGEST)));
        }
    }
}
