package dev.millrace.media.internal.decode;

import dev.millrace.caps.Caps;
import dev.millrace.event.CapsEvent;
import dev.millrace.event.EosEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.Element;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.Probe;
import dev.millrace.graph.SinkPad;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.registry.ElementFactory;
import dev.millrace.wait.Scope;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds the inside of a {@link DecodeBin} for one run. Each stream is plugged on the thread that carries it, before
 * its first buffer, so nothing has to be held back. Its lock guards only the two tallies.
 */
final class Plugger {
    private final DecodeBin bin;
    private final Choices choices;
    private final List<Caps> skipped = new ArrayList<>();

    /** How many elements have yet to say what they give. */
    private int unsettled;

    Plugger(DecodeBin bin, Choices choices) {
        this.bin = bin;
        this.choices = choices;
    }

    void start(SrcPad pad, Caps caps) {
        expect();
        settle(() -> plug(pad, caps, List.of(), null));
    }

    private synchronized void expect() {
        unsettled++;
    }

    /** Plugs what was {@linkplain #expect expected}. */
    private void settle(Runnable plugging) {
        List<Caps> left;
        if (!attempt(plugging)) {
            return;
        }
        synchronized (this) {
            if (--unsettled > 0) {
                return;
            }
            left = List.copyOf(skipped);
        }
        bin.complete(left);
    }

    private boolean attempt(Runnable plugging) {
        try {
            plugging.run();
            return true;
        } catch (PipelineException | IllegalArgumentException e) {
            bin.failToPlug(e);
            return false;
        }
    }

    /** {@code queue} gives the demuxer's queue, for a stream that is one of several. */
    private void plug(SrcPad pad, Caps caps, List<ElementFactory> used, @Nullable Supplier<Element> queue) {
        Supplier<Element> lastQueue = queue == null && bin.queuesEveryStream() ? bin::addQueue : queue;
        switch (choices.next(caps, used)) {
            case Choices.Unpack(ElementFactory factory) -> {
                Element element = factory.create();
                follow(element, Stream.concat(used.stream(), Stream.of(factory)).toList());
                append(through(queue, pad), element);
            }
            case Choices.Finish(ElementFactory factory) -> {
                Element element = factory.create();
                SrcPad output = element.srcPads().getFirst();
                Gate gate = new Gate(output);
                append(through(lastQueue, pad), gate);
                append(gate.srcPads().getFirst(), element);
                bin.expose(output, Optional.empty());
            }
            case Choices.End.EXPOSE -> bin.expose(through(lastQueue, pad), Optional.of(caps));
            case Choices.End.UNWANTED -> {}
            case Choices.End.UNKNOWN -> {
                synchronized (this) {
                    skipped.add(caps);
                }
            }
        }
    }

    private static SrcPad through(@Nullable Supplier<Element> queue, SrcPad pad) {
        if (queue == null) {
            return pad;
        }
        Element lanes = queue.get();
        SinkPad entry = (SinkPad) lanes.requestPad("sink_%u");
        pad.link(entry);
        return (SrcPad) lanes.findPad(entry.name().replace("sink", "src")).orElseThrow();
    }

    private void append(SrcPad pad, Element element) {
        pad.link(bin.add(element).sinkPads().getFirst());
        element.syncStateWithParent();
    }

    private void follow(Element element, List<ElementFactory> used) {
        expect();
        if (element.srcPads().isEmpty()) {
            Streams streams = new Streams(used);
            element.addPadListener(streams::add);
            element.addNoMorePadsListener(streams::plugAll);
        } else {
            SrcPad output = element.srcPads().getFirst();
            whenTyped(output, caps -> settle(() -> plug(output, caps, used, null)), () -> settle(() -> {}));
        }
    }

    /** Runs one of the two actions, once: when the pad gets its caps, or when its stream ends without any. */
    private static void whenTyped(SrcPad pad, Consumer<Caps> typed, Runnable ended) {
        AtomicReference<@Nullable Scope> watch = new AtomicReference<>();
        watch.set(pad.addProbe(new Probe() {
            @Override
            public Event onEvent(Event event) {
                if ((event instanceof CapsEvent || event instanceof EosEvent)
                        && watch.getAndSet(null) instanceof Scope scope) {
                    scope.close();
                    if (event instanceof CapsEvent change) {
                        typed.accept(change.caps());
                    } else {
                        ended.run();
                    }
                }
                return event;
            }
        }));
    }

    /** The sometimes pads of one demuxer, which are plugged together once all are known. Used on its thread. */
    private final class Streams implements Probe {
        private final List<ElementFactory> used;
        private final List<SrcPad> waiting = new ArrayList<>();
        private final List<Scope> watches = new ArrayList<>();
        private @Nullable Element queue;
        private boolean plugged;

        Streams(List<ElementFactory> used) {
            this.used = used;
        }

        void add(Pad pad) {
            if (pad instanceof SrcPad output && plugged) {
                attempt(() -> plugWhenTyped(output, true));
            } else if (pad instanceof SrcPad output) {
                waiting.add(output);
                watches.add(output.addProbe(this));
            }
        }

        /** A demuxer that cannot know when it has all its streams just starts to push. */
        @Override
        public Buffer onBuffer(Buffer buffer) {
            plugAll();
            return buffer;
        }

        void plugAll() {
            if (!plugged) {
                plugged = true;
                watches.forEach(Scope::close);
                waiting.sort(Comparator.comparing(
                        pad -> StreamKind.of(pad.caps().orElse(pad.template().caps()))));
                settle(() -> waiting.forEach(pad -> plugWhenTyped(pad, waiting.size() > 1)));
            }
        }

        private void plugWhenTyped(SrcPad pad, boolean queued) {
            Consumer<Caps> plugging = caps -> plug(pad, caps, used, queued ? this::sharedQueue : null);
            pad.caps().ifPresentOrElse(plugging, () -> {
                expect();
                whenTyped(pad, caps -> settle(() -> plugging.accept(caps)), () -> settle(() -> {}));
            });
        }

        private Element sharedQueue() {
            if (queue == null) {
                queue = bin.addQueue();
            }
            return queue;
        }
    }
}
