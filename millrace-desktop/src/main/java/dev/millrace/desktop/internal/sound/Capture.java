package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioInfo;
import dev.millrace.time.ClockTime;
import javax.sound.sampled.TargetDataLine;
import org.jspecify.annotations.Nullable;

/**
 * Cuts what a line records into periods with contiguous running times. When the line's clock leads the pipeline, it
 * steers that clock; otherwise it stretches the sound by a frame now and then to keep to the pipeline's. It never
 * blocks, and is not thread-safe.
 */
final class Capture {
    private static final long DEAD_BAND = 2 * ClockTime.MILLISECOND;

    /** A reading this far off means that the line overflowed and sound was lost. */
    private static final long LOST = 100 * ClockTime.MILLISECOND;

    private final TargetDataLine line;
    private final LineClock clock;
    private final AudioInfo info;
    private final int period;
    private long origin = ClockTime.NONE;
    private long frames;

    /** How far the timestamps are behind the pipeline's clock, smoothed. */
    private long drift;

    /** One period of sound. */
    static final class Chunk {
        final short[] samples;
        final long time;
        final long duration;
        final boolean afterGap;

        Chunk(short[] samples, long time, long duration, boolean afterGap) {
            this.samples = samples;
            this.time = time;
            this.duration = duration;
            this.afterGap = afterGap;
        }
    }

    Capture(TargetDataLine line, LineClock clock, int period) {
        this.line = line;
        this.clock = clock;
        this.info = Lines.infoOf(line);
        this.period = period;
    }

    /** The next period, if the line has it; {@code now} is the running time. */
    @Nullable
    Chunk poll(long now, boolean leading) {
        int wanted = period - (leading || Math.abs(drift) < DEAD_BAND ? 0 : Long.signum(drift));
        int waiting = line.available() / info.bytesPerFrame();
        if (waiting < wanted) {
            return null;
        }
        long recorded = Math.max(0, now - info.framesToTime(waiting));
        long behind = recorded - next();
        boolean afterGap = origin == ClockTime.NONE || behind > LOST;
        if (afterGap) {
            origin = recorded;
            frames = 0;
            drift = 0;
        } else if (leading) {
            clock.shift(-behind / LineClock.SMOOTHING);
        } else {
            drift += (behind - drift) / LineClock.SMOOTHING;
        }
        byte[] bytes = new byte[wanted * info.bytesPerFrame()];
        line.read(bytes, 0, bytes.length);
        long time = next();
        frames += period;
        return new Chunk(
                Samples.stretch(Samples.fromBytes(bytes), info.channels(), period), time, next() - time, afterGap);
    }

    private long next() {
        return origin + info.framesToTime(frames);
    }

    /** Drops what was recorded; the next period starts afresh. */
    void flush() {
        line.flush();
        origin = ClockTime.NONE;
    }
}
