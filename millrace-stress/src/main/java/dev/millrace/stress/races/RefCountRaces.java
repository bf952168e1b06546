package dev.millrace.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.memory.Memory;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Bytes are freed exactly once, never under a user, and a dead handle stays dead. An outcome that is not listed fails the run. */
public final class RefCountRaces {
    private RefCountRaces() {}

    /** Both owners let go at once. */
    @JCStressTest
    @State
    @Outcome(id = "clean", expect = ACCEPTABLE, desc = "freed once")
    public static class TwoOwnersClose {
        final Ledger ledger = new Ledger();
        final Buffer buffer = ledger.buffer(1).retain();

        @Actor
        public void first() {
            buffer.close();
        }

        @Actor
        public void second() {
            buffer.close();
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = ledger.verdict();
        }
    }

    /** One ownership is given up twice. */
    @JCStressTest
    @State
    @Outcome(id = "one refused, clean", expect = ACCEPTABLE, desc = "the second close throws")
    public static class DoubleClose {
        final Ledger ledger = new Ledger();
        final Memory memory = ledger.memory();
        boolean first;
        boolean second;

        @Actor
        public void first() {
            first = succeeds(memory::close);
        }

        @Actor
        public void second() {
            second = succeeds(memory::close);
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = (first == second ? "both alike, " : "one refused, ") + ledger.verdict();
        }
    }

    /** A borrower retains while the last owner lets go. */
    @JCStressTest
    @State
    @Outcome(id = "retained, clean", expect = ACCEPTABLE, desc = "the borrower came first")
    @Outcome(id = "refused, clean", expect = ACCEPTABLE, desc = "the handle was dead")
    public static class RetainAgainstClose {
        final Ledger ledger = new Ledger();
        final Buffer buffer = ledger.buffer(1);
        String seen = "refused";

        @Actor
        public void owner() {
            buffer.close();
        }

        @Actor
        public void borrower() {
            if (succeeds(buffer::retain)) {
                seen = ledger.live() == 1 ? "retained" : "resurrected";
                buffer.close();
            }
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = seen + ", " + ledger.verdict();
        }
    }

    /** A borrower maps while the last owner lets go. */
    @JCStressTest
    @State
    @Outcome(id = "mapped, clean", expect = ACCEPTABLE, desc = "the mapping delayed the freeing")
    @Outcome(id = "refused, clean", expect = ACCEPTABLE, desc = "the handle was dead")
    public static class MapAgainstClose {
        final Ledger ledger = new Ledger();
        final Memory memory = ledger.memory();
        String seen = "refused";

        @Actor
        public void owner() {
            memory.close();
        }

        @Actor
        public void borrower() {
            succeeds(() -> {
                try (Mapping _ = memory.map(MapMode.READ)) {
                    seen = ledger.live() == 1 ? "mapped" : "freed under the mapping";
                }
            });
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = seen + ", " + ledger.verdict();
        }
    }

    /** A borrower takes a share while the last owner lets go. */
    @JCStressTest
    @State
    @Outcome(id = "shared, clean", expect = ACCEPTABLE, desc = "the share kept its parent")
    @Outcome(id = "refused, clean", expect = ACCEPTABLE, desc = "the handle was dead")
    public static class ShareAgainstClose {
        final Ledger ledger = new Ledger();
        final Memory memory = ledger.memory();
        String seen = "refused";

        @Actor
        public void owner() {
            memory.close();
        }

        @Actor
        public void borrower() {
            succeeds(() -> {
                try (Memory _ = memory.share(0, 1)) {
                    seen = ledger.live() == 1 ? "shared" : "freed under the share";
                }
            });
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = seen + ", " + ledger.verdict();
        }
    }

    /** Two owners each want a buffer to change. */
    @JCStressTest
    @State
    @Outcome(id = "1, 2, clean", expect = ACCEPTABLE, desc = "each has its own")
    public static class BothMakeWritable {
        final Ledger ledger = new Ledger();
        final Buffer buffer = ledger.buffer(0).retain();
        Buffer first = buffer;
        Buffer second = buffer;

        @Actor
        public void first() {
            first = buffer.makeWritable().setOffset(1);
        }

        @Actor
        public void second() {
            second = buffer.makeWritable().setOffset(2);
        }

        @Arbiter
        public void judge(L_Result result) {
            String offsets = first.offset() + ", " + second.offset();
            first.close();
            second.close();
            result.r1 = offsets + ", " + ledger.verdict();
        }
    }

    private static boolean succeeds(Runnable use) {
        try {
            use.run();
            return true;
        } catch (IllegalStateException dead) {
            return false;
        }
    }
}
