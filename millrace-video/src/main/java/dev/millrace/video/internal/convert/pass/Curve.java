package dev.millrace.video.internal.convert.pass;

/** The shapes of resampling filters. */
public enum Curve {
    NEAREST,
    BILINEAR,
    BICUBIC,
    MITCHELL,
    HERMITE,
    SPLINE,
    SINC,
    LANCZOS;

    /** How far from its centre the curve reaches. */
    double radius(Options options) {
        return switch (this) {
            case NEAREST, BILINEAR, HERMITE -> 1;
            case BICUBIC, MITCHELL, SPLINE -> 2;
            case SINC, LANCZOS -> Math.max(2, options.get(Options.ENVELOPE) / options.get(Options.SHARPNESS));
        };
    }

    /** The weight at a distance from the centre. */
    double at(double distance, Options options) {
        return switch (this) {
            case NEAREST, BILINEAR -> Math.max(0, 1 - distance);
            case BICUBIC -> cubic(distance, 0, 0.5);
            case MITCHELL -> cubic(distance, 1 / 3.0, 1 / 3.0);
            case HERMITE -> cubic(distance, 0, 0);
            case SPLINE -> cubic(distance, 1, 0);
            case SINC, LANCZOS -> {
                double x = distance * options.get(Options.SHARPNESS);
                double envelope = options.get(Options.ENVELOPE);
                double sharpen = options.get(Options.SHARPEN);
                double weight = x >= envelope ? 0 : sinc(x) * (this == SINC ? 1 : sinc(x / envelope));
                // An unsharp mask: take away some of a blurred copy.
                yield (1 + sharpen) * options.get(Options.SHARPNESS) * weight - sharpen * cubic(distance, 1, 0);
            }
        };
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    }

    /** The family of Mitchell and Netravali. */
    private static double cubic(double x, double b, double c) {
        if (x < 1) {
            return (((12 - 9 * b - 6 * c) * x + (-18 + 12 * b + 6 * c)) * x * x + (6 - 2 * b)) / 6;
        }
        return x < 2
                ? ((((-b - 6 * c) * x + (6 * b + 30 * c)) * x + (-12 * b - 48 * c)) * x + (8 * b + 24 * c)) / 6
                : 0;
    }
}
