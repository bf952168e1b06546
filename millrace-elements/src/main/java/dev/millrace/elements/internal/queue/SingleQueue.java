package dev.millrace.elements.internal.queue;

import dev.millrace.caps.Caps;
import dev.millrace.elements.internal.util.Levels;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import java.util.List;

/** A queue with one input and one output. */
abstract class SingleQueue extends QueueElement {
    final SinkPad sink = addSinkPad(Caps.ANY);
    final SrcPad src = addSrcPad(Caps.ANY);
    final QueueLane lane = new QueueLane(this, sink, src, this::newTask);

    SingleQueue(long buffers, long bytes, long time) {
        super(buffers, bytes, time);
        Levels.declare(this::declareReadOnly, lane.queue()::level);
    }

    @Override
    final QueueLane lane(Pad pad) {
        return lane;
    }

    @Override
    final List<QueueLane> lanes() {
        return List.of(lane);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return lane.put(buffer);
    }

    @Override
    protected FlowResult onBufferList(SinkPad pad, BufferList list) {
        return lane.put(list);
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        lane.queue().plan(plan, sink);
    }
}
