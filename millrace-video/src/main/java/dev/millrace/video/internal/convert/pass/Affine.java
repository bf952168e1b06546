package dev.millrace.video.internal.convert.pass;

import dev.millrace.video.internal.convert.kernel.Mix;

/** A 3 by 3 matrix and an offset, for colours. Immutable. */
public final class Affine {
    static final Affine IDENTITY = diagonal(1, 1, 1, 0, 0, 0);

    private static final double NEGLIGIBLE = 1e-9;

    private final double[] cells;

    /** Three rows of three weights and an offset. */
    Affine(double... cells) {
        this.cells = cells;
    }

    static Affine diagonal(double a, double b, double c, double offsetA, double offsetB, double offsetC) {
        return new Affine(a, 0, 0, offsetA, 0, b, 0, offsetB, 0, 0, c, offsetC);
    }

    /** Linear RGB to CIE XYZ, from the x and y of red, green, blue and white. */
    public static Affine ofPrimaries(double... xy) {
        Affine unscaled = new Affine(
                xy[0],
                xy[2],
                xy[4],
                0,
                xy[1],
                xy[3],
                xy[5],
                0,
                1 - xy[0] - xy[1],
                1 - xy[2] - xy[3],
                1 - xy[4] - xy[5],
                0);
        Affine scales = constant(xy[6] / xy[7], 1, (1 - xy[6] - xy[7]) / xy[7]).then(unscaled.inverse());
        return diagonal(scales.at(0, 3), scales.at(1, 3), scales.at(2, 3), 0, 0, 0)
                .then(unscaled);
    }

    static Affine constant(double a, double b, double c) {
        return diagonal(0, 0, 0, a, b, c);
    }

    /** This, and then {@code next}. */
    Affine then(Affine next) {
        double[] product = new double[12];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 4; column++) {
                double sum = column == 3 ? next.at(row, 3) : 0;
                for (int k = 0; k < 3; k++) {
                    sum += next.at(row, k) * at(k, column);
                }
                product[4 * row + column] = Math.abs(sum) < NEGLIGIBLE ? 0 : sum;
            }
        }
        return new Affine(product);
    }

    Affine inverse() {
        double determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);
        double[] inverse = new double[12];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                inverse[4 * row + column] = cofactor(column, row) / determinant;
                inverse[4 * row + 3] -= inverse[4 * row + column] * at(column, 3);
            }
        }
        return new Affine(inverse);
    }

    Mix row(int row) {
        return new Mix((float) at(row, 0), (float) at(row, 1), (float) at(row, 2), (float) at(row, 3));
    }

    private double cofactor(int row, int column) {
        return at((row + 1) % 3, (column + 1) % 3) * at((row + 2) % 3, (column + 2) % 3)
                - at((row + 1) % 3, (column + 2) % 3) * at((row + 2) % 3, (column + 1) % 3);
    }

    private double at(int row, int column) {
        return cells[4 * row + column];
    }
}
