package dev.millrace.video.internal.fx.testsrc;

import dev.millrace.video.internal.fx.paint.Picture;
import dev.millrace.video.internal.fx.paint.Region;

/** Noise in a region, from the C standard's example generator. A frame's noise depends only on its number. */
final class Snow implements Picture {
    private static final int MULTIPLIER = 1103515245;
    private static final int INCREMENT = 12345;

    private final Region region;
    private final int[] shades;
    private final long frame;

    Snow(Region region, int[] shades, long frame) {
        this.region = region;
        this.shades = shades;
        this.frame = frame;
    }

    /** Leaves the pixels outside the region alone. */
    @Override
    public void paintRow(int y, int[] row) {
        if (y >= region.y()) {
            int state = stateAfter((int) ((frame * region.height() + y - region.y()) * region.width()));
            for (int x = region.x(), end = region.right(); x < end; x++) {
                state = state * MULTIPLIER + INCREMENT;
                row[x] = shades[state >> 16 & 255];
            }
        }
    }

    /** Jumps ahead by repeated squaring; the sequence has a period of 2^32. */
    private static int stateAfter(int steps) {
        int state = 0;
        int multiplier = MULTIPLIER;
        int increment = INCREMENT;
        for (int left = steps; left != 0; left >>>= 1) {
            if ((left & 1) != 0) {
                state = state * multiplier + increment;
            }
            increment *= multiplier + 1;
            multiplier *= multiplier;
        }
        return state;
    }
}
