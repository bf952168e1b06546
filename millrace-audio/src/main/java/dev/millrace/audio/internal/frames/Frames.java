package dev.millrace.audio.internal.frames;

import dev.millrace.audio.AudioInfo;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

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

    /** Copies {@code frames} samples of {@code width} bytes from one channel to another; offsets and steps are bytes. */
    public static void copyChannel(
            MemorySegment source,
            long from,
            int fromStep,
            MemorySegment target,
            long to,
            int toStep,
            int width,
            int frames) {
        if (fromStep == width && toStep == width) {
            MemorySegment.copy(source, from, target, to, (long) frames * width);
            return;
        }
        for (long i = 0; i < frames; i++) {
            long in = from + i * fromStep;
            long out = to + i * toStep;
            switch (width) {
                case 2 ->
                    target.set(ValueLayout.JAVA_SHORT_UNALIGNED, out, source.get(ValueLayout.JAVA_SHORT_UNALIGNED, in));
                case 4 ->
                    target.set(ValueLayout.JAVA_INT_UNALIGNED, out, source.get(ValueLayout.JAVA_INT_UNALIGNED, in));
                default -> MemorySegment.copy(source, in, target, out, width);
            }
        }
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
