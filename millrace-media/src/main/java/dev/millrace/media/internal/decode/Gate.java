package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;

/** Keeps a stream from its decoder while nothing takes the decoder's output, and resumes at a key frame. */
final class Gate extends Element {
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private final SrcPad output;

    // Used on the streaming thread.
    private boolean missedEvents;
    private boolean missedBuffers;

    Gate(SrcPad output) {
        this.output = output;
        setTransparent();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        boolean open = catchUp();
        if (!open || (missedBuffers && buffer.has(BufferFlag.DELTA_UNIT))) {
            missedBuffers = true;
            buffer.close();
            return open ? FlowResult.OK : FlowResult.NOT_LINKED;
        }
        boolean resumed = missedBuffers;
        missedBuffers = false;
        return src.push(resumed ? buffer.makeWritable().set(BufferFlag.DISCONT, true) : buffer);
    }

    /** The start of the stream always passes, so that a block on an unlinked output holds the stream. */
    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad instanceof SinkPad
                && event.isSerialized()
                && !(event instanceof StreamStartEvent || event instanceof FlushStopEvent)
                && !catchUp()) {
            missedEvents = true;
            return true;
        }
        return super.onEvent(pad, event);
    }

    /** False while the output is not taken; otherwise sends the events that were kept back. */
    private boolean catchUp() {
        boolean open = leadsOn(output);
        if (open && missedEvents) {
            missedEvents = false;
            sink.stickyEvents().stream()
                    .filter(event -> !(event instanceof EosEvent))
                    .forEach(src::push);
        }
        return open;
    }

    /** Whether a pad is linked, looking through the ghost pads that stand for it. */
    private static boolean leadsOn(SrcPad pad) {
        SinkPad peer = pad.peer().orElse(null);
        if (peer != null && peer.parent().orElse(null) instanceof Bin bin) {
            for (SrcPad outer : bin.srcPads()) {
                if (outer instanceof GhostSrcPad ghost
                        && pad.equals(ghost.target().orElse(null))) {
                    return leadsOn(ghost);
                }
            }
        }
        return peer != null;
    }
}
