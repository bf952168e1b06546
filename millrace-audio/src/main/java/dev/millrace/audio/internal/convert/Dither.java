package dev.millrace.audio.internal.convert;

import dev.millrace.audio.AudioInfo;

/** Prepares samples for rounding to fewer bits: adds noise that hides the steps, and moves the error to high pitches. */
final class Dither {
    /** Below this rate there is no inaudible band for the longer filters to move the error to. */
    private static final int LOWEST_SHAPED_RATE = 32_000;

    enum Noise {
        NONE,
        RPDF,
        TPDF,
        TPDF_HF
    }

    enum Shaping {
        NONE,
        ERROR_FEEDBACK,
        SIMPLE,
        MEDIUM,
        HIGH
    }

    private final Noise noise;
    private final double[] feedback;
    private final int channels;
    private final double step;
    private final double[] errors;
    private final double[] lastNoise;
    private long random = 1;

    Dither(Noise noise, Shaping shaping, AudioInfo output) {
        this.noise = noise;
        this.feedback = feedback(
                shaping != Shaping.NONE && output.rate() < LOWEST_SHAPED_RATE ? Shaping.ERROR_FEEDBACK : shaping);
        this.channels = output.channels();
        this.step = Math.scalb(1.0, 1 - output.format().depth());
        this.errors = new double[channels * feedback.length];
        this.lastNoise = new double[channels];
    }

    /** The longer two are the published E-weighted filter of Lipshitz and F-weighted filter of Wannamaker. */
    private static double[] feedback(Shaping shaping) {
        return switch (shaping) {
            case NONE -> new double[0];
            case ERROR_FEEDBACK -> new double[] {1};
            case SIMPLE -> new double[] {1, -0.5};
            case MEDIUM -> new double[] {2.033, -2.165, 1.959, -1.590, 0.6149};
            case HIGH -> new double[] {2.412, -3.370, 3.937, -4.174, 3.353, -2.205, 1.281, -0.569, 0.0847};
        };
    }

    void apply(double[] samples, int frames) {
        for (int channel = 0; channel < channels; channel++) {
            for (int i = channel; i < frames * channels; i += channels) {
                samples[i] = feedback.length == 0 ? samples[i] + step * nextNoise(channel) : shape(samples[i], channel);
            }
        }
    }

    private double shape(double sample, int channel) {
        int past = channel * feedback.length;
        double wanted = sample / step;
        for (int age = 0; age < feedback.length; age++) {
            wanted -= feedback[age] * errors[past + age];
        }
        double rounded = Math.floor(wanted + nextNoise(channel) + 0.5);
        System.arraycopy(errors, past, errors, past + 1, feedback.length - 1);
        errors[past] = Double.isFinite(wanted) ? rounded - wanted : 0;
        return rounded * step;
    }

    /** In steps of the output. */
    private double nextNoise(int channel) {
        return switch (noise) {
            case NONE -> 0;
            case RPDF -> uniform();
            case TPDF -> uniform() + uniform();
            case TPDF_HF -> {
                double previous = lastNoise[channel];
                lastNoise[channel] = uniform();
                yield lastNoise[channel] - previous;
            }
        };
    }

    /** From -0.5 to 0.5, the same sequence in every run. */
    private double uniform() {
        random = random * 6364136223846793005L + 1442695040888963407L;
        return (int) (random >> 32) * 0x1p-32;
    }
}
