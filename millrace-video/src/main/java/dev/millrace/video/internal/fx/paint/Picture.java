package dev.millrace.video.internal.fx.paint;

import java.util.Arrays;

/** An image that is computed row by row. */
@FunctionalInterface
public interface Picture {
    /** Fills a whole row with pixels from a {@link Palette}. */
    void paintRow(int y, int[] row);

    static Picture solid(int pixel) {
        return (_, row) -> Arrays.fill(row, pixel);
    }

    /** Squares whose side is a power of two, with {@code first} at the top left. */
    static Picture checkers(int side, int first, int second) {
        return (y, row) -> {
            int period = Math.min(2 * side, row.length);
            for (int x = 0; x < period; x++) {
                row[x] = ((x ^ y) & side) == 0 ? first : second;
            }
            for (int done = period; done < row.length; done *= 2) {
                System.arraycopy(row, 0, row, done, Math.min(done, row.length - done));
            }
        };
    }
}
