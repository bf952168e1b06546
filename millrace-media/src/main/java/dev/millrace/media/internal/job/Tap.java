package dev.millrace.media.internal.job;

import dev.millrace.caps.Caps;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SinkPad;
import dev.millrace.memory.Buffer;
import dev.millrace.message.EosMessage;
import dev.millrace.time.ClockTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The end of one stream in a {@link Survey}: it takes data until every stream has shown some, and discards it. */
final class Tap extends Element {
    /** A stream that is still silent after this many buffers of another is not waited for. */
    private static final int PATIENCE = 1000;

    /** Completes once the stream's caps and tags have come. */
    final CompletableFuture<Boolean> settled = new CompletableFuture<>();

    /** Makes it take the whole stream that follows a flush, and post its end. */
    volatile boolean drainsAfterFlush;

    volatile boolean startsHidden;
    private final List<Tap> all;
    private final boolean dense;

    // Used on the streaming thread.
    private boolean draining;
    private int buffers;

    /** A stream that is not {@code dense}, such as subtitles, may have no data for a long time. */
    Tap(List<Tap> all, boolean dense) {
        this.all = all;
        this.dense = dense;
        addSinkPad(Caps.ANY);
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        if (buffers == 0 && buffer.pts() != ClockTime.NONE) {
            long end = buffer.pts() + Math.max(1, buffer.duration());
            startsHidden =
                    pad.segment().filter(segment -> end <= segment.start()).isPresent();
        }
        buffer.close();
        settled.complete(true);
        if (++buffers == PATIENCE) {
            all.forEach(tap -> tap.settled.complete(true));
        }
        return draining || all.stream().anyMatch(tap -> !tap.settled.isDone()) ? FlowResult.OK : FlowResult.EOS;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) {
        if (event instanceof FlushStopEvent) {
            draining = drainsAfterFlush;
        } else if (event instanceof EosEvent || (event instanceof SegmentEvent && !dense)) {
            settled.complete(true);
        }
        if (event instanceof EosEvent && draining) {
            post(new EosMessage(this));
        }
        return true;
    }
}
