package dev.millrace.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferPool;
import dev.millrace.wait.FlushingException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A pool of one buffer never has two, lends it to one user at a time, and frees it once. An outcome that is not listed fails the run. */
public final class PoolRaces {
    private PoolRaces() {}

    /** Two users want the only buffer. */
    @JCStressTest
    @State
    @Outcome(id = "1, 2, peak 1, clean", expect = ACCEPTABLE, desc = "each had it alone")
    public static class TakeTurns {
        final Ledger ledger = new Ledger();
        final BufferPool pool = ledger.poolOfOne();
        int first;
        int second;

        @Actor
        public void first() {
            first = writeAndRead(pool, 1);
        }

        @Actor
        public void second() {
            second = writeAndRead(pool, 2);
        }

        @Arbiter
        public void judge(L_Result result) {
            pool.close();
            result.r1 = first + ", " + second + ", peak " + ledger.peak() + ", " + ledger.verdict();
        }
    }

    /** A buffer comes back while the pool is closed. */
    @JCStressTest
    @State
    @Outcome(id = "clean", expect = ACCEPTABLE, desc = "freed by one of the two")
    public static class ReturnAgainstClose {
        final Ledger ledger = new Ledger();
        final BufferPool pool = ledger.poolOfOne();
        final Buffer out = pool.acquire();

        @Actor
        public void user() {
            out.close();
        }

        @Actor
        public void owner() {
            pool.close();
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = ledger.verdict();
        }
    }

    /** A buffer is acquired while the pool is closed. */
    @JCStressTest
    @State
    @Outcome(id = "1, clean", expect = ACCEPTABLE, desc = "acquired first")
    @Outcome(id = "-1, clean", expect = ACCEPTABLE, desc = "closed first")
    public static class AcquireAgainstClose {
        final Ledger ledger = new Ledger();
        final BufferPool pool = ledger.poolOfOne();
        int read;

        @Actor
        public void user() {
            read = writeAndRead(pool, 1);
        }

        @Actor
        public void owner() {
            pool.close();
        }

        @Arbiter
        public void judge(L_Result result) {
            result.r1 = read + ", " + ledger.verdict();
        }
    }

    /** The pool is exhausted, and flushes while a user waits. */
    @JCStressTest
    @State
    @Outcome(id = "-1, peak 1, clean", expect = ACCEPTABLE, desc = "the user gave up")
    public static class FlushWakesWaiter {
        final Ledger ledger = new Ledger();
        final BufferPool pool = ledger.poolOfOne();
        final Buffer out = pool.acquire();
        int read;

        @Actor
        public void user() {
            read = writeAndRead(pool, 1);
        }

        @Actor
        public void owner() {
            pool.setFlushing(true);
        }

        @Arbiter
        public void judge(L_Result result) {
            out.close();
            pool.close();
            result.r1 = read + ", peak " + ledger.peak() + ", " + ledger.verdict();
        }
    }

    /** A buffer and its shallow copy are closed at once. */
    @JCStressTest
    @State
    @Outcome(id = "1 to lend, peak 1, clean", expect = ACCEPTABLE, desc = "it came back once")
    public static class CopiesReturnOnce {
        final Ledger ledger = new Ledger();
        final BufferPool pool = ledger.poolOfOne();
        final Buffer out = pool.acquire();
        final Buffer copy = out.copy();

        @Actor
        public void first() {
            out.close();
        }

        @Actor
        public void second() {
            copy.close();
        }

        @Arbiter
        public void judge(L_Result result) {
            List<Buffer> lent = Stream.of(pool.tryAcquire(), pool.tryAcquire())
                    .flatMap(Optional::stream)
                    .toList();
            lent.forEach(Buffer::close);
            pool.close();
            result.r1 = lent.size() + " to lend, peak " + ledger.peak() + ", " + ledger.verdict();
        }
    }

    /** What a user reads back from a buffer of the pool, or -1 if the pool gave none. */
    private static int writeAndRead(BufferPool pool, int value) {
        try (Buffer buffer = pool.acquire()) {
            buffer.fill(0, MemorySegment.ofArray(new byte[] {(byte) value}));
            return buffer.toArray()[0];
        } catch (FlushingException e) {
            return -1;
        }
    }
}
