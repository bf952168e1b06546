package dev.millrace.elements.internal.app;

import dev.millrace.base.Level;
import dev.millrace.graph.Element;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Sample;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The samples that an appsink keeps for the application. Its own lock guards everything and is a leaf. */
public final class SampleQueue {
    private final Supplier<Optional<PipelineException>> failure;
    private final Startup startup;
    private final WaitReason forApplication;
    private final WaitReason forSample;
    private final Deque<Sample> samples = new ArrayDeque<>();
    private final Holding holding = new Holding();
    private Level limit = Level.NONE;
    private boolean dropsOldest;
    private @Nullable Sample prerolled;
    private boolean flushing;
    private boolean ended;
    private boolean stopped;

    /** {@code failure} gives the pipeline's first error without taking a lock. */
    public SampleQueue(Element owner, Supplier<Optional<PipelineException>> failure) {
        this.failure = failure;
        this.startup = new Startup(owner);
        this.forApplication = new WaitReason(WaitReason.Kind.APPLICATION, owner, "the application to pull a sample");
        this.forSample = new WaitReason(WaitReason.Kind.DATA, owner, "a sample");
    }

    public synchronized void configure(Level limit, boolean dropsOldest) {
        this.limit = limit;
        this.dropsOldest = dropsOldest;
        notifyAll();
    }

    public synchronized Level level() {
        return holding.level();
    }

    /** Takes ownership of a sample, waiting for room, and gives the number of older ones that were dropped. */
    public int put(Sample sample) {
        List<Sample> surplus = new ArrayList<>();
        try {
            synchronized (this) {
                int dropped = 0;
                surplus.add(sample);
                while (!flushing && holding.reaches(limit)) {
                    if (dropsOldest) {
                        surplus.add(removeFirst());
                        dropped++;
                    } else {
                        Wait.on(this, forApplication);
                    }
                }
                throwIfFlushing();
                samples.add(surplus.removeFirst());
                holding.add(sample.buffer());
                if (prerolled != null) {
                    surplus.add(prerolled);
                    prerolled = null;
                }
                notifyAll();
                return dropped;
            }
        } finally {
            surplus.forEach(Sample::close);
        }
    }

    /** Takes ownership of the sample on which the sink pauses. */
    public void setPrerolled(@Nullable Sample sample) {
        Sample old;
        synchronized (this) {
            old = prerolled;
            prerolled = sample;
            notifyAll();
        }
        if (old != null) {
            old.close();
        }
    }

    public synchronized void setEnded(boolean ended) {
        this.ended = ended;
        notifyAll();
    }

    /** Waits, for as long as {@code waits} holds, until every sample has been taken. */
    public synchronized void awaitEmpty(BooleanSupplier waits) {
        while (!flushing && !samples.isEmpty() && waits.getAsBoolean()) {
            Wait.on(this, forApplication);
        }
        throwIfFlushing();
    }

    public synchronized void beginFlush() {
        flushing = true;
        notifyAll();
    }

    /** Drops everything; the queue then takes samples again, unless {@code stop}. */
    public void reset(boolean stop) {
        List<Sample> dropped;
        synchronized (this) {
            dropped = List.copyOf(samples);
            samples.clear();
            holding.clear();
            flushing = stop;
            stopped = stop;
            ended &= stop && dropped.isEmpty();
            startup.begin();
            notifyAll();
        }
        setPrerolled(null);
        dropped.forEach(Sample::close);
    }

    /** Makes waiting threads look again. */
    public synchronized void wake() {
        notifyAll();
    }

    /** Whether the stream has ended or stopped, and no sample is left. */
    public synchronized boolean isOver() {
        return stopped || (ended && samples.isEmpty());
    }

    /** The next sample, which the caller owns; null at the end or on timeout. */
    public synchronized @Nullable Sample take(Duration timeout) {
        startup.await(
                this,
                forSample,
                timeout,
                () -> hasSample() || isOver() || failure.get().isPresent());
        if (hasSample()) {
            return removeFirst();
        }
        Startup.rethrow(failure.get());
        return null;
    }

    /** The sample on which the sink has paused, or else the next one, without taking it. The caller owns it. */
    public synchronized @Nullable Sample peek(Duration timeout) {
        startup.await(
                this,
                forSample,
                timeout,
                () -> (prerolled != null && !flushing)
                        || hasSample()
                        || isOver()
                        || failure.get().isPresent());
        Sample next = flushing ? null : prerolled != null ? prerolled : samples.peekFirst();
        if (next == null) {
            Startup.rethrow(failure.get());
        }
        return next == null ? null : next.retain();
    }

    /**
     * For a subscriber: waits for a sample that is {@code wanted}, for the end, or until {@code abandoned}. Gives null
     * in the last two cases, and throws if the stream failed or was stopped.
     */
    synchronized @Nullable Sample takeOnDemand(BooleanSupplier wanted, BooleanSupplier abandoned) {
        while (!abandoned.getAsBoolean()) {
            if (hasSample() && wanted.getAsBoolean()) {
                return removeFirst();
            }
            Startup.rethrow(failure.get());
            if (ended && samples.isEmpty()) {
                break;
            } else if (stopped) {
                throw new CancellationException("the pipeline was stopped before its end");
            }
            Wait.on(this, forSample);
        }
        return null;
    }

    private boolean hasSample() {
        return !flushing && !samples.isEmpty();
    }

    private Sample removeFirst() {
        Sample sample = samples.removeFirst();
        holding.remove(sample.buffer());
        notifyAll();
        return sample;
    }

    private void throwIfFlushing() {
        if (flushing) {
            throw new FlushingException(forSample.subject() + " is flushing");
        }
    }
}
