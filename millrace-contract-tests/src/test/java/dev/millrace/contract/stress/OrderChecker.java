package dev.millrace.contract.stress;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.contract.fixture.Tick;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;
import java.util.Collection;

/** A sink that notes every event or buffer that comes out of order. */
final class OrderChecker extends Sink {
    private final Collection<String> faults;
    private final boolean consecutive;
    private boolean started;
    private boolean hasCaps;
    private boolean inSegment;
    private boolean ended;
    private volatile boolean flushing;
    volatile int lastTick = -1;

    /** {@code consecutive} if no tick may be missing within a segment. */
    OrderChecker(Collection<String> faults, boolean consecutive) {
        super(Caps.ANY);
        this.faults = faults;
        this.consecutive = consecutive;
        declare(SYNC.withDefault(false));
    }

    private void check(boolean condition, Object item) {
        if (!condition) {
            faults.add("%s got %s; started %b, caps %b, segment %b, ended %b, last tick %d"
                    .formatted(this, item, started, hasCaps, inSegment, ended, lastTick));
        }
    }

    @Override
    protected void start() {
        started = false;
        hasCaps = false;
        inSegment = false;
        ended = false;
        flushing = false;
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        int tick = Tick.read(buffer);
        check(
                inSegment
                        && !ended
                        && (!consecutive
                                || lastTick < 0
                                || tick == lastTick + (segment().rate() > 0 ? 1 : -1)),
                tick);
        lastTick = tick;
        return FlowResult.OK;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        switch (event) {
            case StreamStartEvent _ -> {
                started = true;
                ended = false;
            }
            case CapsEvent _ -> {
                check(started && !ended, event);
                hasCaps = true;
            }
            case SegmentEvent _ -> {
                check(hasCaps && !ended, event);
                inSegment = true;
                lastTick = -1;
            }
            case EosEvent _ -> {
                check(started && !ended, event);
                ended = true;
            }
            case FlushStartEvent _ -> flushing = true;
            case FlushStopEvent _ -> {
                check(flushing, event);
                flushing = false;
                inSegment = false;
                ended = false;
            }
            default -> {}
        }
        return super.onEvent(pad, event);
    }
}
