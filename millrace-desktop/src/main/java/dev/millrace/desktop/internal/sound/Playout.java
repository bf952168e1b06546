package dev.millrace.desktop.internal.sound;

import dev.millrace.audio.AudioInfo;
import dev.millrace.time.ClockTime;
import javax.sound.sampled.SourceDataLine;

/**
 * Feeds a line so that each sample is heard at its running time. When the line's clock leads the pipeline, it steers
 * that clock and leaves the samples alone; otherwise it adds or removes samples as the line drifts. It never blocks,
 * and is not thread-safe.
 */
final class Playout {
    /** Sound that is later than this for an empty line is skipped; short of it, a leading clock waits for the sound. */
    private static final long LONGEST_HOLD = 250 * ClockTime.MILLISECOND;

    /** Resampling changes the speed by at most one part in this many, which is too little to hear. */
    private static final int GENTLEST = 500;

    private final SourceDataLine line;
    private final LineClock clock;
    private final AudioInfo info;
    private final byte[] zeros;
    private byte[] pending = new byte[0];
    private int sent;
    private long silentFrames;

    /** The running time at which all that was submitted should have been heard, or NONE while that is not known. */
    private long end = ClockTime.NONE;

    /** How far the line is behind the pipeline's clock, smoothed. */
    private long drift;

    /** How to make up for drift against another clock. */
    enum Following {
        RESAMPLE,
        SKEW,
        NONE
    }

    /**
     * The terms for one call.
     *
     * @param now the running time
     * @param leading whether that comes from the line's own clock
     * @param following what to do about drift if not
     * @param tolerance the drift that skewing allows, from early to late
     * @param alignment the jump in timestamps beyond which sound is no longer played end to end
     */
    record Terms(long now, boolean leading, Following following, long tolerance, long alignment) {}

    Playout(SourceDataLine line, LineClock clock) {
        this.line = line;
        this.clock = clock;
        this.info = Lines.infoOf(line);
        this.zeros = new byte[1024 * info.bytesPerFrame()];
    }

    AudioInfo info() {
        return info;
    }

    /** Takes samples that are due at a running time, or NONE for next in line. The earlier ones have all been sent. */
    void submit(short[] samples, long due, Terms terms) {
        int frames = samples.length / info.channels();
        long duration = info.framesToTime(frames);
        long gap = 0;
        short[] kept = samples;
        if (due == ClockTime.NONE) {
            end = end == ClockTime.NONE ? end : end + duration;
        } else if (end == ClockTime.NONE || queuedFrames() == 0) {
            gap = restart(due, terms);
            end = due + duration;
        } else if (Math.abs(due - end) > terms.alignment) {
            gap = due - end;
            end = Math.max(end, due + duration);
        } else {
            end += duration;
            if (!terms.leading && terms.following == Following.RESAMPLE) {
                kept = Samples.stretch(samples, info.channels(), frames - resampleAway(frames));
            } else if (!terms.leading && terms.following == Following.SKEW && Math.abs(drift) > terms.tolerance / 2) {
                gap = -Math.min(drift, duration);
                drift += gap;
            }
        }
        pending = Samples.toBytes(kept);
        silentFrames = gap > 0 ? info.timeToFrames(gap) : 0;
        sent = gap < 0 ? (int) Math.min(pending.length, info.timeToFrames(-gap) * info.bytesPerFrame()) : 0;
    }

    /** For an empty line: the silence to put first or, if negative, the sound to skip. */
    private long restart(long due, Terms terms) {
        drift = 0;
        long early = due - terms.now;
        if (early < 0 && terms.leading && -early <= LONGEST_HOLD) {
            clock.shift(early);
            return 0;
        }
        return early < 0 && -early <= terms.tolerance / 2 ? 0 : early;
    }

    /** How many frames to take out of so many; negative to add. */
    private int resampleAway(int frames) {
        int most = Math.ceilDiv(frames, GENTLEST);
        // A dead band, so that the coarse position of a line that keeps time changes nothing.
        long excess = Math.abs(drift) - 2 * ClockTime.MILLISECOND;
        int change = excess <= 0 || frames < 3 ? 0 : (int) Math.min(most, info.timeToFrames(excess));
        drift -= Long.signum(drift) * info.framesToTime(change);
        return drift > 0 ? change : -change;
    }

    /** Writes what fits; true once everything has been sent. */
    boolean pump() {
        int frameSize = info.bytesPerFrame();
        int room = line.available() / frameSize * frameSize;
        while (silentFrames > 0 && room > 0) {
            int written = line.write(zeros, 0, (int) Math.min(Math.min(room, zeros.length), silentFrames * frameSize));
            silentFrames -= written / frameSize;
            room = written == 0 ? 0 : room - written;
        }
        if (room > 0 && sent < pending.length) {
            sent += line.write(pending, sent, Math.min(room, pending.length - sent));
        }
        return silentFrames == 0 && sent == pending.length;
    }

    /** Compares the sample that is being heard with the clock. */
    void observe(Terms terms) {
        if (end == ClockTime.NONE || queuedFrames() == 0) {
            return;
        }
        long behind = terms.now - (end - info.framesToTime(backlogFrames()));
        if (terms.leading) {
            clock.shift(-behind / LineClock.SMOOTHING);
        } else {
            drift += (behind - drift) / LineClock.SMOOTHING;
        }
    }

    /** The frames that were submitted and have not been heard. */
    long backlogFrames() {
        return queuedFrames() + silentFrames + (pending.length - sent) / info.bytesPerFrame();
    }

    /** From the free room, because a line's frame position does not survive a flush on every system. */
    private long queuedFrames() {
        return Math.max(0, line.getBufferSize() - line.available()) / info.bytesPerFrame();
    }

    /** Drops all that has not been heard. */
    void flush() {
        line.flush();
        sent = pending.length;
        silentFrames = 0;
        end = ClockTime.NONE;
    }
}
