package dev.millrace.elements.internal.typefind;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.StreamStartEvent;
import dev.millrace.graph.Element;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.graph.StreamTask;
import dev.millrace.memory.Buffer;
import dev.millrace.node.Property;
import dev.millrace.query.Allocation;
import dev.millrace.query.AllocationQuery;
import dev.millrace.query.CapsQuery;
import dev.millrace.query.Query;
import dev.millrace.query.SchedulingQuery;
import dev.millrace.registry.Registry;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type of a stream from its content and sends it as caps: {@code filesrc location=in ! typefind ! fakesink}.
 * Listeners hear of the {@code caps} property on the streaming thread before any data or offer to pull goes downstream,
 * so they can link the output then.
 */
public final class TypeFind extends Element {
    private static final Property<Caps> CAPS = Property.ofCaps("caps", Caps.ANY, "The type; ANY until it is known");

    /** The most bytes of ID3 tags that are held when the input can only be pushed. */
    private static final long MOST_TAG_BYTES = 64 << 20;

    private final Supplier<Integer> minimum =
            declare(Property.ofInt("minimum", 1, "The least probability, in percent, to accept")
                    .withRange(1, 100));
    private final Supplier<Caps> forced =
            declare(Property.ofCaps("force-caps", Caps.ANY, "The type to send without looking; ANY to look"));
    private final Registry registry;
    private final SinkPad sink = addSinkPad(Caps.ANY);
    private final SrcPad src = addSrcPad(Caps.ANY);
    private final StreamTask task = newTask(this::drive);
    private final BytePump pump = new BytePump(sink, src, task);
    private final Backlog backlog = new Backlog();
    private volatile Caps type = Caps.ANY;
    private volatile Mode mode = Mode.PUSHED;
    private long nextAttempt;

    private enum Mode {
        /** Upstream pushes. */
        PUSHED,
        /** This element pulls, to find the type. */
        SEARCHING,
        /** This element pulls and pushes. */
        PUMPING,
        /** Downstream pulls through this element. */
        PULLED
    }

    public TypeFind(Registry registry) {
        this.registry = registry;
        declareReadOnly(CAPS, () -> type);
    }

    @Override
    protected void onStart() {
        type = Caps.ANY;
        mode = Mode.PUSHED;
        nextAttempt = 0;
        pump.reset();
    }

    @Override
    protected void onStop() {
        backlog.clear(false);
    }

    @Override
    protected void onFinishRequested() {
        pump.finish();
    }

    @Override
    protected boolean onPullOffered(SinkPad pad) {
        mode = Mode.SEARCHING;
        task.start();
        return true;
    }

    private FlowResult drive() {
        if (mode == Mode.SEARCHING) {
            Caps found = !forced.get().isAny()
                    ? forced.get()
                    : new TypeSearch(registry, this::pullBytes, minimum::get)
                            .findInWhole()
                            .orElseThrow(() -> unknown(pullBytes(0, 1).length == 0));
            src.push(new StreamStartEvent(path()));
            setType(found);
            mode = Mode.PULLED;
            if (src.offerPull()) {
                return FlowResult.EOS;
            }
            mode = Mode.PUMPING;
        }
        return pump.step();
    }

    private byte[] pullBytes(long offset, int size) {
        try (Buffer buffer = sink.pull(offset, size)) {
            return buffer == null ? new byte[0] : buffer.toArray();
        }
    }

    @Override
    protected @Nullable Buffer onPull(SrcPad pad, long offset, int size) {
        return sink.pull(offset, size);
    }

    private void setType(Caps found) {
        Caps fixed = found.fixate();
        if (!fixed.equals(type)) {
            type = fixed;
            announce(CAPS);
        }
        src.push(new CapsEvent(fixed));
    }

    private PipelineException unknown(boolean empty) {
        return new PipelineException(sink.describeOrigin()
                + (empty
                        ? " is empty"
                        : " is not media of a known type; check that it is the right file and is not damaged, or name"
                                + " a raw format with a caps filter or a parser"));
    }

    @Override
    protected FlowResult onBuffer(SinkPad pad, Buffer buffer) {
        if (!type.isAny()) {
            return src.push(buffer);
        } else if (buffer.size() == 0) {
            buffer.close();
            return FlowResult.OK;
        }
        backlog.add(buffer);
        return backlog.bytes() >= nextAttempt ? search(false) : FlowResult.OK;
    }

    private FlowResult search(boolean ended) {
        TypeSearch search = new TypeSearch(registry, backlog, minimum::get);
        long start = search.mediaStart();
        long size = backlog.bytes() - start;
        boolean last = ended || size >= TypeSearch.MOST_BYTES;
        Optional<Caps> found = forced.get().isAny() ? search.findSoFar(start, size, last) : Optional.of(forced.get());
        if (found.isPresent()) {
            setType(found.get());
            return backlog.pushTo(src);
        } else if (last) {
            throw unknown(backlog.bytes() == 0);
        } else if (start > MOST_TAG_BYTES) {
            throw new PipelineException(sink.describeOrigin()
                    + " starts with more than 64 MiB of ID3 tags, too much to hold; read it from a file");
        }
        nextAttempt = start + Math.clamp(size + size / 2, 1, TypeSearch.MOST_BYTES);
        return FlowResult.OK;
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (pad instanceof SrcPad) {
            if (event instanceof SeekEvent request && mode != Mode.PUSHED) {
                return mode == Mode.PUMPING && pump.seek(request);
            }
        } else if (event instanceof CapsEvent change) {
            setType(forced.get().isAny() ? change.caps() : forced.get());
            backlog.pushTo(src);
            return true;
        } else if (event instanceof FlushStopEvent) {
            backlog.clear(true);
            nextAttempt = 0;
        } else if (type.isAny() && event instanceof EosEvent) {
            if (search(true) == FlowResult.NOT_LINKED
                    && !src.isLinked()
                    && pipelineFailure().isEmpty()) {
                throw new PipelineException(src + " is not linked, so its data has nowhere to go; link it to a sink");
            }
        } else if (type.isAny() && event.isSerialized() && !(event instanceof StreamStartEvent)) {
            backlog.add(event);
            return true;
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return switch (query) {
            case CapsQuery q -> q.answer(pad instanceof SrcPad ? type : Caps.ANY);
            case AllocationQuery q
            when !type.isAny() -> q.answer(src.peerQuery(q).orElse(Allocation.NONE));
            case SchedulingQuery q when mode == Mode.PULLED -> sink.peerQuery(q);
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        if (backlog.mostBuffers() > 1) {
            plan.holds(sink, backlog.mostBuffers() - 1, "the head of the stream");
        }
    }
}
