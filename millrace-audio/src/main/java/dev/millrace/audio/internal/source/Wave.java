package dev.millrace.audio.internal.source;

/** The signals of {@link AudioTestSrc}, in the order of their numbers in launch lines. */
enum Wave {
    SINE,
    SQUARE,
    SAW,
    TRIANGLE,
    SILENCE,
    WHITE_NOISE,
    PINK_NOISE,
    SINE_TABLE,
    TICKS,
    GAUSSIAN_NOISE,
    RED_NOISE,
    BLUE_NOISE,
    VIOLET_NOISE
}
