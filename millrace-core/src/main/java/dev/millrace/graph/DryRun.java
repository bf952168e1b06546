package dev.millrace.graph;

import dev.millrace.message.StallMessage;
import dev.millrace.node.State;
import dev.millrace.wait.Scope;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs a stopped pipeline just far enough to negotiate, with its sinks switched off, and takes the memory plan. */
final class DryRun {
    private static final Duration GLANCE = Duration.ofMillis(10);
    /** How long a live source, or a branch that the pipeline does not wait for, may take to show its format. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private DryRun() {}

    static MemoryPlan plan(Pipeline pipeline) {
        State before = pipeline.state();
        AtomicReference<@Nullable String> stall = new AtomicReference<>();
        pipeline.dryRun = true;
        try (Scope _ = pipeline.bus().addSyncHandler(message -> {
            if (message instanceof StallMessage found) {
                stall.set(found.report());
            }
            return false;
        })) {
            try {
                if (pipeline.setState(State.PAUSED) == StateChange.NO_PREROLL) {
                    pipeline.play();
                }
                while (!pipeline.awaitState(GLANCE)) {
                    if (stall.get() instanceof String report) {
                        throw new PipelineException(report);
                    }
                }
                awaitStragglers(pipeline);
                return Planner.plan(pipeline);
            } finally {
                pipeline.setState(before);
                pipeline.dryRun = false;
                pipeline.playback.forgetRun();
            }
        }
    }

    private static void awaitStragglers(Pipeline pipeline) {
        long began = System.nanoTime();
        long limit = (pipeline.isLive() ? PATIENCE : PATIENCE.dividedBy(10)).toNanos();
        while (!pipeline.budget.isNegotiated()
                || (pipeline.isLive() && pipeline.family().stream().anyMatch(member -> member.prerolling))) {
            if (pipeline.awaitEnd(GLANCE) || System.nanoTime() - began > limit) {
                if (pipeline.isLive() && !pipeline.budget.isNegotiated()) {
                    throw new PipelineException("a live source sent nothing within " + PATIENCE.toSeconds()
                            + " seconds, so the sizes of its buffers are unknown; plan while it is sending");
                }
                return;
            }
        }
    }
}
