package dev.millrace.graph;

import dev.millrace.internal.waits.WaitRecord;
import dev.millrace.message.StallMessage;
import dev.millrace.wait.WaitReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares the recorded waits of a pipeline's threads from one look to the next. Used by the watchdog's thread. */
final class StallDetector {
    /** One look could catch threads that are just being woken. */
    private static final int LOOKS = 3;

    private final Pipeline pipeline;
    private @Nullable List<Waiting> previous;
    private int sameLooks;
    private int starvedLooks;

    /** A streaming thread that waits: whose it is, for what, and the how-manieth of its waits this is. */
    record Waiting(Element owner, WaitReason reason, long count) {}

    StallDetector(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** Whether the pipeline needs no watching until its state changes again. */
    boolean isAtRest() {
        boolean resting = !pipeline.playback.expectsProgress();
        if (resting) {
            previous = null;
            starvedLooks = 0;
        }
        return resting;
    }

    void look() {
        pipeline.meters.record();
        pipeline.budget.review(!pipeline.playback.starting);
        List<Waiting> waits = waits();
        sameLooks = waits != null && waits.equals(previous) ? sameLooks + 1 : 1;
        previous = waits;
        // A source can pour into a closed valve for ever: its thread goes on, but the pipeline never will.
        starvedLooks =
                pipeline.playback.starting && StallReport.hasSinkBehindClosedValve(pipeline) ? starvedLooks + 1 : 0;
        if ((waits != null && sameLooks == LOOKS && starvedLooks <= LOOKS) || starvedLooks == LOOKS) {
            String report = new StallReport(pipeline, waits == null ? List.of() : waits).toString();
            if (pipeline.playback.expectsProgress()) {
                pipeline.post(new StallMessage(pipeline, report));
                pipeline.warn(report);
            }
        }
    }

    /** The waits of all threads, or null if some thread or the outside world can still move the pipeline. */
    private @Nullable List<Waiting> waits() {
        List<Waiting> waits = new ArrayList<>();
        for (Element element : pipeline.descendants()) {
            if (!(element instanceof Bin)
                    && element.lifecycle.tasks.isEmpty()
                    && element.padTemplates().stream().allMatch(PadTemplate::isSource)) {
                // A source with no task is pushed by a thread that is not ours.
                return null;
            }
            for (StreamTask task : element.lifecycle.tasks) {
                WaitRecord record = task.record;
                if (record != null && record.endlessReason() instanceof WaitReason reason && isInternal(reason)) {
                    waits.add(new Waiting(element, reason, record.waits()));
                } else if (task.isRunning()) {
                    return null;
                }
            }
        }
        return waits;
    }

    private static boolean isInternal(WaitReason reason) {
        return switch (reason.kind()) {
            case CLOCK, EXTERNAL -> false;
            // Helpers, such as a pool of workers, are not watched, and may just be slow.
            case THREAD -> reason.subject() instanceof Pad;
            default -> true;
        };
    }
}
