package dev.millrace.net.internal.rtp;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;

/** The types of H.264 NAL units, with those that RFC 6184 adds, and how to find the units in a buffer. */
final class Nal {
    static final int IDR = 5;
    static final int SPS = 7;
    static final int PPS = 8;
    static final int DELIMITER = 9;
    static final int STAP_A = 24;
    static final int FU_A = 28;
    static final int TYPE_BITS = 0x1f;
    static final int FIRST_FRAGMENT = 0x80;
    static final int LAST_FRAGMENT = 0x40;

    /** Where a unit lies, without its start code or length. It is never empty. */
    record Range(long offset, long size) {
        MemorySegment in(MemorySegment bytes) {
            return bytes.asSlice(offset, size);
        }
    }

    private Nal() {}

    static int byteAt(MemorySegment bytes, long position) {
        return bytes.get(ValueLayout.JAVA_BYTE, position) & 0xff;
    }

    static int type(MemorySegment unit) {
        return byteAt(unit, 0) & TYPE_BITS;
    }

    static boolean isSlice(int type) {
        return type >= 1 && type <= IDR;
    }

    static boolean isParameterSet(int type) {
        return type == SPS || type == PPS;
    }

    /** Whether it is a slice that begins at the first macroblock. */
    static boolean startsPicture(MemorySegment unit) {
        return isSlice(type(unit)) && unit.byteSize() > 1 && byteAt(unit, 1) >= 0x80;
    }

    /** The units that follow one another from {@code start}, each after its length; empty if the lengths do not add up. */
    static List<Range> splitByLength(MemorySegment bytes, long start, int lengthSize) {
        List<Range> units = new ArrayList<>();
        long at = start;
        while (at + lengthSize <= bytes.byteSize()) {
            long size = 0;
            for (int i = 0; i < lengthSize; i++) {
                size = size << 8 | byteAt(bytes, at++);
            }
            if (size > bytes.byteSize() - at) {
                return List.of();
            } else if (size > 0) {
                units.add(new Range(at, size));
            }
            at += size;
        }
        return units;
    }

    static List<Range> splitByStartCode(MemorySegment bytes) {
        List<Range> units = new ArrayList<>();
        long code = findStartCode(bytes, 0);
        while (code < bytes.byteSize()) {
            long start = code + 3;
            code = findStartCode(bytes, start);
            long end = code;
            while (end > start && byteAt(bytes, end - 1) == 0) {
                end--;
            }
            if (end > start) {
                units.add(new Range(start, end - start));
            }
        }
        return units;
    }

    private static long findStartCode(MemorySegment bytes, long from) {
        long at = from + 2;
        while (at < bytes.byteSize()) {
            int value = byteAt(bytes, at);
            if (value == 1 && byteAt(bytes, at - 1) == 0 && byteAt(bytes, at - 2) == 0) {
                return at - 2;
            }
            at += value == 0 ? 1 : 3;
        }
        return bytes.byteSize();
    }
}
