package dev.millrace.graph;

import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts a stall into words: who waits for whom, and the usual mend. */
final class StallReport {
    private final Pipeline pipeline;
    private final List<StallDetector.Waiting> waits;
    private final Set<String> mends = new LinkedHashSet<>();

    StallReport(Pipeline pipeline, List<StallDetector.Waiting> waits) {
        this.pipeline = pipeline;
        this.waits = waits;
        for (Element sink : sinks(pipeline)) {
            if (sink.prerolling || !sink.ended) {
                explainSink(sink);
            }
        }
        waits.forEach(this::explainWait);
        if (!withKind(WaitReason.Kind.SPACE).isEmpty() && pipeline.budget.isEnforced() && mends.isEmpty()) {
            mends.add("the memory budget keeps the queues too short for this stream: raise it");
        }
    }

    static boolean hasSinkBehindClosedValve(Pipeline pipeline) {
        return sinks(pipeline).stream()
                .anyMatch(sink -> sink.prerolling
                        && closedValve(sink).isPresent()
                        && upstreamOf(sink).stream()
                                .allMatch(element -> element.sinkPads().size() < 2));
    }

    private static List<Element> sinks(Pipeline pipeline) {
        return pipeline.descendants().stream()
                .filter(element -> element.isSink() && !(element instanceof Bin))
                .toList();
    }

    private static Optional<Element> closedValve(Element starved) {
        return upstreamOf(starved).stream()
                .filter(element -> element.typeName().equals("valve")
                        && element.get("drop").equals(true)
                        && !element.get("drop-mode").toString().contains("GAP"))
                .findFirst();
    }

    /** An element and all that feeds it, nearest first. */
    private static List<Element> upstreamOf(Element element) {
        List<Element> found = new ArrayList<>(List.of(element));
        for (int i = 0; i < found.size(); i++) {
            for (SinkPad pad : found.get(i).sinkPads()) {
                Topology.realPeer(pad)
                        .flatMap(Pad::parent)
                        .filter(feeder -> !found.contains(feeder))
                        .ifPresent(found::add);
            }
        }
        return found;
    }

    private List<StallDetector.Waiting> withKind(WaitReason.Kind kind) {
        return waits.stream().filter(wait -> wait.reason().kind() == kind).toList();
    }

    private static @Nullable Element placeOf(StallDetector.Waiting wait) {
        Object subject = wait.reason().subject();
        return subject instanceof Pad pad ? pad.element : subject instanceof Element element ? element : null;
    }

    private void explainSink(Element sink) {
        List<Element> upstream = upstreamOf(sink);
        closedValve(sink)
                .ifPresent(valve ->
                        mends.add(sink + " is starved by the closed valve " + valve + ": open it (drop=false), or "
                                + (sink.prerolling ? "set async=false on " + sink + " and " : "set ")
                                + "drop-mode=forward-sticky-events on " + valve));
        upstream.stream()
                .flatMap(element -> element.sinkPads().stream())
                .filter(pad -> Topology.realPeer(pad).isEmpty())
                .forEach(pad -> mends.add("nothing is linked to " + pad + ": link it, or remove that branch"));
        if (!sink.prerolling || closedValve(sink).isPresent()) {
            return;
        }
        for (StallDetector.Waiting wait : waits) {
            Element place = placeOf(wait);
            if (place == null || upstream.contains(place) || !upstream.contains(wait.owner())) {
                continue;
            }
            // The thread that should feed this sink is stuck in another branch.
            String fork = upstreamOf(place).stream()
                    .filter(upstream::contains)
                    .findFirst()
                    .map(StallReport::outermostName)
                    .orElse("the fork");
            if (wait.reason().kind() == WaitReason.Kind.PREROLL) {
                mends.add(place + " waits in preroll and keeps " + fork + " from feeding " + sink
                        + ": put a queue at the start of each branch after " + fork);
            } else if (wait.reason().kind() == WaitReason.Kind.SPACE) {
                mends.add(place + " is full before " + sink + " has had its first buffer: " + enlarge(place)
                        + ", or set async=false on " + sink);
            }
        }
    }

    private void explainWait(StallDetector.Waiting wait) {
        Object subject = wait.reason().subject();
        Element place = placeOf(wait);
        if (wait.reason().kind() == WaitReason.Kind.APPLICATION) {
            mends.add("nobody pulls from " + subject
                    + ": pull its samples on another thread, set drop=true on it, or use fakesink");
        } else if (wait.reason().kind() == WaitReason.Kind.MEMORY) {
            mends.add(
                    wait.reason().goal().contains("budget")
                            ? "the memory budget is used up: close the samples that the application holds, or raise the budget"
                            : "the pool of " + subject
                                    + " is exhausted: close the samples that the application holds, or raise the pool's maximum");
        } else if (wait.reason().kind() == WaitReason.Kind.DATA
                && place != null
                && place.sinkPads().size() > 1) {
            explainJoin(place);
        }
    }

    private void explainJoin(Element join) {
        List<StallDetector.Waiting> blocked = withKind(WaitReason.Kind.SPACE);
        List<SinkPad> full = join.sinkPads().stream()
                .filter(pad -> blocked.stream()
                        .anyMatch(wait -> pad.equals(wait.reason().subject())))
                .toList();
        List<SinkPad> empty = join.sinkPads().stream()
                .filter(pad -> !full.contains(pad) && !pad.hasEnded())
                .toList();
        if (full.isEmpty() || empty.isEmpty()) {
            return;
        }
        Element feeder = Topology.realPeer(full.getFirst()).flatMap(Pad::parent).orElse(join);
        Element queue = upstreamOf(feeder).stream()
                .filter(element -> blocked.stream()
                        .anyMatch(wait -> element.equals(wait.reason().subject())))
                .findFirst()
                .orElse(null);
        String waiting = join + " waits for data on " + empty.getFirst();
        mends.add(
                queue == null
                        ? waiting + " while " + full.getFirst() + " is full: put a queue before each of its inputs"
                        : waiting + " while " + queue + ", before " + full.getFirst() + ", is full: " + enlarge(queue));
    }

    private String enlarge(Element queue) {
        return (pipeline.budget.isEnforced() ? "raise the memory budget, or " : "")
                + "raise max-size-time, max-size-buffers and max-size-bytes of " + queue;
    }

    /** Users know a decodebin by its own name, not by those of its parts. */
    private static String outermostName(Element element) {
        return element.parent()
                .filter(bin -> !bin.srcPads().isEmpty())
                .map(StallReport::outermostName)
                .orElse(element.name());
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n  ").add("the pipeline has stalled");
        for (StallDetector.Waiting wait : waits) {
            text.add("the thread of " + wait.owner() + " waits in "
                    + wait.reason().subject() + " for " + wait.reason().goal());
        }
        for (Element sink : sinks(pipeline)) {
            if (sink.prerolling) {
                text.add("the pipeline waits for " + sink + " to get its first buffer");
            } else if (waits.isEmpty() && !sink.ended && !pipeline.playback.starting) {
                text.add("every thread has finished, but the end of the stream has not reached " + sink);
            }
        }
        return text + mends.stream().map(mend -> "\nMend: " + mend).collect(Collectors.joining());
    }
}
