package dev.millrace.video.internal.convert.pass;

import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The threads that all converters share: one fewer than there are cores, and none when idle for a while. */
final class Workers {
    static final int CORES = Runtime.getRuntime().availableProcessors();

    /** About the time of a band; being woken takes longer. */
    private static final long SPIN_NANOS = 60_000;

    /** A helper that takes this long over its last band has lost its core. */
    private static final long HELD_UP_NANOS = 500_000;

    private static final long PARK_NANOS = 100_000_000;
    private static final ThreadPoolExecutor POOL = newPool();

    private Workers() {}

    /** Keeps a worker awake for a moment, as the next frame often follows at once and being woken takes longer. */
    private static final class LingeringQueue extends LinkedBlockingQueue<Runnable> {
        private static final long serialVersionUID = 1;

        @Override
        public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
            long began = System.nanoTime();
            while (isEmpty() && System.nanoTime() - began < SPIN_NANOS) {
                Thread.onSpinWait();
            }
            return super.poll(timeout, unit);
        }
    }

    /** A call for help, which lapses once the caller has done its own part. */
    private static final class Job implements Runnable {
        private final Thread caller = Thread.currentThread();
        private final IntConsumer help;
        private final AtomicInteger working = new AtomicInteger();
        private volatile @Nullable Throwable failure;
        // Guarded by this.
        private int joined;
        private boolean lapsed;

        Job(IntConsumer help) {
            this.help = help;
        }

        @Override
        public void run() {
            int helper;
            synchronized (this) {
                if (lapsed) {
                    return;
                }
                helper = joined++;
                working.incrementAndGet();
            }
            try {
                help.accept(helper);
            } catch (RuntimeException | Error e) {
                failure = e;
            } finally {
                if (working.decrementAndGet() == 0) {
                    LockSupport.unpark(caller);
                }
            }
        }

        /** Not even an interrupt ends this early, as the helpers still write to the frame; each has one band at most. */
        boolean finish(int helpers) {
            int absent;
            synchronized (this) {
                lapsed = true;
                absent = helpers - joined;
            }
            while (absent > 0 && POOL.remove(this)) {
                absent--;
            }
            long began = System.nanoTime();
            while (working.get() > 0) {
                if (System.nanoTime() - began < SPIN_NANOS || caller.isInterrupted()) {
                    Thread.onSpinWait();
                } else {
                    park();
                }
            }
            return joined() > 0 && System.nanoTime() - began < HELD_UP_NANOS;
        }

        private synchronized int joined() {
            return joined;
        }

        private void park() {
            try {
                Wait.park(new WaitReason(WaitReason.Kind.THREAD, this, "the last rows of a frame"), PARK_NANOS);
            } catch (FlushingException interrupted) {
                // The interrupt stays set, and ends the caller's next wait.
            }
        }
    }

    /**
     * Runs {@code own} on this thread, and offers {@code help} to some workers, who are numbered from 0. Returns when
     * all who began have finished: true if some came and none held it up, as happens when there are cores to spare.
     */
    static boolean share(int helpers, Runnable own, IntConsumer help) {
        boolean prompt;
        Job job = new Job(help);
        try {
            for (int i = 0; i < helpers; i++) {
                POOL.execute(job);
            }
            own.run();
        } finally {
            prompt = job.finish(helpers);
        }
        if (job.failure instanceof RuntimeException e) {
            throw e;
        } else if (job.failure instanceof Error e) {
            throw e;
        }
        return prompt;
    }

    private static ThreadPoolExecutor newPool() {
        int size = Math.max(1, CORES - 1);
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                size,
                size,
                2,
                TimeUnit.SECONDS,
                new LingeringQueue(),
                Thread.ofPlatform()
                        .daemon()
                        .inheritInheritableThreadLocals(false)
                        .name("millrace-video-", 0)
                        .factory());
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
