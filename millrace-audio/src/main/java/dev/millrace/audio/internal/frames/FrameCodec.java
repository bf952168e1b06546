package dev.millrace.audio.internal.frames;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.pcm.SampleCodec;
import java.lang.foreign.MemorySegment;

/** Moves frames of either layout between a buffer's bytes and interleaved doubles. One thread uses it at a time. */
public final class FrameCodec {
    private static final int SAMPLES_IN_CACHE = 2048;

    private final AudioInfo info;
    private final SampleCodec samples;
    private final boolean planar;
    private double[] plane = {};

    public FrameCodec(AudioInfo info) {
        this.info = info;
        this.samples = samplesOf(info.format());
        this.planar = info.layout() == AudioLayout.NON_INTERLEAVED && info.channels() > 1;
    }

    public static SampleCodec samplesOf(AudioFormat format) {
        return new SampleCodec(
                format.bytesPerSample(), format.depth(), format.isFloat(), format.isSigned(), format.byteOrder());
    }

    /** How many frames to work on at a time. */
    public static int runLength(int channels) {
        return Math.max(16, SAMPLES_IN_CACHE / channels);
    }

    /** {@code source} is the whole buffer, as its size gives the planes' places. */
    public void read(MemorySegment source, int first, double[] target, int frames) {
        int channels = info.channels();
        if (!planar) {
            samples.read(source, (long) first * channels, target, frames * channels);
            return;
        }
        double[] one = plane(frames);
        long total = source.byteSize() / info.bytesPerFrame();
        for (int channel = 0; channel < channels; channel++) {
            samples.read(source, channel * total + first, one, frames);
            for (int i = 0; i < frames; i++) {
                target[i * channels + channel] = one[i];
            }
        }
    }

    /** {@code target} is the whole buffer, as its size gives the planes' places. */
    public void write(double[] source, int frames, MemorySegment target, int first) {
        int channels = info.channels();
        if (!planar) {
            samples.write(source, frames * channels, target, (long) first * channels);
            return;
        }
        double[] one = plane(frames);
        long total = target.byteSize() / info.bytesPerFrame();
        for (int channel = 0; channel < channels; channel++) {
            for (int i = 0; i < frames; i++) {
                one[i] = source[i * channels + channel];
            }
            samples.write(one, frames, target, channel * total + first);
        }
    }

    public void fillSilence(MemorySegment target) {
        samples.fillSilence(target);
    }

    private double[] plane(int frames) {
        plane = plane.length < frames ? new double[frames] : plane;
        return plane;
    }
}
