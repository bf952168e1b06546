package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferList;
import dev.millrace.query.AcceptCapsQuery;
import dev.millrace.query.Query;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An output of a {@link Bin} that stands for an output of an element inside it. Thread-safe. */
public final class GhostSrcPad extends SrcPad {
    final SinkPad inner = new Inner(name());

    /** Faces the target, and hands whatever comes from it to the ghost's peer. */
    final class Inner extends SinkPad {
        Inner(String name) {
            super(name, PadTemplate.sink(name, Caps.ANY));
        }

        GhostSrcPad outer() {
            return GhostSrcPad.this;
        }

        @Override
        FlowResult handleBuffer(Buffer buffer) {
            return outer().push(buffer);
        }

        @Override
        FlowResult handleList(BufferList list) {
            return outer().push(list);
        }

        @Override
        boolean handleEvent(Event event) {
            return outer().push(event);
        }

        @Override
        Optional<?> handleQuery(Query<?> query) {
            return query instanceof AcceptCapsQuery && !outer().isLinked()
                    ? Optional.of(true)
                    : outer().peerQuery(query);
        }

        @Override
        boolean handlePullOffer() {
            return outer().offerPull();
        }
    }

    /** A ghost with no target yet. */
    public GhostSrcPad(String name, PadTemplate template) {
        super(name, template);
    }

    /** A ghost for {@code target}, with its template's caps. */
    public GhostSrcPad(String name, SrcPad target) {
        this(name, PadTemplate.src(name, target.template().caps()));
        setTarget(target);
    }

    /** The pad that it stands for. */
    public Optional<SrcPad> target() {
        return inner.peer();
    }

    /** Stands for another pad, or for none, from now on. */
    public void setTarget(@Nullable SrcPad target) {
        inner.unlink();
        if (target != null) {
            target.linkUnchecked(inner);
        }
    }

    @Override
    boolean handleEvent(Event event) {
        return inner.push(event);
    }

    @Override
    Optional<?> handleQuery(Query<?> query) {
        return inner.peerQuery(query);
    }

    @Override
    @Nullable
    Buffer handlePull(long offset, int size) {
        return inner.pull(offset, size);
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
            super.setActive(true);
        }
        inner.setActive(active);
        if (!active) {
            super.setActive(false);
        }
    }

    @Override
    void reset() {
        inner.reset();
        super.reset();
    }
}
