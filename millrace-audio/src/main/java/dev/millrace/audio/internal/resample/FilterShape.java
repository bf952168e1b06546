package dev.millrace.audio.internal.resample;

/** The low-pass filter between two rates, as a function of the distance from its middle in input frames. Immutable. */
public final class FilterShape {
    /** The quality that is used unless another is asked for. */
    public static final int DEFAULT_QUALITY = 4;

    // By quality: the length in frames of the lower rate, and how many decibels the stop band is down.
    private static final int[] TAPS = {8, 16, 32, 48, 64, 80, 96, 128, 160, 192, 256};
    private static final int[] ATTENUATION = {60, 70, 80, 85, 86, 100, 100, 105, 110, 115, 125};

    /** Short filters let a little alias through rather than dull the sound more than this. */
    private static final double LOWEST_CUTOFF = 0.78;

    /** The kinds of filter, in the order of their numbers in launch lines. */
    public enum Method {
        NEAREST,
        LINEAR,
        CUBIC,
        BLACKMAN_NUTTALL,
        KAISER
    }

    private final Method method;
    private final int taps;
    private final double narrowing;
    private final double cutoff;
    private final double beta;

    public FilterShape(Method method, int quality, int inputRate, int outputRate) {
        this.method = method;
        narrowing = method == Method.NEAREST ? 1 : Math.min(1, (double) outputRate / inputRate);
        int length = switch (method) {
            case NEAREST, LINEAR -> 2;
            case CUBIC -> 4;
            case BLACKMAN_NUTTALL, KAISER -> TAPS[quality];
        };
        taps = 2 * (int) Math.ceil(length / narrowing / 2);
        // Kaiser's formulas; the transition band ends at the lower Nyquist frequency.
        beta = 0.1102 * (ATTENUATION[quality] - 8.7);
        double halfTransition = (method == Method.KAISER ? (ATTENUATION[quality] - 7.95) / 14.36 : 8) / length;
        cutoff = Math.max(LOWEST_CUTOFF, 1 - halfTransition);
    }

    /** How many input frames go into an output frame; even. */
    int taps() {
        return taps;
    }

    /** Whether it is smooth and costly enough for interpolating in a table to pay. */
    boolean isSinc() {
        return method == Method.KAISER || method == Method.BLACKMAN_NUTTALL;
    }

    /** The output's rate over the input's, up to 1. */
    double narrowing() {
        return narrowing;
    }

    /** The weights, which add up to 1, for an output that lies {@code fraction} after the last tap of the first half. */
    void weights(double fraction, double[] target, int at) {
        double sum = 0;
        for (int tap = 0; tap < taps; tap++) {
            target[at + tap] = weight(tap + 1 - taps / 2.0 - fraction);
            sum += target[at + tap];
        }
        for (int tap = 0; tap < taps; tap++) {
            target[at + tap] /= sum;
        }
    }

    private double weight(double distance) {
        double x = Math.abs(distance * narrowing);
        double edge = 2 * distance / taps;
        return switch (method) {
            case NEAREST -> distance > -0.5 && distance <= 0.5 ? 1 : 0;
            case LINEAR -> Math.max(0, 1 - x);
            case CUBIC -> x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
            case BLACKMAN_NUTTALL ->
                sinc(x * cutoff)
                        * (0.3635819
                                + 0.4891775 * Math.cos(Math.PI * edge)
                                + 0.1365995 * Math.cos(2 * Math.PI * edge)
                                + 0.0106411 * Math.cos(3 * Math.PI * edge));
            case KAISER -> sinc(x * cutoff) * bessel(beta * beta * (1 - edge * edge));
        };
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    }

    /** I0 of a square root. The series also holds for a negative square, so the window is smooth past its ends. */
    private static double bessel(double square) {
        double sum = 1;
        double term = 1;
        for (int k = 1; Math.abs(term) > 1e-13; k++) {
            term *= square / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
