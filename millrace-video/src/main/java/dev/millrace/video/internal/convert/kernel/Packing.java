package dev.millrace.video.internal.convert.kernel;

import java.util.List;

/** How three samples become a pixel of four bytes, whose spare byte is 255. Immutable. */
public final class Packing {
    final Mix first;
    final Mix second;
    final Mix third;
    final int firstShift;
    final int secondShift;
    final int thirdShift;
    /** Added to the shifted bits of three rounded floats, it cancels their exponents and sets the spare byte. */
    final int correction;

    /** Component {@code i} is {@code mixes.get(i)} and goes to byte {@code positions[i]}. */
    public Packing(List<Mix> mixes, int[] positions) {
        first = mixes.get(0);
        second = mixes.get(1);
        third = mixes.get(2);
        firstShift = 8 * positions[0];
        secondShift = 8 * positions[1];
        thirdShift = 8 * positions[2];
        int spare = ~(0xFF << firstShift | 0xFF << secondShift | 0xFF << thirdShift);
        correction = spare
                - (Rows.ZERO_BITS << firstShift)
                - (Rows.ZERO_BITS << secondShift)
                - (Rows.ZERO_BITS << thirdShift);
    }
}
