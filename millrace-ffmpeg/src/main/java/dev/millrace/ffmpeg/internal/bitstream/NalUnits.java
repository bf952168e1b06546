package dev.millrace.ffmpeg.internal.bitstream;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The two ways of framing the units of H.264 and H.265: start codes, which is length size 0, and length prefixes. */
final class NalUnits {
    private NalUnits() {}

    static List<byte[]> split(byte[] data, int lengthSize) {
        List<byte[]> units = new ArrayList<>();
        if (lengthSize > 0) {
            for (int at = 0; at + lengthSize < data.length; ) {
                long stated = Integer.toUnsignedLong(new Bits(data, at).read(8 * lengthSize));
                int from = at + lengthSize;
                at = (int) Math.min(data.length, from + stated);
                add(units, data, from, at);
            }
            return units;
        }
        for (int from = afterStartCode(data, 0); from >= 0; ) {
            int next = afterStartCode(data, from);
            int end = next < 0 ? data.length : next - 3;
            while (end > from && data[end - 1] == 0) {
                end--;
            }
            add(units, data, from, end);
            from = next;
        }
        return units;
    }

    private static void add(List<byte[]> units, byte[] data, int from, int to) {
        if (to > from) {
            units.add(Arrays.copyOfRange(data, from, to));
        }
    }

    private static int afterStartCode(byte[] data, int from) {
        for (int at = from + 2; at < data.length; at++) {
            if (data[at] == 1 && data[at - 1] == 0 && data[at - 2] == 0) {
                return at + 1;
            }
        }
        return -1;
    }

    static byte[] join(List<byte[]> units, int lengthSize) {
        int prefix = lengthSize == 0 ? 4 : lengthSize;
        ByteBuffer joined = ByteBuffer.allocate(
                units.stream().mapToInt(unit -> prefix + unit.length).sum());
        for (byte[] unit : units) {
            int value = lengthSize == 0 ? 1 : unit.length;
            for (int i = prefix - 1; i >= 0; i--) {
                joined.put((byte) (value >> (8 * i)));
            }
            joined.put(unit);
        }
        return joined.array();
    }

    /** The unit without the bytes that keep it from looking like a start code. */
    static byte[] unescape(byte[] unit) {
        ByteArrayOutputStream plain = new ByteArrayOutputStream(unit.length);
        int zeros = 0;
        for (byte value : unit) {
            if (zeros < 2 || value != 3) {
                plain.write(value);
            }
            zeros = value == 0 ? zeros + 1 : 0;
        }
        return plain.toByteArray();
    }
}
