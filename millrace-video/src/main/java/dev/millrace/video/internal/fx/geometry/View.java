package dev.millrace.video.internal.fx.geometry;

/**
 * Which input pixel each output pixel shows: the output's corner is the input's pixel (x, y), and from there the input
 * is walked in steps of 1 or -1.
 *
 * @param x the input column of the output's top left pixel
 * @param y the input row of that pixel
 * @param stepX the direction in which input columns are walked
 * @param stepY the direction in which input rows are walked
 * @param transposed whether output rows walk down the input's columns
 */
record View(int x, int y, int stepX, int stepY, boolean transposed) {
    static View from(int x, int y) {
        return new View(x, y, 1, 1, false);
    }

    /** Whether the output is just a rectangle of the input. */
    boolean isUpright() {
        return stepX > 0 && stepY > 0 && !transposed;
    }
}
