package dev.millrace.video.internal.fx.timing;

import dev.millrace.caps.Fraction;
import dev.millrace.memory.Buffer;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Segment;

/** Walks through the frames of a stream in either direction, across seeks and changes of rate. For one thread. */
public final class FrameCursor {
    private Fraction rate = Fraction.ZERO;
    private long originTime;
    private long originFrame;
    private long frame;
    private long soughtPosition = ClockTime.NONE;
    private boolean backwards;

    /** The new rate holds from the next frame on. At 0/1 there is a single frame, which lasts for ever. */
    public void setRate(Fraction next) {
        if (!next.equals(rate)) {
            originTime = time();
            originFrame = frame;
            rate = next;
        }
    }

    public void seek(Segment segment) {
        soughtPosition = segment.position();
        backwards = segment.rate() < 0;
    }

    /** Whether there is a frame at the cursor. Call it before the methods that tell of that frame. */
    public boolean hasFrame() {
        if (soughtPosition != ClockTime.NONE) {
            originFrame = 0;
            originTime = isStill() ? soughtPosition : 0;
            frame = isStill() ? 0 : new FrameGrid(rate, 0).frameAt(soughtPosition - (backwards ? 1 : 0));
            soughtPosition = ClockTime.NONE;
        }
        return isStill() ? frame == originFrame : frame >= 0;
    }

    public long frame() {
        return frame;
    }

    public long time() {
        return isStill() ? originTime : new FrameGrid(rate, originTime).start(frame - originFrame);
    }

    /** Gives a writable buffer the frame's time and number, and moves on. */
    public Buffer stamp(Buffer buffer) {
        buffer.setPts(time())
                .setDts(ClockTime.NONE)
                .setDuration(isStill() ? ClockTime.NONE : new FrameGrid(rate, 0).duration(frame - originFrame))
                .setOffset(frame)
                .setEndOffset(frame + 1);
        frame += backwards ? -1 : 1;
        return buffer;
    }

    private boolean isStill() {
        return rate.numerator() == 0;
    }
}
