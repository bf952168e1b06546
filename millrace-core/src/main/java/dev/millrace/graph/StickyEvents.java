package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.time.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The events that stay on a pad, in the order of replay. Its own lock guards the list and is a leaf. */
final class StickyEvents {
    private final List<Entry> entries = new ArrayList<>();
    private volatile @Nullable Caps caps;
    private volatile @Nullable Segment segment;
    private volatile boolean ended;
    /** The link that has had every event, if there is one. */
    private volatile @Nullable Object upToDate;

    /** An event, and the link that it went along last. */
    static final class Entry {
        final Event event;
        volatile @Nullable Object sentAlong;

        Entry(Event event) {
            this.event = event;
        }
    }

    @Nullable
    Caps caps() {
        return caps;
    }

    @Nullable
    Segment segment() {
        return segment;
    }

    boolean hasEnded() {
        return ended;
    }

    @SuppressWarnings("ReferenceEquality") // Links are compared by identity.
    boolean isUpToDate(Object link) {
        return upToDate == link;
    }

    synchronized List<Event> events() {
        return entries.stream().map(entry -> entry.event).toList();
    }

    synchronized void store(Event event) {
        Optional<Object> key = event.stickyKey();
        boolean newStream = event instanceof StreamStartEvent start
                && entries.stream()
                        .noneMatch(entry -> entry.event instanceof StreamStartEvent old
                                && old.streamId().equals(start.streamId()));
        entries.removeIf(entry -> entry.event.stickyKey().equals(key)
                || (event instanceof StreamStartEvent && entry.event instanceof EosEvent)
                || (newStream && entry.event instanceof TagEvent tags && !tags.global()));
        int index = entries.size();
        while (index > 0 && rank(entries.get(index - 1).event) > rank(event)) {
            index--;
        }
        entries.add(index, new Entry(event));
        refresh();
    }

    /** Holds both locks, an input's before an output's, so that nothing stale can overtake a flush or a newer event. */
    synchronized void copyMissingTo(StickyEvents output) {
        for (Entry entry : entries) {
            output.storeIfMissing(entry.event);
        }
    }

    private synchronized void storeIfMissing(Event event) {
        if (entries.stream().noneMatch(entry -> entry.event.stickyKey().equals(event.stickyKey()))) {
            store(event);
        }
    }

    /** What a flush makes stale. */
    synchronized void flush() {
        entries.removeIf(entry -> !entry.event.survivesFlush());
        refresh();
    }

    synchronized void clear() {
        entries.clear();
        refresh();
    }

    synchronized void resendSegment() {
        for (Entry entry : entries) {
            if (entry.event instanceof SegmentEvent) {
                entry.sentAlong = null;
            }
        }
        upToDate = null;
    }

    /** The first event that has not gone along this link, or null when none is left. */
    synchronized @Nullable Entry nextFor(Object link) {
        for (Entry entry : entries) {
            if (!link.equals(entry.sentAlong)) {
                return entry;
            }
        }
        upToDate = link;
        return null;
    }

    private void refresh() {
        Caps newCaps = null;
        Segment newSegment = null;
        for (Entry entry : entries) {
            newCaps = entry.event instanceof CapsEvent event ? event.caps() : newCaps;
            newSegment = entry.event instanceof SegmentEvent event ? event.segment() : newSegment;
        }
        caps = newCaps;
        segment = newSegment;
        ended = !entries.isEmpty() && entries.getLast().event instanceof EosEvent;
        upToDate = null;
    }

    private static int rank(Event event) {
        if (event instanceof StreamStartEvent || event instanceof CapsEvent) {
            return event instanceof CapsEvent ? 1 : 0;
        }
        return event instanceof SegmentEvent ? 2 : event instanceof EosEvent ? 4 : 3;
    }
}
