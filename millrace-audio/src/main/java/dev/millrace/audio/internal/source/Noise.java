package dev.millrace.audio.internal.source;

import java.util.SplittableRandom;

/** One channel of noise; the same seed gives the same samples. */
final class Noise {
    private static final int OCTAVES = 12;

    private final SplittableRandom random;
    private final double[] octaves = new double[OCTAVES];
    private double octaveSum;
    private int count;
    private double walk;

    Noise(long seed) {
        random = new SplittableRandom(seed);
    }

    double white() {
        return random.nextDouble(-1, 1);
    }

    double gaussian() {
        return random.nextGaussian();
    }

    /** Voss and McCartney's method: a sum of white noises, each held twice as long as the one before. */
    double pink() {
        int octave = Integer.numberOfTrailingZeros(++count);
        if (octave < OCTAVES) {
            octaveSum -= octaves[octave];
            octaves[octave] = white();
            octaveSum += octaves[octave];
        }
        return (octaveSum + white()) / (OCTAVES + 1);
    }

    /** A random walk that turns round at ±0.5. */
    double red() {
        double step = white() / 16;
        walk += Math.abs(walk + step) > 0.5 ? -step : step;
        return walk;
    }
}
