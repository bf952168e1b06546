package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.Query;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An input of a {@link Bin} that stands for an input of an element inside it. Thread-safe. */
public final class GhostSinkPad extends SinkPad {
    final SrcPad inner = new Inner(name());

    /** Faces the target, and hands whatever comes from it to the ghost's peer. */
    final class Inner extends SrcPad {
        Inner(String name) {
            super(name, PadTemplate.src(name, Caps.ANY));
        }

        GhostSinkPad outer() {
            return GhostSinkPad.this;
        }

        @Override
        boolean handleEvent(Event event) {
            return outer().push(event);
        }

        @Override
        Optional<?> handleQuery(Query<?> query) {
            return outer().peerQuery(query);
        }

        @Override
        @Nullable
        Buffer handlePull(long offset, int size) {
            return outer().pull(offset, size);
        }
    }

    /** A ghost with no target yet. */
    public GhostSinkPad(String name, PadTemplate template) {
        super(name, template);
    }

    /** A ghost for {@code target}, with its template's caps. */
    public GhostSinkPad(String name, SinkPad target) {
        this(name, PadTemplate.sink(name, target.template().caps()));
        setTarget(target);
    }

    /** The pad that it stands for. */
    public Optional<SinkPad> target() {
        return inner.peer();
    }

    /** Stands for another pad, or for none, from now on. */
    public void setTarget(@Nullable SinkPad target) {
        inner.unlink();
        if (target != null) {
            inner.linkUnchecked(target);
        }
    }

    @Override
    FlowResult handleBuffer(Buffer buffer) {
        return inner.push(buffer);
    }

    @Override
    FlowResult handleList(BufferList list) {
        return inner.push(list);
    }

    @Override
    boolean handleEvent(Event event) {
        return inner.push(event);
    }

    @Override
    Optional<?> handleQuery(Query<?> query) {
        return query instanceof AcceptCapsQuery && !inner.isLinked() ? Optional.of(true) : inner.peerQuery(query);
    }

    @Override
    boolean handlePullOffer() {
        return inner.offerPull();
    }

    @Override
    void setElement(@Nullable Element element) {
        super.setElement(element);
        inner.setElement(element);
        if (element == null) {
            inner.unlink();
        }
    }

    @Override
    void setActive(boolean active) {
        if (active) {
            inner.setActive(true);
        }
        super.setActive(active);
        if (!active) {
            inner.setActive(false);
        }
    }

    @Override
    void reset() {
        super.reset();
        inner.reset();
    }
}
