package dev.millrace.testkit;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.SeekEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.SrcPad;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Latency;
import dev.millrace.query.LatencyQuery;
import dev.millrace.query.Query;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The upstream end of a harness. */
final class Feeder extends Element {
    final SrcPad src = addSrcPad(Caps.ANY);
    final List<Event> events = new CopyOnWriteArrayList<>();
    volatile Latency latency = Latency.NOT_LIVE;

    @Override
    protected boolean onEvent(Pad pad, Event event) {
        events.add(event);
        return !(event instanceof SeekEvent);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case LatencyQuery q -> q.answer(latency);
            case CapsQuery _ -> src.caps();
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    public boolean isLive() {
        // Keeps the pipeline from waiting for a preroll that only the test can bring about.
        return true;
    }
}
