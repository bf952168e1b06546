package dev.millrace.graph;

import dev.millrace.node.State;
import dev.millrace.wait.Scope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Takes one element, and a bin's children with it, through its states. Starting and stopping each take two passes over
 * the whole tree: every pad is active before any thread starts, and every wait is woken before any thread is joined.
 */
final class Lifecycle {
    private final Element element;
    final RecordedLock lock;
    final List<StreamTask> tasks = new CopyOnWriteArrayList<>();
    // Written under the lock.
    volatile State state = State.NULL;
    /** The state that a change in progress leads to; children that are added meanwhile go by it. */
    volatile State goal = State.NULL;
    /** Whether pads are active and tasks may start. Changed under the lock of {@link #tasks}. */
    volatile boolean streaming;

    private boolean launched;

    private interface Hook {
        void run() throws Exception;
    }

    Lifecycle(Element element) {
        this.element = element;
        this.lock = new RecordedLock(element, "another change of state");
    }

    void changeTo(State target) {
        lock.lock();
        try {
            while (state != target) {
                step(neighbour(target));
                launch();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Follows the parent, also if that moves on meanwhile. */
    void follow(Lifecycle parent) {
        lock.lock();
        try {
            while (state != parent.goal) {
                step(neighbour(parent.goal));
                if (parent.goal.compareTo(State.PAUSED) >= 0) {
                    launch();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private State neighbour(State target) {
        boolean up = target.compareTo(state) > 0;
        return target == state
                ? state
                : switch (state) {
                    case NULL, PLAYING -> up ? State.READY : State.PAUSED;
                    case READY -> up ? State.PAUSED : State.NULL;
                    case PAUSED -> up ? State.PLAYING : State.READY;
                };
    }

    private void step(State next) {
        State previous = state;
        if (next == previous) {
            return;
        }
        if (element instanceof Pipeline pipeline && pipeline.parent().isEmpty()) {
            pipeline.beforeChange(previous, next);
        }
        if (next.compareTo(previous) > 0) {
            rise(next);
        } else {
            fall(next);
        }
        state = next;
        element.stateChanged(previous, next);
    }

    private void rise(State next) {
        switch (next) {
            case READY -> run(element::onOpen);
            case PAUSED -> {
                element.clearEnded();
                run(element::onStart);
                setStreaming(true);
            }
            default -> run(element::onPlay);
        }
        goal = next;
        try {
            moveChildren(next, true);
        } catch (RuntimeException e) {
            fall(state);
            throw e;
        }
    }

    private void fall(State next) {
        goal = next;
        if (next == State.READY) {
            unblock();
        } else if (next == State.PAUSED) {
            runToEnd(element::onPause);
        }
        moveChildren(next, false);
        if (next == State.READY) {
            tasks.forEach(StreamTask::stop);
            element.sinkPads().forEach(Pad::reset);
            element.srcPads().forEach(Pad::reset);
            runToEnd(element::onStop);
            element.setPrerolling(false);
            launched = false;
        } else if (next == State.NULL) {
            runToEnd(element::onClose);
            element.contexts.dropTransient();
        }
    }

    private void moveChildren(State next, boolean up) {
        if (!(element instanceof Bin bin)) {
            return;
        }
        for (Element child : Topology.sinksFirst(bin)) {
            Lifecycle other = child.lifecycle;
            other.lock.lock();
            try {
                while (bin.equals(child.parent().orElse(null))
                        && (up ? other.state.compareTo(next) < 0 : other.state.compareTo(next) > 0)) {
                    if (other.state == State.PAUSED && up) {
                        other.launch();
                    }
                    other.step(other.neighbour(next));
                }
            } finally {
                other.lock.unlock();
            }
        }
    }

    private void launch() {
        lock.lock();
        try {
            if (state == State.PAUSED && !launched) {
                launched = true;
                if (element instanceof Bin bin) {
                    Topology.sinksFirst(bin).forEach(child -> child.lifecycle.launch());
                }
                run(element::onStarted);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Called with no lock, so that it reaches an element whose lock a blocked thread holds. */
    private void unblock() {
        if (goal.compareTo(State.READY) > 0) {
            goal = State.READY;
        }
        if (streaming) {
            setStreaming(false);
            tasks.forEach(StreamTask::cancel);
            runToEnd(element::onUnblock);
        }
        if (element instanceof Bin bin) {
            // Downstream first, so that no element takes a stopped neighbour upstream for a failure.
            Topology.sinksFirst(bin).forEach(child -> child.lifecycle.unblock());
        }
    }

    /** A flush that ends while the element stops must not leave it open to waiting. */
    void unblockAgainIfStopping() {
        if (!streaming) {
            runToEnd(element::onUnblock);
        }
    }

    private void setStreaming(boolean on) {
        synchronized (tasks) {
            streaming = on;
            // An input is never active while its outputs are not, or it would seem to refuse what it cannot pass on.
            for (List<? extends Pad> side : on
                    ? List.of(element.srcPads(), element.sinkPads())
                    : List.of(element.sinkPads(), element.srcPads())) {
                side.forEach(pad -> pad.setActive(on));
            }
        }
    }

    private void run(Hook hook) {
        try (Scope _ = element.account().enter()) {
            hook.run();
        } catch (Exception | LinkageError e) {
            element.fail(e);
            throw new PipelineException(element + ": " + PipelineException.describe(e), e);
        }
    }

    /** Going down never stops half way; a failure is only posted. */
    private void runToEnd(Hook hook) {
        try {
            hook.run();
        } catch (Exception | LinkageError e) {
            element.fail(e);
        }
    }
}
