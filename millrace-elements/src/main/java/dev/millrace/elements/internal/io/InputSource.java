package dev.millrace.elements.internal.io;

import dev.millrace.base.ByteSource;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source that reads an {@link Input}, and names it in every error. */
abstract class InputSource extends ByteSource implements PipeInput.Host {
    private volatile @Nullable Input input;
    private volatile Object opened = "";
    private boolean kept;

    /** The path or the stream that the properties name now; throws if they name none. */
    abstract Object origin();

    abstract Input open(Object origin) throws IOException;

    /** Runs on the streaming thread before each read that may block. */
    void beforeRead(PipeInput pipe) {}

    @Override
    public final boolean shouldGiveUp() {
        return isInterrupted();
    }

    @Override
    public final boolean isRehearsing() {
        return isDryRun();
    }

    @Override
    protected final void start() {
        Object origin = origin();
        if (!kept || !origin.equals(opened)) {
            opened = origin;
            kept = false;
            try {
                input = open(origin);
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }

    private PipelineException failure(IOException cause) {
        return PipelineException.failedTo(
                "read " + (opened instanceof Path ? Places.quoted(opened) : "the input stream"), cause);
    }

    @Override
    protected final @Nullable Buffer read(long offset, int size) {
        Input current = Objects.requireNonNull(input);
        if (current instanceof PipeInput pipe) {
            beforeRead(pipe);
        }
        try {
            return current.read(offset, size, account());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    protected final void unblock() {
        if (input instanceof Input current) {
            current.wake();
        }
    }

    @Override
    protected final void stop() throws IOException {
        kept = Objects.requireNonNull(input).stop();
    }

    @Override
    protected final boolean isSeekable() {
        return input instanceof Input current && current.isSeekable();
    }

    @Override
    protected final long duration() {
        return input instanceof Input current ? current.length() : -1;
    }

    @Override
    protected final Optional<?> onQuery(Pad pad, Query<?> query) {
        if (query instanceof UriQuery q) {
            try {
                return origin() instanceof Path path ? q.answer(new Location(path.toUri())) : Optional.empty();
            } catch (PipelineException unset) {
                return Optional.empty();
            }
        }
        return super.onQuery(pad, query);
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (input instanceof PipeInput) {
            plan.estimates(PipeInput.CHUNK, "bytes being read");
        }
    }
}
