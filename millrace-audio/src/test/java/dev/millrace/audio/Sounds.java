package dev.millrace.audio;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.Sample;
import dev.millrace.testkit.Harness;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Makes and measures sounds for tests. */
public final class Sounds {
    private Sounds() {}

    public static AudioInfo floats(int rate, int channels) {
        return AudioInfo.of(AudioFormat.F32LE, rate, channels);
    }

    public static Harness harness(String line, AudioInfo input) {
        return Harness.parse(line).input(input.toString());
    }

    /** A buffer that starts at a frame's time. */
    public static Buffer buffer(AudioInfo info, long firstFrame, float... samples) {
        Buffer buffer = Buffer.allocate((long) samples.length * info.format().bytesPerSample());
        try (AudioFrames frames = AudioFrames.write(buffer, info)) {
            frames.set(samples);
            return buffer.setPts(info.framesToTime(firstFrame)).setDuration(info.framesToTime(frames.frameCount()));
        }
    }

    public static float[] samples(Sample sample) {
        try (AudioFrames frames = AudioFrames.read(sample)) {
            return frames.toFloats();
        }
    }

    /** All output up to the end of the stream, interleaved. */
    public static float[] all(Harness harness) {
        List<float[]> parts = harness.pullAll(Sounds::samples);
        java.nio.FloatBuffer all = java.nio.FloatBuffer.allocate(
                parts.stream().mapToInt(part -> part.length).sum());
        parts.forEach(all::put);
        return all.array();
    }

    /** What a line makes of one buffer. */
    public static float[] through(String line, AudioInfo input, String output, float... samples) {
        try (Harness harness = harness(line, input).output(output)) {
            harness.push(buffer(input, 0, samples));
            return all(harness.end());
        }
    }

    /** What a line that starts with a source makes. */
    public static float[] from(String line, Object... values) {
        try (Harness harness = Harness.parse(line, values)) {
            return all(harness);
        }
    }

    public static float[] tone(double frequency, int rate, int frames) {
        float[] samples = new float[frames];
        for (int i = 0; i < frames; i++) {
            samples[i] = (float) (0.9 * Math.sin(2 * Math.PI * frequency * i / rate));
        }
        return samples;
    }

    public static float[] noise(long seed, int count) {
        Random random = new Random(seed);
        float[] samples = new float[count];
        for (int i = 0; i < count; i++) {
            samples[i] = random.nextInt(-100, 100) / 128f;
        }
        return samples;
    }

    public static float[] constant(float value, int count) {
        float[] samples = new float[count];
        Arrays.fill(samples, value);
        return samples;
    }

    /** The power of the difference in the middle half, in decibels below that of a {@link #tone}. */
    public static double errorDecibels(float[] actual, float[] expected) {
        double sum = 0;
        for (int i = actual.length / 4; i < actual.length * 3 / 4; i++) {
            sum += Math.pow(actual[i] - expected[i], 2);
        }
        return -10 * Math.log10(sum / (actual.length / 2.0) / (0.81 / 2));
    }
}
