package dev.millrace.graph;

import dev.millrace.event.Direction;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.internal.text.Suggestions;
import dev.millrace.message.EosMessage;
import dev.millrace.message.HaveContextMessage;
import dev.millrace.message.Message;
import dev.millrace.message.NeedContextMessage;
import dev.millrace.node.State;
import dev.millrace.query.Context;
import dev.millrace.query.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** An element that holds others, changes their state with its own and passes their messages up. Thread-safe. */
public class Bin extends Element {
    // Changed under its own lock, which also guards the ending of the stream.
    private final List<Element> children = new CopyOnWriteArrayList<>();

    /** An empty bin. */
    public Bin() {}

    /**
     * Adds an element and returns it. In a running bin, link it and then call {@link #syncStateWithParent()} on it.
     *
     * @throws IllegalArgumentException if it has a parent, or its name is taken here
     */
    public final <E extends Element> E add(E element) {
        Element child = element;
        synchronized (children) {
            if (child.parent().isPresent() || child.equals(root())) {
                throw new IllegalArgumentException(child + " is already in a bin, or would contain itself");
            } else if (!child.hasOwnName()) {
                child.setName(freeName(child.typeName()));
            } else if (children.stream().anyMatch(other -> other.name().equals(child.name()))) {
                throw new IllegalArgumentException(this + " already has an element named \"" + child.name() + "\"");
            }
            child.setParent(this);
            children.add(child);
        }
        contexts.all().forEach(child::setContext);
        pipeline().ifPresent(top -> top.meters.attach(child));
        return element;
    }

    private String freeName(String typeName) {
        Set<String> taken = new HashSet<>();
        root().family().forEach(member -> taken.add(member.name()));
        String stem = Character.isDigit(typeName.charAt(typeName.length() - 1)) ? typeName + "-" : typeName;
        int number = 0;
        while (taken.contains(stem + number)) {
            number++;
        }
        return stem + number;
    }

    /** Adds the elements that are not in a bin yet, and {@linkplain #link(Element) links} each to the next. */
    public final void addLinked(Element... chain) {
        for (int i = 0; i < chain.length; i++) {
            if (chain[i].parent().isEmpty()) {
                add(chain[i]);
            }
            if (i > 0) {
                chain[i - 1].link(chain[i]);
            }
        }
    }

    /** Unlinks a child, takes it to NULL and removes it. Do not call it on the child's own streaming thread. */
    public final void remove(Element child) {
        if (!equals(child.parent().orElse(null))) {
            throw new IllegalArgumentException(child + " is not in " + this);
        }
        child.sinkPads().forEach(Pad::unlink);
        child.lifecycle.lock.lock();
        try {
            if (isHeldUp(child)) {
                for (SrcPad pad : child.srcPads()) {
                    pad.push(new FlushStartEvent());
                    // This also ends the flush downstream.
                    pad.unlink();
                }
            }
            child.lifecycle.changeTo(State.NULL);
            child.srcPads().forEach(Pad::unlink);
            children.remove(child);
            child.setParent(null);
        } finally {
            child.lifecycle.lock.unlock();
        }
        endIfAllSinksHave();
    }

    /** A paused sink never lets a push return, so a thread that has to end must be flushed out. */
    private boolean isHeldUp(Element child) {
        return lifecycle.goal == State.PAUSED
                && child.family().stream()
                        .flatMap(member -> member.lifecycle.tasks.stream())
                        .anyMatch(StreamTask::isRunning);
    }

    /** The direct children, in the order in which they were added. */
    public final List<Element> children() {
        return List.copyOf(children);
    }

    /** All elements inside, at any depth. */
    public final List<Element> descendants() {
        return family().stream().skip(1).toList();
    }

    /** The element of that name here or, failing that, in a bin beneath. */
    public final Optional<Element> findElement(String name) {
        return Stream.concat(children.stream(), family().stream().skip(1))
                .filter(member -> member.name().equals(name))
                .findFirst();
    }

    /** Like {@link #findElement}, but throws {@link IllegalArgumentException}, suggesting the nearest name. */
    public final Element element(String name) {
        return findElement(name)
                .orElseThrow(() -> new IllegalArgumentException("there is no element named \"" + name + "\""
                        + Suggestions.didYouMean(
                                name, family().stream().map(Element::name).toList())));
    }

    /** Like {@link #element(String)}, checking the class too. */
    public final <E extends Element> E element(String name, Class<E> type) {
        Element found = element(name);
        if (!type.isInstance(found)) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is a " + found.typeName() + ", not a " + type.getSimpleName());
        }
        return type.cast(found);
    }

    @Override
    public boolean isSink() {
        return children.stream().anyMatch(Element::isSink);
    }

    @Override
    public boolean isLive() {
        return children.stream().anyMatch(Element::isLive);
    }

    /** Combines the answers of the sinks; a bin with none answers through its pads. */
    @Override
    public <R> Optional<R> query(Query<R> query) {
        Optional<R> combined = Optional.empty();
        for (Element child : children) {
            if (child.isSink()) {
                combined = Routing.combine(query, combined, child.query(query));
            }
        }
        return combined.isPresent() || isSink() ? combined : super.query(query);
    }

    /** Sends an upstream event to every sink, and a downstream one to every source. */
    @Override
    public boolean send(Event event) {
        if (event instanceof EosEvent) {
            family().forEach(Element::onFinishRequested);
            return true;
        }
        boolean upstream = event.direction() == Direction.UPSTREAM;
        List<Element> targets = family().stream()
                .filter(member -> !(member instanceof Bin)
                        && (upstream
                                ? member.isSink()
                                : member.padTemplates().stream().allMatch(PadTemplate::isSource)))
                .toList();
        boolean any = targets.isEmpty() && super.send(event);
        for (Element target : targets) {
            any |= target.send(event);
        }
        return any;
    }

    @Override
    public void setContext(Context context) {
        if (contexts.put(context)) {
            children.forEach(child -> child.setContext(context));
        }
    }

    /** Gets each message from a child, on the thread that posts it. An override may keep one from going up. */
    protected void onMessage(Message message) {
        if (message instanceof EosMessage) {
            endIfAllSinksHave();
        } else if (message instanceof NeedContextMessage need
                && context(need.type()).isPresent()
                && need.source() instanceof Element needy) {
            context(need.type()).ifPresent(needy::setContext);
        } else {
            if (message instanceof HaveContextMessage have) {
                contexts.put(have.context());
            }
            post(message);
        }
    }

    private void endIfAllSinksHave() {
        synchronized (children) {
            if (ended
                    || lifecycle.goal.compareTo(State.PAUSED) < 0
                    || !isSink()
                    || children.stream().anyMatch(child -> child.isSink() && !child.ended)) {
                return;
            }
            ended = true;
        }
        post(new EosMessage(this));
    }

    @Override
    final List<Element> family() {
        List<Element> all = new ArrayList<>();
        all.add(this);
        for (Element child : children) {
            all.addAll(child.family());
        }
        return all;
    }
}
