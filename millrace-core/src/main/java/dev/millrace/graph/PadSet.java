package dev.millrace.graph;

import dev.millrace.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The pads and pad templates of one element. Lists are replaced, never changed, under its own lock. */
final class PadSet {
    private final Element element;
    final List<PadTemplate> templates = new CopyOnWriteArrayList<>();
    final List<Consumer<Pad>> addedListeners = new CopyOnWriteArrayList<>();
    final List<Runnable> completeListeners = new CopyOnWriteArrayList<>();
    volatile List<SinkPad> sinks = List.of();
    volatile List<SrcPad> sources = List.of();
    /** Names that were chosen for requests whose pads are still being made. */
    private final Set<String> reserved = ConcurrentHashMap.newKeySet();

    private int nextNumber;

    PadSet(Element element) {
        this.element = element;
    }

    Optional<Pad> find(String name) {
        return Stream.<Pad>concat(sinks.stream(), sources.stream())
                .filter(pad -> pad.name().equals(name))
                .findFirst();
    }

    synchronized void declare(PadTemplate template) {
        for (PadTemplate known : templates) {
            if (known.name().equals(template.name())) {
                return;
            }
        }
        templates.add(template);
    }

    /** Adds the pad; listeners hear of it only once it has the events that they need for linking it. */
    void add(Pad pad, List<Event> initialEvents) {
        synchronized (element.lifecycle.tasks) {
            if (pad.parent().isPresent()
                    || (!(sinks.isEmpty() && sources.isEmpty())
                            && find(pad.name()).isPresent())) {
                throw new IllegalArgumentException(
                        element + " cannot have the pad " + pad.name() + ": the name or the pad is taken");
            }
            declare(pad.template());
            pad.setElement(element);
            pad.setActive(element.lifecycle.streaming);
            initialEvents.forEach(pad.sticky::store);
            if (pad instanceof SinkPad sink) {
                sink.meter = element.meter;
                sinks = changed(sinks, list -> list.add(sink));
            } else if (pad instanceof SrcPad source) {
                source.meter = element.meter;
                sources = changed(sources, list -> list.add(source));
                catchUp(source);
            }
        }
        addedListeners.forEach(listener -> listener.accept(pad));
    }

    /** Gives a requested output of a transparent element the sticky events that its input had before it was there. */
    void catchUp(SrcPad pad) {
        List<SinkPad> inputs = sinks;
        if (element.transparent && inputs.size() == 1 && pad.template().presence() == PadTemplate.Presence.REQUEST) {
            inputs.getFirst().sticky.copyMissingTo(pad.sticky);
        }
    }

    void remove(Pad pad) {
        if (!element.equals(pad.parent().orElse(null))) {
            throw new IllegalArgumentException(pad + " is not a pad of " + element);
        }
        pad.unlink();
        synchronized (element.lifecycle.tasks) {
            sinks = changed(sinks, list -> list.remove(pad));
            sources = changed(sources, list -> list.remove(pad));
            pad.setActive(false);
        }
        element.onPadRemoved(pad);
        pad.setElement(null);
    }

    Pad request(String name) {
        for (PadTemplate template : templates) {
            if (template.presence() == PadTemplate.Presence.REQUEST && template.matches(name)) {
                String chosen = name.contains("%") ? freeName(template) : name;
                try {
                    Pad pad = element.createPad(template, chosen);
                    add(pad, List.of());
                    return pad;
                } finally {
                    reserved.remove(chosen);
                }
            }
        }
        throw new IllegalArgumentException(
                element + " has no request pad \"" + name + "\"; its templates are " + templates);
    }

    /** Numbers are not used twice while the element streams, so that a name means one stream. */
    private synchronized String freeName(PadTemplate template) {
        int number = element.lifecycle.streaming ? nextNumber : 0;
        while (reserved.contains(template.padName(number))
                || find(template.padName(number)).isPresent()) {
            number++;
        }
        reserved.add(template.padName(number));
        nextNumber = Math.max(nextNumber, number + 1);
        return template.padName(number);
    }

    private static <P> List<P> changed(List<P> pads, Consumer<List<P>> change) {
        List<P> copy = new ArrayList<>(pads);
        change.accept(copy);
        return List.copyOf(copy);
    }

    /** Whether nothing that the element makes now could go anywhere. */
    boolean areFlushing() {
        List<? extends Pad> exits = sources.isEmpty() ? sinks : sources;
        return !exits.isEmpty() && exits.stream().allMatch(Pad::isFlushing);
    }
}
