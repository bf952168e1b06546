package dev.millrace.video.internal.convert.pass;

/**
 * How code values stand for R'G'B'.
 *
 * @param kind which components there are
 * @param kr the weight of red in luma
 * @param kb the weight of blue in luma
 * @param fullRange whether black to white takes all code values
 */
public record ColorModel(Kind kind, double kr, double kb, boolean fullRange) {
    /** Which components there are. */
    public enum Kind {
        YUV,
        RGB,
        GRAY
    }

    ColorModel withWeightsOf(ColorModel other) {
        return new ColorModel(kind, other.kr, other.kb, fullRange);
    }

    /** Code values from components that run from 0 to 1, or for chroma from -0.5 to 0.5. */
    Affine quantizer(int depth) {
        double unit = 1 << (depth - 8);
        double scale = fullRange ? (1 << depth) - 1 : 219 * unit;
        double black = fullRange ? 0 : 16 * unit;
        if (kind != Kind.YUV) {
            return Affine.diagonal(scale, scale, scale, black, black, black);
        }
        double chroma = fullRange ? scale : 224 * unit;
        return Affine.diagonal(scale, chroma, chroma, black, 128 * unit, 128 * unit);
    }

    /** Components from R'G'B'. */
    Affine fromRgb() {
        if (kind == Kind.RGB) {
            return Affine.IDENTITY;
        }
        double kg = 1 - kr - kb;
        double blue = 2 * (1 - kb);
        double red = 2 * (1 - kr);
        return new Affine(kr, kg, kb, 0, -kr / blue, -kg / blue, 0.5, 0, 0.5, -kg / red, -kb / red, 0);
    }

    /** R'G'B' from components. */
    Affine toRgb() {
        return kind == Kind.GRAY
                ? new Affine(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0)
                : fromRgb().inverse();
    }

    /** Moves components to the range 0 to 1, where they can be read as another model's. */
    Affine toUnsigned() {
        return kind == Kind.YUV ? Affine.diagonal(1, 1, 1, 0, 0.5, 0.5) : Affine.IDENTITY;
    }
}
