package dev.millrace.audio.internal.frames;

import dev.millrace.base.Transform;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.ReconfigureEvent;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.memory.Buffer;

/** A transform whose output buffers vary in size, and which forgets its past at a start and after a flush. */
public abstract class AudioFilter extends Transform {
    private final GrowingPool pool = new GrowingPool(srcPad());

    protected AudioFilter(Caps sinkCaps, Caps srcCaps) {
        super(sinkCaps, srcCaps);
    }

    /** The stream starts again: forget earlier samples. */
    protected abstract void reset();

    /** The largest buffer that it makes from input buffers of this size; 0 if it makes none. Any thread. */
    protected abstract long largestOutput(long inputSize);

    /** An output buffer with no metadata, which the caller owns. */
    protected final Buffer acquire(long size) {
        return pool.acquire(size);
    }

    @Override
    protected void start() {
        pool.open();
        reset();
    }

    @Override
    protected final void stop() {
        pool.close();
    }

    @Override
    protected final void unblock() {
        pool.unblock();
    }

    @Override
    protected final void flush() {
        pool.open();
        reset();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof ReconfigureEvent) {
            pool.reconfigure();
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        pool.plan(plan, largestOutput(plan.bufferSize(sinkPad())));
    }
}
