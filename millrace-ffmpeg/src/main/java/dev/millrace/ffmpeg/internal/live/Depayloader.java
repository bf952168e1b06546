package dev.millrace.ffmpeg.internal.live;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;

/**
 * Stands where a launch line for GStreamer takes a stream of {@code rtspsrc} out of RTP, which FFmpeg has already done.
 * It picks the stream of its codec and passes it on.
 *
 * <pre>rtspsrc location=rtsp://camera.example/main ! rtph265depay ! h265parse ! fakesink</pre>
 */
final class Depayloader extends Element {
    private final SrcPad src;

    Depayloader(Caps labelled, Caps caps) {
        addSinkPad(caps.merge(labelled));
        src = addSrcPad(caps);
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (!(event instanceof CapsEvent change)) {
            return super.onEvent(pad, event);
        }
        Structure given = change.caps().structure(0);
        Structure stream = given.get(Payload.UNPACKED, Structure.class).orElse(given);
        if (stream.name().equals(Payload.RTP)) {
            throw new PipelineException(
                    "it takes streams of rtspsrc only; as bare RTP packets, send H.264, Opus or L16");
        }
        return src.push(new CapsEvent(Caps.of(stream)));
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        return src.push(buffer);
    }
}
