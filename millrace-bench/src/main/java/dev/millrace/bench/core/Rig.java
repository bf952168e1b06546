package dev.millrace.bench.core;

import dev.millrace.Millrace;
import dev.millrace.caps.Caps;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.util.List;

/** A playing pipeline into which the benchmark's own thread pushes. */
final class Rig implements AutoCloseable {
    private final Pipeline pipeline = new Pipeline();
    private final Inlet inlet = new Inlet();

    private static final class Inlet extends Element {
        final SrcPad src = addSrcPad(Caps.ANY);
    }

    /** Plays through the stages into a sink that discards. */
    void start(List<Element> stages) {
        Element last = pipeline.add(inlet);
        for (Element stage : stages) {
            last = last.link(pipeline.add(stage));
        }
        Element sink = pipeline.add(Millrace.create("fakesink"));
        sink.set("async", false);
        last.link(sink);
        pipeline.play();
        inlet.src.push(new StreamStartEvent("benchmark"));
        inlet.src.push(new SegmentEvent(Segment.of(Format.BYTES)));
    }

    FlowResult push() {
        FlowResult result = inlet.src.push(Buffer.empty());
        if (result != FlowResult.OK) {
            throw new IllegalStateException("the pipeline has stopped: " + result);
        }
        return result;
    }

    @Override
    public void close() {
        pipeline.close();
    }
}
