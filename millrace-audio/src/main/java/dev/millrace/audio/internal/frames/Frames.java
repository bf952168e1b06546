package dev.millrace.audio.internal.frames;

import dev.millrace.audio.AudioInfo;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;

/** Counting and stamping the frames of buffers. */
public final class Frames {
    private Frames() {}

    /** The frames in a buffer, which must hold whole ones. */
    public static int count(Buffer buffer, AudioInfo info) {
        long size = buffer.size();
        if (size % info.bytesPerFrame() != 0) {
            throw new PipelineException("it got a buffer of " + size + " bytes, which is no whole number of "
                    + info.bytesPerFrame() + "-byte frames; put rawaudioparse before it");
        }
        return Math.toIntExact(size / info.bytesPerFrame());
    }

    /** Times a buffer by its frames' numbers, so that neighbours meet exactly. Frame 0 lies at {@code origin}. */
    public static Buffer stamp(Buffer buffer, AudioInfo info, long origin, long first, long frames) {
        long start = info.framesToTime(first);
        return buffer.setPts(origin + start)
                .setDts(ClockTime.NONE)
                .setDuration(info.framesToTime(first + frames) - start)
                .setOffset(first)
                .setEndOffset(first + frames);
    }

    /** Whether a buffer's bytes can be changed in place, without a copy. */
    public static boolean canChange(Buffer buffer) {
        return buffer.isWritable()
                && buffer.memories().size() == 1
                && buffer.memories().getFirst().isWritable();
    }

    /** Turns interleaved frames round in time. */
    public static void reverse(double[] samples, int frames, int channels) {
        for (int low = 0, high = (frames - 1) * channels; low < high; low += channels, high -= channels) {
            for (int channel = 0; channel < channels; channel++) {
                double kept = samples[low + channel];
                samples[low + channel] = samples[high + channel];
                samples[high + channel] = kept;
            }
        }
    }
}
