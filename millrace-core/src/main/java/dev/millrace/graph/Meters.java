package dev.millrace.graph;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The meters of a pipeline's elements, once statistics are on. Thread-safe. */
final class Meters {
    /** Bounds what a pipeline remembers of elements that come and go. */
    private static final int MOST_KEPT = 4096;

    private final Pipeline pipeline;
    private final List<Meter> meters = new CopyOnWriteArrayList<>();
    private volatile boolean enabled;

    Meters(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    void enable() {
        enabled = true;
        attach(pipeline);
    }

    synchronized void attach(Element added) {
        if (!enabled) {
            return;
        } else if (meters.size() > MOST_KEPT) {
            meters.removeIf(meter -> !pipeline.equals(meter.element.root()));
        }
        for (Element element : added.family()) {
            if (!(element instanceof Bin) && !meters.contains(element.meter)) {
                Meter meter = new Meter(element);
                meters.add(meter);
                synchronized (element.lifecycle.tasks) {
                    element.meter = meter;
                    element.sinkPads().forEach(pad -> pad.meter = meter);
                    element.srcPads().forEach(pad -> pad.meter = meter);
                }
            }
        }
    }

    Statistics read() {
        if (!enabled) {
            throw new IllegalStateException("statistics are off; call enableStatistics() before playing");
        }
        return new Statistics(
                meters.stream().map(Statistics.Row::new).toList(),
                pipeline.account().peakBytes());
    }

    /** Hands the figures to Flight Recorder, if that is recording. */
    void record() {
        if (enabled && ModuleLayer.boot().findModule("jdk.jfr").isPresent()) {
            ElementEvent.commitAll(pipeline.name(), this::read);
        }
    }
}
