package dev.millrace.graph;

import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One link between two elements: picks the pads, requests them if need be, or waits for a sometimes pad. Its own lock
 * guards the choice.
 */
final class Linker {
    private final Element from;
    private final @Nullable String output;
    private final Element to;
    private final @Nullable String input;
    private @Nullable SinkPad linked;

    Linker(Element from, @Nullable String output, Element to, @Nullable String input) {
        this.from = from;
        this.output = output;
        this.to = to;
        this.input = input;
    }

    static void checkNoLoop(SrcPad source, SinkPad sink) {
        Element producer = source.parent().orElse(null);
        if (Topology.real(sink)
                .flatMap(Pad::parent)
                .filter(next -> Topology.downstreamFrom(next).contains(producer))
                .isPresent()) {
            throw new PipelineException("cannot link " + source + " to " + sink + ": the stream would run in a circle");
        }
    }

    void link() {
        checkHas(from, output, true);
        checkHas(to, input, false);
        List<SrcPad> present = from.srcPads().stream()
                .filter(pad -> output == null || pad.name().equals(output))
                .toList();
        for (SrcPad pad : present) {
            if (tryLink(pad)) {
                return;
            }
        }
        for (PadTemplate template : templates(from, output, true)) {
            if (template.presence() == PadTemplate.Presence.REQUEST && (output == null || present.isEmpty())) {
                SrcPad pad = (SrcPad) from.requestPad(output == null ? template.name() : output);
                if (!tryLink(pad)) {
                    PipelineException failure = failure(pad);
                    from.releasePad(pad);
                    throw failure;
                }
                return;
            } else if (template.presence() == PadTemplate.Presence.SOMETIMES) {
                linkLater();
                return;
            }
        }
        throw failure(
                present.stream().filter(pad -> !pad.isLinked()).findFirst().orElse(present.getFirst()));
    }

    private void linkLater() {
        if (to.sinkPads().stream().allMatch(Pad::isLinked)
                && templates(to, input, false).stream().noneMatch(t -> t.presence() == PadTemplate.Presence.REQUEST)) {
            throw new PipelineException(
                    "cannot link " + from + " to " + to + ": the input of " + to + " is already linked");
        }
        from.addPadListener(pad -> {
            if (pad instanceof SrcPad source
                    && (output == null
                            || output.equals(pad.name())
                            || output.equals(pad.template().name()))
                    && isWaiting()) {
                tryLink(source);
            }
        });
        from.addNoMorePadsListener(() -> {
            if (isWaiting()) {
                from.fail(new PipelineException(missingStream()));
            }
        });
    }

    private synchronized boolean isWaiting() {
        return linked == null || !linked.isLinked();
    }

    private String missingStream() {
        List<SrcPad> free = from.srcPads().stream()
                .filter(pad -> !pad.isLinked() && (output == null || output.equals(pad.name())))
                .toList();
        Caps wanted =
                to.sinkPads().isEmpty() ? Caps.ANY : to.sinkPads().getFirst().queryCaps(Caps.ANY);
        for (SrcPad pad : free) {
            if (wanted.structures().stream()
                    .anyMatch(wish -> kind(Caps.of(wish)).equals(kind(pad.offer())))) {
                return String.valueOf(failure(pad).getMessage());
            }
        }
        String origin = from.sinkPads().isEmpty()
                ? "the input"
                : from.sinkPads().getFirst().describeOrigin();
        String streams = from.srcPads().stream()
                .map(pad -> pad.name() + " ("
                        + pad.offer().structures().stream()
                                .map(Structure::name)
                                .findFirst()
                                .orElse("unknown") + ")")
                .collect(Collectors.joining(", "));
        return origin + " has no " + (output != null ? "stream " + output : (kind(wanted) + " stream").strip())
                + " for " + to + "; it has " + (streams.isEmpty() ? "none" : streams)
                + ". Remove that branch, or use another input";
    }

    private static String kind(Caps caps) {
        return caps.structures().isEmpty() ? "" : caps.structure(0).name().replaceFirst("/.*", "");
    }

    private synchronized boolean tryLink(SrcPad source) {
        if (source.isLinked()) {
            return false;
        }
        List<SinkPad> candidates = linked != null && linked.parent().isPresent() ? List.of(linked) : to.sinkPads();
        for (SinkPad sink : candidates) {
            if ((input == null || sink.name().equals(input) || sink.equals(linked)) && source.canLink(sink)) {
                return connect(source, sink);
            }
        }
        for (PadTemplate template : templates(to, input, false)) {
            if (template.presence() == PadTemplate.Presence.REQUEST
                    && (input == null || to.findPad(input).isEmpty())
                    && template.caps().canIntersect(source.offer())) {
                SinkPad sink = (SinkPad) to.requestPad(input == null ? template.name() : input);
                if (source.canLink(sink)) {
                    return connect(source, sink);
                }
                to.releasePad(sink);
            }
        }
        return false;
    }

    private boolean connect(SrcPad source, SinkPad sink) {
        checkNoLoop(source, sink);
        source.linkUnchecked(sink);
        linked = sink;
        return true;
    }

    /** Tries the likeliest pair again, for its explanation. */
    private PipelineException failure(SrcPad source) {
        List<SinkPad> named = to.sinkPads().stream()
                .filter(pad -> input == null || pad.name().equals(input))
                .toList();
        SinkPad sink = named.stream().filter(pad -> !pad.isLinked()).findFirst().orElse(null);
        List<PadTemplate> requestable = templates(to, input, false).stream()
                .filter(t -> t.presence() == PadTemplate.Presence.REQUEST)
                .toList();
        boolean request = sink == null && !requestable.isEmpty() && (input == null || named.isEmpty());
        if (request) {
            PadTemplate likeliest = requestable.stream()
                    .filter(t -> kind(t.caps()).equals(kind(source.offer())))
                    .findFirst()
                    .orElse(requestable.getFirst());
            sink = (SinkPad) to.requestPad(likeliest.name());
        } else if (sink == null && named.isEmpty()) {
            return new PipelineException("cannot link " + source + " to " + to + ": it has no input yet");
        }
        SinkPad tried = sink == null ? named.getFirst() : sink;
        try {
            source.link(tried);
            source.unlink();
            return new PipelineException("cannot link " + source + " to " + tried);
        } catch (PipelineException e) {
            return e;
        } finally {
            if (request) {
                to.releasePad(tried);
            }
        }
    }

    private static List<PadTemplate> templates(Element element, @Nullable String padName, boolean source) {
        return element.padTemplates().stream()
                .filter(t -> t.isSource() == source && (padName == null || t.matches(padName)))
                .toList();
    }

    private void checkHas(Element element, @Nullable String padName, boolean source) {
        List<? extends Pad> pads = source ? element.srcPads() : element.sinkPads();
        if (pads.stream().anyMatch(pad -> padName == null || pad.name().equals(padName))
                || templates(element, padName, source).stream()
                        .anyMatch(t -> t.presence() != PadTemplate.Presence.ALWAYS)) {
            return;
        }
        List<String> names =
                templates(element, null, source).stream().map(PadTemplate::name).toList();
        String side = source ? "output" : "input";
        throw new PipelineException("cannot link " + from + " to " + to + ": " + element + " has no " + side
                + (names.isEmpty() || padName == null ? "" : " \"" + padName + "\", only " + String.join(", ", names)));
    }
}
