package dev.millrace.audio.internal.resample;

import java.math.BigInteger;

/**
 * Two rates in lowest terms: output frame {@code n} lies at input frame {@code n * down / up}.
 *
 * @param up output frames in a period, and so the number of phases
 * @param down input frames in a period
 */
record Ratio(int up, int down) {
    static Ratio of(int inputRate, int outputRate) {
        int common = BigInteger.valueOf(inputRate)
                .gcd(BigInteger.valueOf(outputRate))
                .intValue();
        return new Ratio(outputRate / common, inputRate / common);
    }

    /** The input frame at or before an output frame. */
    long inputAt(long output) {
        return output / up * down + output % up * down / up;
    }

    /** How far past {@link #inputAt} an output frame lies, in parts of which {@code up} make a frame. */
    int phaseAt(long output) {
        return (int) (output % up * down % up);
    }
}
