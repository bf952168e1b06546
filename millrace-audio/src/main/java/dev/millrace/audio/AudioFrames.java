package dev.millrace.audio;

import dev.millrace.audio.internal.pcm.SampleCodec;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Sample;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * The samples of a buffer, mapped. The view does not own the buffer. Use and close it on the thread that made it.
 * Arrays are interleaved whatever the buffer's layout, and their values are converted from and to its format.
 *
 * {@snippet :
 * try (AudioFrames frames = AudioFrames.read(sample)) {
 *     float[] samples = frames.toFloats();
 * }
 * }
 */
public final class AudioFrames implements AutoCloseable {
    private final AudioInfo info;
    private final int frameCount;
    private final SampleCodec codec;
    private final Mapping mapping;

    private AudioFrames(Buffer buffer, AudioInfo info, MapMode mode) {
        if (buffer.size() % info.bytesPerFrame() != 0) {
            throw new IllegalArgumentException("a buffer of " + buffer.size() + " bytes holds no whole number of "
                    + info.bytesPerFrame() + "-byte frames; put rawaudioparse after a source of bytes");
        }
        AudioFormat format = info.format();
        this.info = info;
        this.frameCount = Math.toIntExact(buffer.size() / format.bytesPerSample()) / info.channels();
        this.codec = new SampleCodec(
                format.bytesPerSample(), format.depth(), format.isFloat(), format.isSigned(), format.byteOrder());
        this.mapping = buffer.map(mode);
    }

    /**
     * Maps a sample for reading.
     *
     * @throws IllegalArgumentException if it is not whole frames of raw audio
     */
    public static AudioFrames read(Sample sample) {
        return read(sample.buffer(), AudioInfo.fromCaps(sample.caps()));
    }

    /**
     * Maps a buffer for reading. The caller keeps the buffer until it has closed the view.
     *
     * @throws IllegalArgumentException if it is not whole frames
     */
    public static AudioFrames read(Buffer buffer, AudioInfo info) {
        return new AudioFrames(buffer, info, MapMode.READ);
    }

    /**
     * Maps a writable buffer for reading and writing. The caller keeps the buffer until it has closed the view.
     *
     * @throws IllegalArgumentException if it is not whole frames
     */
    public static AudioFrames write(Buffer buffer, AudioInfo info) {
        return new AudioFrames(buffer, info, MapMode.READ_WRITE);
    }

    /**
     * The format of the samples.
     */
    public AudioInfo info() {
        return info;
    }

    /** How many samples each channel has. */
    public int frameCount() {
        return frameCount;
    }

    /** All the bytes, without a copy; valid until the view is closed. */
    public MemorySegment segment() {
        return mapping.segment();
    }

    /** The bytes of one channel of a planar buffer, or with 0 all bytes of an interleaved one, without a copy. */
    public MemorySegment plane(int index) {
        int planes = info.layout() == AudioLayout.INTERLEAVED ? 1 : info.channels();
        long size = (long) frameCount * info.bytesPerFrame() / planes;
        return segment().asSlice(Objects.checkIndex(index, planes) * size, size);
    }

    /** A copy of all samples, with full scale at ±1. */
    public float[] toFloats() {
        float[] samples = new float[frameCount * info.channels()];
        codec.read(segment(), 0, samples, samples.length);
        return info.layout() == AudioLayout.INTERLEAVED ? samples : transpose(samples, info.channels(), frameCount);
    }

    /** A copy of one channel's samples, with full scale at ±1. */
    public float[] toFloats(int channel) {
        int channels = info.channels();
        Objects.checkIndex(channel, channels);
        float[] all = toFloats();
        float[] samples = new float[frameCount];
        for (int i = 0; i < frameCount; i++) {
            samples[i] = all[i * channels + channel];
        }
        return samples;
    }

    /** A copy of all samples at 16 bits, rounded and saturated. */
    public short[] toShorts() {
        float[] all = toFloats();
        short[] samples = new short[all.length];
        for (int i = 0; i < all.length; i++) {
            samples[i] = (short) Math.clamp(Math.round(all[i] * 0x1p15f), Short.MIN_VALUE, Short.MAX_VALUE);
        }
        return samples;
    }

    /**
     * Replaces all samples with ones whose full scale is ±1; integer formats round and saturate. The view must be for
     * writing.
     *
     * @throws IllegalArgumentException if the array is not one value for each sample
     */
    public void set(float[] samples) {
        if (samples.length != frameCount * info.channels()) {
            throw new IllegalArgumentException(
                    "the buffer holds " + frameCount * info.channels() + " samples, not " + samples.length);
        }
        codec.write(
                info.layout() == AudioLayout.INTERLEAVED ? samples : transpose(samples, frameCount, info.channels()),
                samples.length,
                segment(),
                0);
    }

    /**
     * Like {@link #set(float[])}, with 16-bit samples.
     */
    public void set(short[] samples) {
        float[] scaled = new float[samples.length];
        for (int i = 0; i < samples.length; i++) {
            scaled[i] = samples[i] * 0x1p-15f;
        }
        set(scaled);
    }

    /** Replaces all samples with silence, which is not zero bytes in unsigned formats. */
    public void fillSilence() {
        codec.fillSilence(segment());
    }

    private static float[] transpose(float[] values, int rows, int columns) {
        float[] result = new float[values.length];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                result[column * rows + row] = values[row * columns + column];
            }
        }
        return result;
    }

    /** Ends the access. Closing again does nothing. */
    @Override
    public void close() {
        mapping.close();
    }
}
