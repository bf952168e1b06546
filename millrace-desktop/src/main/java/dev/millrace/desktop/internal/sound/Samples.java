package dev.millrace.desktop.internal.sound;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Small changes to runs of interleaved 16-bit samples. */
final class Samples {
    private Samples() {}

    /** The same sound in another number of frames, by linear interpolation; the first and last frames stay. */
    static short[] stretch(short[] samples, int channels, int frames) {
        int given = samples.length / channels;
        if (frames == given || given == 0) {
            return samples;
        }
        short[] stretched = new short[frames * channels];
        double step = frames > 1 ? (given - 1.0) / (frames - 1) : 0;
        for (int frame = 0; frame < frames; frame++) {
            int before = (int) (frame * step);
            int after = Math.min(before + 1, given - 1);
            double weight = frame * step - before;
            for (int channel = 0; channel < channels; channel++) {
                short a = samples[before * channels + channel];
                stretched[frame * channels + channel] =
                        (short) Math.round(a + weight * (samples[after * channels + channel] - a));
            }
        }
        return stretched;
    }

    static short[] reverse(short[] samples, int channels) {
        short[] reversed = new short[samples.length];
        for (int at = 0; at < samples.length; at += channels) {
            System.arraycopy(samples, at, reversed, samples.length - channels - at, channels);
        }
        return reversed;
    }

    static void amplify(short[] samples, double gain) {
        for (int i = 0; gain != 1 && i < samples.length; i++) {
            samples[i] = (short) Math.clamp(Math.round(samples[i] * gain), Short.MIN_VALUE, Short.MAX_VALUE);
        }
    }

    static byte[] toBytes(short[] samples) {
        ByteBuffer bytes = ByteBuffer.allocate(samples.length * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asShortBuffer().put(samples);
        return bytes.array();
    }

    static short[] fromBytes(byte[] bytes) {
        short[] samples = new short[bytes.length / Short.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(samples);
        return samples;
    }
}
