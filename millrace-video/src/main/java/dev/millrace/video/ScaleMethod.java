package dev.millrace.video;

/** How pixels are made at another size. All but {@link #NEAREST} weigh every source pixel in a downscale. */
public enum ScaleMethod {
    NEAREST,
    BILINEAR,
    /** The Catmull-Rom cubic. */
    BICUBIC,
    /** The cubic of Mitchell and Netravali, which rings less. */
    MITCHELL,
    /** A smooth step between two pixels. */
    HERMITE,
    /** The cubic B-spline, which blurs and never rings. */
    SPLINE,
    /** A truncated sinc. */
    SINC,
    LANCZOS
}
