package dev.millrace.contract.stress;

import dev.millrace.Millrace;
import dev.millrace.event.FlushStartEvent;
import dev.millrace.event.FlushStopEvent;
import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.Pipeline;
import dev.millrace.graph.SrcPad;
import dev.millrace.node.State;
import dev.millrace.time.Seek;
import dev.millrace.time.SeekFlag;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;

/** One thread's random actions on a pipeline whose tee is named {@code t}. It owns one branch, which comes and goes. */
final class Tormentor {
    private final Pipeline pipeline;
    private final Random random;
    private final Collection<String> faults;
    private final Runnable swap;
    private Bin branch;
    private SrcPad branchPad;

    Tormentor(Pipeline pipeline, long seed, Collection<String> faults, Runnable swap) {
        this.pipeline = pipeline;
        this.random = new Random(seed);
        this.faults = faults;
        this.swap = swap;
    }

    void run(int actions) {
        for (int i = 0; i < actions; i++) {
            act();
            LockSupport.parkNanos(random.nextInt(3) * (long) random.nextInt(200_000));
        }
        if (branch != null) {
            removeBranch();
        }
    }

    private void act() {
        switch (random.nextInt(12)) {
            case 0 ->
                pipeline.setState(List.of(State.NULL, State.READY, State.PAUSED, State.PLAYING)
                        .get(random.nextInt(4)));
            case 1 -> pipeline.pause();
            case 2, 3 -> pipeline.play();
            case 4, 5, 6 -> pipeline.seek(randomSeek());
            case 7 -> {
                pipeline.send(new FlushStartEvent());
                pipeline.send(new FlushStopEvent(true));
            }
            case 8 -> swap.run();
            case 9 ->
                pipeline.position()
                        .filter(Duration::isNegative)
                        .ifPresent(position -> faults.add("position " + position));
            default -> {
                if (branch == null) {
                    addBranch();
                } else {
                    removeBranch();
                }
            }
        }
    }

    private Seek randomSeek() {
        Duration start = Duration.ofMillis(random.nextInt(1100));
        Seek seek = Seek.to(start).withRate(List.of(1.0, 1.0, 2.0, -1.0).get(random.nextInt(4)));
        seek = random.nextBoolean() ? seek : seek.withStop(start.plusMillis(random.nextInt(300)));
        return switch (random.nextInt(6)) {
            case 0 -> seek.without(SeekFlag.FLUSH);
            case 1 -> seek.with(SeekFlag.SEGMENT);
            case 2 -> seek.with(SeekFlag.KEY_UNIT);
            default -> seek;
        };
    }

    private void addBranch() {
        Element queue = Millrace.create("queue");
        OrderChecker sink = new OrderChecker(faults, true);
        sink.set("async", random.nextBoolean());
        sink.set("sync", random.nextBoolean());
        branch = new Bin() {
            {
                addLinked(queue, sink);
                addPad(new GhostSinkPad("sink", queue.sinkPads().getFirst()));
            }
        };
        pipeline.add(branch).syncStateWithParent();
        branchPad = (SrcPad) pipeline.element("t").requestPad("src_%u");
        branchPad.link(branch.sinkPads().getFirst());
    }

    private void removeBranch() {
        pipeline.element("t").releasePad(branchPad);
        pipeline.remove(branch);
        branch = null;
    }
}
