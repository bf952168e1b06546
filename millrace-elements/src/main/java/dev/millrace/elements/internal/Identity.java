package dev.millrace.elements.internal;

import dev.millrace.caps.Caps;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;

/** Passes data on: {@code fakesrc ! identity ! fakesink}. */
final class Identity extends Element {
    private final SrcPad src = addSrcPad(Caps.ANY);

    Identity() {
        addSinkPad(Caps.ANY);
        setTransparent();
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return src.push(buffer);
    }
}
