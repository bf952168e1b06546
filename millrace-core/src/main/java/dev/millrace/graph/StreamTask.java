package dev.millrace.graph;

import dev.millrace.internal.waits.WaitRecord;
import dev.millrace.wait.FlushingException;
import dev.millrace.wait.Scope;
import dev.millrace.wait.Wait;
import dev.millrace.wait.WaitReason;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A streaming thread that repeats one step of an element's work; made by {@link Element#newTask}. It ends when a step
 * gives anything but {@link FlowResult#OK}, and posts the error if that was a failure nobody has reported. It is
 * stopped when its element is. Thread-safe.
 */
public final class StreamTask {
    private final Element element;
    private final Step step;
    private final WaitReason forEnd;
    // Changed under this object's lock, which is a leaf.
    private volatile boolean wanted;
    private volatile boolean restarted;
    private volatile @Nullable Thread thread;
    volatile @Nullable WaitRecord record;

    /** One round of work, such as making and pushing a buffer. */
    @FunctionalInterface
    public interface Step {
        /** Does the work; anything but {@link FlowResult#OK} ends the loop. */
        FlowResult run() throws Exception;
    }

    StreamTask(Element element, Step step) {
        this.element = element;
        this.step = step;
        this.forEnd = new WaitReason(WaitReason.Kind.THREAD, element, "its streaming thread to end");
    }

    /** Starts the thread, unless the element is stopping. If it still runs, it goes on whatever its step returns. */
    public void start() {
        ThreadFactory factory = element.threadFactory();
        synchronized (element.lifecycle.tasks) {
            synchronized (this) {
                if (!element.lifecycle.streaming) {
                    return;
                }
                wanted = true;
                restarted = thread != null;
                if (thread == null) {
                    Thread made = factory.newThread(this::loop);
                    made.setName(element.name());
                    made.start();
                    thread = made;
                }
            }
        }
    }

    /**
     * Ends the loop after the current step and waits for that, unless called from the step itself. Flush first, or the
     * step may never return.
     */
    public synchronized void stop() {
        boolean interrupted = false;
        while (thread != null) {
            wanted = false;
            if (isCurrent()) {
                break;
            }
            try {
                Wait.on(this, forEnd);
            } catch (FlushingException e) {
                interrupted = Thread.interrupted();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Stops the task for good, as for a pad that was released. */
    public void dispose() {
        stop();
        element.lifecycle.tasks.remove(this);
    }

    /** Whether the calling thread is this task's. */
    public boolean isCurrent() {
        return Thread.currentThread().equals(thread);
    }

    boolean isRunning() {
        return thread != null;
    }

    synchronized void cancel() {
        wanted = false;
    }

    private void loop() {
        synchronized (this) {
            record = WaitRecord.current();
        }
        try (Scope _ = element.account().enter()) {
            do {
                FlowResult result = FlowResult.OK;
                while (result == FlowResult.OK && wanted) {
                    if (restarted) {
                        restarted = false;
                    }
                    result = runStep();
                }
                explain(result);
            } while (goesOn());
        }
    }

    private FlowResult runStep() {
        try (Scope _ = Meter.measure(element.meter, 0, 0)) {
            return step.run();
        } catch (FlushingException e) {
            return FlowResult.FLUSHING;
        } catch (Exception | Error e) {
            element.fail(e);
            return FlowResult.ERROR;
        }
    }

    private synchronized boolean goesOn() {
        if (wanted && restarted) {
            return true;
        }
        thread = null;
        record = null;
        notifyAll();
        return false;
    }

    private void explain(FlowResult result) {
        if (!wanted || restarted || element.pipelineFailure().isPresent()) {
            return;
        }
        if (result == FlowResult.NOT_LINKED) {
            String loose = Topology.downstreamFrom(element).stream()
                    .flatMap(e -> e.srcPads().stream())
                    .filter(pad -> Topology.realPeer(pad).isEmpty())
                    .map(Pad::toString)
                    .findFirst()
                    .orElse("an output");
            element.fail(new PipelineException(SrcPad.notLinked(loose)));
        } else if (result == FlowResult.NOT_NEGOTIATED || result == FlowResult.ERROR) {
            element.fail(new PipelineException("streaming stopped: an element downstream "
                    + (result == FlowResult.ERROR
                            ? "failed"
                            : "got data without caps that it takes; add a parser or a caps filter")));
        }
    }
}
