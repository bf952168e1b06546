package dev.millrace.video.internal.fx.timing;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.function.Supplier;

/** A source that can make any frame at any time, so that it seeks in both directions or else keeps to the clock. */
public abstract class FrameSource extends Source {
    private final Supplier<Boolean> live =
            declare(Property.ofBoolean("is-live", false, "Make frames in real time, and only while playing"));
    private volatile Fraction rate = Fraction.ZERO;
    private FrameCursor cursor = new FrameCursor();

    protected FrameSource(Caps caps) {
        super(caps, Format.TIME);
    }

    /** Which frame is next. For the streaming thread. */
    protected final FrameCursor cursor() {
        return cursor;
    }

    protected final void setRate(Fraction rate) {
        this.rate = rate;
        cursor.setRate(rate);
    }

    @Override
    protected final void start() {
        rate = Fraction.ZERO;
        cursor = new FrameCursor();
    }

    @Override
    public final boolean isLive() {
        return live.get();
    }

    @Override
    protected final boolean needsPacing() {
        return true;
    }

    @Override
    protected final long latency() {
        return Math.max(0, FrameGrid.period(rate));
    }

    @Override
    protected final boolean isSeekable() {
        return !isLive();
    }

    @Override
    protected final boolean canPlayBackwards() {
        return true;
    }

    @Override
    protected final void seek(Segment segment) {
        cursor.seek(segment);
    }

    @Override
    protected final long duration() {
        return isLive() ? ClockTime.NONE : FrameGrid.length(rate, (Integer) get("num-buffers"));
    }
}
