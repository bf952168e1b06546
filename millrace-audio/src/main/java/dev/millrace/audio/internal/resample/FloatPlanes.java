package dev.millrace.audio.internal.resample;

import dev.millrace.audio.AudioFormat;
import dev.millrace.audio.AudioInfo;
import dev.millrace.audio.AudioLayout;
import dev.millrace.audio.internal.frames.FrameCodec;
import dev.millrace.audio.internal.pcm.SampleCodec;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * Moves frames between a buffer's bytes and planes that lie {@code stride} apart in one array. Interleaved 16-bit
 * stereo, the commonest sound by far, goes a frame to an int, in loops that the compiler vectorises.
 */
final class FloatPlanes {
    private static final ValueLayout.OfInt PAIR = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final AudioInfo info;
    private final SampleCodec codec;
    private final boolean pairs;
    private final int run;
    private final int[] packed;
    private final float[] samples;
    private final int[] rights;

    FloatPlanes(AudioInfo info) {
        this.info = info;
        codec = FrameCodec.samplesOf(info.format());
        pairs = info.format() == AudioFormat.S16LE && info.channels() == 2 && info.layout() == AudioLayout.INTERLEAVED;
        run = FrameCodec.runLength(info.channels());
        packed = new int[pairs ? run : 0];
        rights = new int[packed.length];
        samples = new float[run * info.channels()];
    }

    void read(MemorySegment source, int first, int frames, float[] planes, int at, int stride) {
        int channels = info.channels();
        long total = source.byteSize() / info.bytesPerFrame();
        for (int done = 0; done < frames; done += run) {
            int count = Math.min(run, frames - done);
            long frame = (long) first + done;
            if (pairs) {
                MemorySegment.copy(source, PAIR, 4 * frame, packed, 0, count);
                unpack(packed, 16, planes, at + done, count);
                unpack(packed, 0, planes, at + stride + done, count);
            } else if (channels == 1 || info.layout() == AudioLayout.NON_INTERLEAVED) {
                for (int channel = 0; channel < channels; channel++) {
                    codec.read(source, channel * total + frame, samples, count);
                    System.arraycopy(samples, 0, planes, at + channel * stride + done, count);
                }
            } else {
                codec.read(source, frame * channels, samples, count * channels);
                for (int channel = 0; channel < channels; channel++) {
                    copy(samples, channel, channels, planes, at + channel * stride + done, 1, count);
                }
            }
        }
    }

    void write(float[] planes, int at, int stride, MemorySegment target, int first, int frames) {
        int channels = info.channels();
        long total = target.byteSize() / info.bytesPerFrame();
        for (int done = 0; done < frames; done += run) {
            int count = Math.min(run, frames - done);
            long frame = (long) first + done;
            if (pairs) {
                quantize(planes, at + done, packed, count);
                quantize(planes, at + stride + done, rights, count);
                pack(packed, rights, count);
                MemorySegment.copy(packed, 0, target, PAIR, 4 * frame, count);
            } else if (channels == 1 || info.layout() == AudioLayout.NON_INTERLEAVED) {
                for (int channel = 0; channel < channels; channel++) {
                    System.arraycopy(planes, at + channel * stride + done, samples, 0, count);
                    codec.write(samples, count, target, channel * total + frame);
                }
            } else {
                for (int channel = 0; channel < channels; channel++) {
                    copy(planes, at + channel * stride + done, 1, samples, channel, channels, count);
                }
                codec.write(samples, count * channels, target, frame * channels);
            }
        }
    }

    private static void unpack(int[] packed, int shift, float[] target, int at, int count) {
        for (int i = 0; i < count; i++) {
            target[at + i] = (packed[i] << shift >> 16) * 0x1p-15f;
        }
    }

    private static void quantize(float[] source, int from, int[] target, int count) {
        for (int i = 0; i < count; i++) {
            // So large a sum has no fraction. The compiler vectorises the cast, but not a look at the float's bits.
            target[i] = (int) (source[from + i] * 0x1p15f + 0x1.8p23f - 0x1.8p23f);
        }
    }

    private static void pack(int[] lefts, int[] rights, int count) {
        for (int i = 0; i < count; i++) {
            lefts[i] = (saturated(lefts[i]) & 0xffff) | saturated(rights[i]) << 16;
        }
    }

    private static int saturated(int sample) {
        return Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, sample));
    }

    private static void copy(float[] source, int from, int fromStep, float[] target, int to, int toStep, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i * toStep] = source[from + i * fromStep];
        }
    }
}
