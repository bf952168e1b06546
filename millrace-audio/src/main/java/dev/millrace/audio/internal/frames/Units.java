package dev.millrace.audio.internal.frames;

import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import java.util.List;
import java.util.Optional;

/**
 * Converts between the bytes, frames and time of a stream of equal blocks.
 *
 * @param rate frames a second
 * @param bytes so many bytes hold {@code frames}
 * @param frames so many frames lie in {@code bytes}
 * @param blockSize byte positions are multiples of this
 */
public record Units(int rate, long bytes, long frames, int blockSize) {
    /** The units that it converts between. */
    public static final List<Format> FORMATS = List.of(Format.TIME, Format.DEFAULT, Format.BYTES);

    /** For a stream in which a block is one frame. */
    public static Units ofFrames(int rate, int bytesPerFrame) {
        return new Units(rate, bytesPerFrame, 1, bytesPerFrame);
    }

    public long bytesToFrames(long position) {
        return ClockTime.scale(position, frames, bytes);
    }

    public long bytesToTime(long position) {
        return framesToTime(bytesToFrames(position));
    }

    /** The start of the block that holds a time. */
    public long timeToBytes(long time) {
        return framesToBytes(timeToFrames(time));
    }

    /** The start of the first block that begins at a time or after it. */
    public long timeToBytesCeil(long time) {
        long position = timeToBytes(time);
        return bytesToTime(position) < time && position < Long.MAX_VALUE - blockSize ? position + blockSize : position;
    }

    private long framesToBytes(long position) {
        return ClockTime.scale(position, bytes, frames) / blockSize * blockSize;
    }

    private long framesToTime(long position) {
        return ClockTime.scale(position, ClockTime.SECOND, rate);
    }

    /** The last frame whose timestamp, which was rounded down, is not after the time. */
    private long timeToFrames(long time) {
        return ClockTime.scaleCeil(Math.min(time, Long.MAX_VALUE - 1) + 1, rate, ClockTime.SECOND) - 1;
    }

    /** Empty for other units than {@link #FORMATS}; -1 stays -1. */
    public Optional<Long> convert(Format from, long value, Format to) {
        if (!FORMATS.contains(from) || !FORMATS.contains(to)) {
            return Optional.empty();
        } else if (from == to || value == -1) {
            return Optional.of(value);
        }
        long count = from == Format.TIME ? timeToFrames(value) : from == Format.BYTES ? bytesToFrames(value) : value;
        return Optional.of(to == Format.TIME ? framesToTime(count) : to == Format.BYTES ? framesToBytes(count) : count);
    }

    /** The same seek in another unit. */
    public Optional<Seek> convert(Seek seek, Format to) {
        return convert(seek.format(), seek.start().value(), to)
                .flatMap(start -> convert(seek.format(), seek.stop().value(), to)
                        .map(stop -> seek.withFormat(to)
                                .withStart(new Seek.Bound(seek.start().anchor(), start))
                                .withStop(new Seek.Bound(seek.stop().anchor(), stop))));
    }

    /** Times a buffer that starts at a byte position; that position's time counts from {@code origin}. */
    public Buffer stamp(Buffer buffer, long origin, long position) {
        long first = bytesToFrames(position);
        long end = bytesToFrames(position + buffer.size());
        long start = framesToTime(first);
        return buffer.setPts(origin + start)
                .setDts(ClockTime.NONE)
                .setDuration(framesToTime(end) - start)
                .setOffset(first)
                .setEndOffset(end);
    }
}
