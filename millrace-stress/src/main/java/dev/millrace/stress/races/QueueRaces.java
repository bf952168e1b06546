package dev.millrace.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.millrace.base.BufferQueue;
import dev.millrace.base.Level;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Nothing is lost, doubled, reordered or leaked. A lost wake-up shows as a test that times out. An outcome that is not listed fails the run. */
public final class QueueRaces {
    private QueueRaces() {}

    /** With room for one buffer, each side has to wake the other. */
    @JCStressTest
    @State
    @Outcome(id = "took 123, left none, clean", expect = ACCEPTABLE, desc = "all in order")
    public static class HandOver {
        final Line line = new Line(1);

        @Actor
        public void producer() {
            line.put(1, 2, 3);
        }

        @Actor
        public void consumer() {
            line.take(3);
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict();
        }
    }

    /** A flush follows a put while the taker wants two. */
    @JCStressTest
    @State
    @Outcome(id = "took 1, left none, clean", expect = ACCEPTABLE, desc = "taken before the flush")
    @Outcome(id = "took none, left 1, clean", expect = ACCEPTABLE, desc = "the flush came first")
    public static class FlushWakesTaker {
        final Line line = new Line(1);

        @Actor
        public void producer() {
            line.put(1);
            line.queue.beginFlush();
        }

        @Actor
        public void consumer() {
            line.take(2);
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict();
        }
    }

    /** A flush meets a putter who runs out of room. */
    @JCStressTest
    @State
    @Outcome(id = "took none, left 1, clean", expect = ACCEPTABLE, desc = "the second put gave up")
    @Outcome(id = "took none, left none, clean", expect = ACCEPTABLE, desc = "both puts gave up")
    public static class FlushWakesPutter {
        final Line line = new Line(1);

        @Actor
        public void producer() {
            line.put(1, 2);
        }

        @Actor
        public void flusher() {
            line.queue.beginFlush();
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict();
        }
    }

    /** The limit is raised while the putter runs out of room. */
    @JCStressTest
    @State
    @Outcome(id = "took none, left 12, clean", expect = ACCEPTABLE, desc = "both went in")
    public static class RaisedLimitWakesPutter {
        final Line line = new Line(1);

        @Actor
        public void producer() {
            line.put(1, 2);
        }

        @Actor
        public void application() {
            line.queue.setLimit(new Level(2, 0, 0));
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict();
        }
    }

    /** The putter drops the oldest buffer while the taker reaches for it. */
    @JCStressTest
    @State
    @Outcome(id = "took 1, left 23, clean, dropped 0", expect = ACCEPTABLE, desc = "the taker made room")
    @Outcome(id = "took 1, left 3, clean, dropped 1", expect = ACCEPTABLE, desc = "room came too late")
    @Outcome(id = "took 2, left 3, clean, dropped 1", expect = ACCEPTABLE, desc = "the oldest was dropped")
    public static class LeakAgainstTake {
        final Line line = new Line(2);
        int dropped;

        public LeakAgainstTake() {
            line.queue.setLeak(BufferQueue.Leak.DOWNSTREAM, () -> dropped++);
            line.put(1, 2);
        }

        @Actor
        public void producer() {
            line.put(3);
        }

        @Actor
        public void consumer() {
            line.take(1);
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict() + ", dropped " + dropped;
        }
    }

    /** The taker waits for a level that the second put reaches. */
    @JCStressTest
    @State
    @Outcome(id = "took 1, left 2, clean", expect = ACCEPTABLE, desc = "released by the second put")
    public static class ThresholdWakesTaker {
        final Line line = new Line(3);

        public ThresholdWakesTaker() {
            line.queue.setThreshold(new Level(2, 0, 0));
        }

        @Actor
        public void producer() {
            line.put(1, 2);
        }

        @Actor
        public void consumer() {
            line.take(1);
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = line.verdict();
        }
    }
}
