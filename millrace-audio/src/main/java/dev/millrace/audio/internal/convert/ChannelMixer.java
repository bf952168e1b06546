package dev.millrace.audio.internal.convert;

import dev.millrace.audio.AudioInfo;
import java.util.Arrays;

/** Makes each output channel a weighted sum of the input channels. Immutable. */
public final class ChannelMixer {
    private final double[][] weights;
    private final int inputs;
    private final boolean identity;

    /** {@code weights} has a row for each output and a column for each input. */
    ChannelMixer(double[][] weights) {
        this.weights = weights;
        this.inputs = weights[0].length;
        boolean same = inputs == weights.length;
        for (int out = 0; same && out < inputs; out++) {
            for (int in = 0; in < inputs; in++) {
                same &= weights[out][in] == (in == out ? 1 : 0);
            }
        }
        this.identity = same;
    }

    /** The mix that the two streams' positions call for. */
    public static ChannelMixer between(AudioInfo input, AudioInfo output) {
        return new ChannelMixer(SpeakerMatrix.between(input, output));
    }

    public boolean isIdentity() {
        return identity;
    }

    /** Mixes interleaved frames into another array. */
    public void mix(double[] source, double[] target, int frames) {
        int outputs = weights.length;
        Arrays.fill(target, 0, frames * outputs, 0);
        for (int out = 0; out < outputs; out++) {
            for (int in = 0; in < inputs; in++) {
                double weight = weights[out][in];
                for (int i = 0; weight != 0 && i < frames; i++) {
                    target[i * outputs + out] += weight * source[i * inputs + in];
                }
            }
        }
    }
}
