package dev.millrace.video;

/** How pixels are made at another size. All but {@link #NEAREST} weigh every source pixel in a downscale. */
public enum ScaleMethod {
    /** The nearest pixel, unchanged: the fastest, and blocky. */
    NEAREST,
    /** A straight line between two pixels. */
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
    /** A sinc in a sinc window, which is sharp and may ring. */
    LANCZOS
}
