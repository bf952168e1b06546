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
    VIOLET_NOISE;

    private static final int TABLE_STEPS = 1024;

    /** The value from -1 to 1 at a phase in radians; 0 for what is no tone. */
    double tone(double phase) {
        double halves = phase / Math.PI;
        return switch (this) {
            case SINE -> Math.sin(phase);
            case SINE_TABLE -> Math.sin(Math.floor(halves * TABLE_STEPS / 2) * (2 * Math.PI) / TABLE_STEPS);
            case SQUARE -> halves < 1 ? 1 : -1;
            case SAW -> halves < 1 ? halves : halves - 2;
            case TRIANGLE -> 2 * (halves < 0.5 ? halves : halves < 1.5 ? 1 - halves : halves - 2);
            default -> 0;
        };
    }

    /** Negating every other sample mirrors a spectrum, which makes blue of pink and violet of red. */
    double noise(Noise noise, long frame) {
        return switch (this) {
            case WHITE_NOISE -> noise.white();
            case GAUSSIAN_NOISE -> noise.gaussian();
            case PINK_NOISE -> noise.pink();
            case RED_NOISE -> noise.red();
            case BLUE_NOISE -> frame % 2 == 0 ? noise.pink() : -noise.pink();
            case VIOLET_NOISE -> frame % 2 == 0 ? noise.red() : -noise.red();
            default -> 0;
        };
    }
}
