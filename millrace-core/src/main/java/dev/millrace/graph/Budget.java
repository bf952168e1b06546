package dev.millrace.graph;

import dev.millrace.internal.ledger.Line;
import dev.millrace.internal.text.Sizes;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.stream.Stream;

/**
 * Holds a pipeline to its memory budget. The ledger's limit makes it hard; deadlock is kept away by reserving each
 * stage's minimum and letting queues share only what is left over.
 */
final class Budget {
    /** Enough for any interleaving of streams, and little enough to plan on a small device. */
    private static final long DRY_RUN_SLACK = 16 << 20;

    private static final Duration NEGOTIATION = Duration.ofSeconds(1);

    private final Pipeline pipeline;
    volatile long maxBytes;
    private volatile Slack slack = Slack.UNLIMITED;
    private volatile long enforced;

    Budget(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    Slack slack() {
        return slack;
    }

    boolean isEnforced() {
        return enforced > 0;
    }

    void start() {
        enforced = pipeline.dryRun ? 0 : maxBytes;
        slack = enforced > 0 || pipeline.dryRun ? new Slack(true) : Slack.UNLIMITED;
        slack.setTotal(pipeline.dryRun ? DRY_RUN_SLACK : 0);
        pipeline.family().forEach(member -> Line.of(member.account()).resetPeak());
        Line.of(pipeline.account()).setLimit(enforced, this::exhausted);
    }

    void stop() {
        Line.of(pipeline.account()).stopWaiting();
    }

    /** Looks at the plan again; {@code settled} if whatever is not negotiated yet is not waited for. */
    void review(boolean settled) {
        if (!isEnforced() || !pipeline.lifecycle.streaming) {
            return;
        }
        boolean complete = settled || isNegotiated();
        MemoryPlan plan = Planner.plan(pipeline);
        long spare = enforced - plan.minimumBytes();
        slack.setTotal(plan.sharedMinimum + (complete ? Math.max(0, spare) : 0));
        synchronized (this) {
            notifyAll();
        }
        if (complete && spare < 0 && pipeline.failure().isEmpty()) {
            pipeline.fail(refusal(plan));
        }
    }

    /** Whether a stream has reached every sink; elements that make buffers have then said how large. */
    boolean isNegotiated() {
        return sinkInputs().allMatch(pad -> pad.segment().isPresent() || pad.hasEnded());
    }

    private Stream<SinkPad> sinkInputs() {
        return pipeline.descendants().stream()
                .filter(element -> element.isSink() && !(element instanceof Bin))
                .flatMap(sink -> sink.sinkPads().stream());
    }

    /** An allocation does not fit. That is back-pressure, unless the budget is below the minimum. */
    private void exhausted() {
        if (Planner.plan(pipeline).minimumBytes() > enforced) {
            // Caps may still be on their way through queues, and the whole minimum is worth a moment's wait.
            synchronized (this) {
                Wait.until(
                        this,
                        new WaitReason(WaitReason.Kind.DATA, pipeline, "negotiation"),
                        NEGOTIATION,
                        () -> sinkInputs()
                                .allMatch(pad ->
                                        pad.caps().isPresent() || pad.segment().isPresent()));
            }
            if (pipeline.failure().isEmpty()) {
                pipeline.fail(refusal(Planner.plan(pipeline)));
            }
            throw new FlushingException("the memory budget is too small");
        }
    }

    private PipelineException refusal(MemoryPlan plan) {
        long minimum = plan.minimumBytes();
        return new PipelineException(
                "the memory budget of " + Sizes.format(enforced) + " is below this pipeline's minimum of "
                        + Sizes.format(minimum) + " (" + minimum + " bytes); the largest consumers are "
                        + plan.largestConsumers() + ". Raise the budget, or use smaller frames or fewer stages");
    }
}
