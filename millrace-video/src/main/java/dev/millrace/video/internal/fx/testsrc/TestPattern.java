package dev.millrace.video.internal.fx.testsrc;

/** The patterns of {@code videotestsrc}, in the order of their numbers. */
enum TestPattern {
    SMPTE,
    SNOW,
    BLACK,
    WHITE,
    RED,
    GREEN,
    BLUE,
    CHECKERS_1,
    CHECKERS_2,
    CHECKERS_4,
    CHECKERS_8,
    CIRCULAR,
    BLINK,
    SMPTE75,
    ZONE_PLATE,
    GAMUT,
    CHROMA_ZONE_PLATE,
    SOLID_COLOR,
    BALL,
    SMPTE100,
    BAR,
    PINWHEEL,
    SPOKES,
    GRADIENT,
    COLORS,
    SMPTE_RP_219
}
