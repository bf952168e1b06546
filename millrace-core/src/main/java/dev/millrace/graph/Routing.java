package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.Event;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.ContextQuery;
import dev.millrace.query.DrainQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Scheduling;
import dev.millrace.query.SchedulingQuery;
import java.util.List;
import java.util.Optional;

/** What an element does with the events and queries that it does not handle itself. */
final class Routing {
    private Routing() {}

    static boolean forward(Element element, Pad pad, Event event) {
        if (event instanceof CapsEvent && !element.transparent) {
            return true;
        }
        List<? extends Pad> others = element.linkedPads(pad);
        boolean any = others.isEmpty() && pad instanceof SinkPad;
        for (Pad other : others) {
            any |= other.push(event);
        }
        return any;
    }

    static Optional<?> answer(Element element, Pad pad, Query<?> query) {
        if (query instanceof CapsQuery wanted) {
            return wanted.answer(caps(element, pad, wanted.filter()));
        } else if (query instanceof AcceptCapsQuery offered) {
            return offered.answer(!pad.queryCaps(offered.caps()).isEmpty());
        } else if (query instanceof SchedulingQuery scheduling) {
            return scheduling.answer(Scheduling.PUSH);
        } else if (query instanceof AllocationQuery allocation) {
            return element.transparent ? allocation(element, pad, allocation) : allocation.answer(Allocation.NONE);
        } else if (query instanceof ContextQuery wanted
                && element.context(wanted.type()).isPresent()) {
            return element.context(wanted.type());
        }
        Optional<?> answer = askPeers(element.linkedPads(pad), query);
        return query instanceof DrainQuery drain ? drain.answer(true) : answer;
    }

    /** A branch that does not answer has no wishes, which also limits what the others get. */
    private static Optional<Allocation> allocation(Element element, Pad pad, AllocationQuery query) {
        return element.linkedPads(pad).stream()
                .filter(Pad::isLinked)
                .map(other -> other.peerQuery(query).orElse(Allocation.NONE))
                .reduce(query::combine);
    }

    static <R> Optional<R> askPeers(List<? extends Pad> pads, Query<R> query) {
        Optional<R> combined = Optional.empty();
        for (Pad pad : pads) {
            combined = combine(query, combined, pad.peerQuery(query));
        }
        return combined;
    }

    static <R> Optional<R> combine(Query<R> query, Optional<R> first, Optional<R> second) {
        return first.isEmpty()
                ? second
                : second.isEmpty() ? first : Optional.of(query.combine(first.get(), second.get()));
    }

    private static Caps caps(Element element, Pad pad, Caps filter) {
        Caps own = filter.intersectFirst(pad.template().caps());
        if (pad instanceof SrcPad
                && pad.template().presence() == PadTemplate.Presence.SOMETIMES
                && pad.caps().isPresent()) {
            return pad.caps().get();
        }
        Caps across = own.isEmpty() ? null : element.translateCaps(pad, own).orElse(null);
        if (across == null) {
            return own;
        }
        Caps possible = null;
        for (Pad other : element.linkedPads(pad)) {
            Caps beyond = other.peerCaps(across.intersectFirst(other.template().caps()));
            Caps back = beyond.isEmpty()
                    ? beyond
                    : element.translateCaps(other, beyond).orElse(Caps.ANY);
            // Every output must take a stream, but any input may give it.
            possible =
                    possible == null ? back : pad instanceof SinkPad ? possible.intersect(back) : possible.merge(back);
        }
        return possible == null ? own : possible.intersectFirst(own);
    }
}
