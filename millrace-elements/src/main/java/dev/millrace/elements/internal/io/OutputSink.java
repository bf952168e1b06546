package dev.millrace.elements.internal.io;

import dev.millrace.base.Sink;
import dev.millrace.caps.Caps;
import dev.millrace.event.Event;
import dev.millrace.event.SegmentEvent;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.memory.BufferList;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.Location;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.query.UriQuery;
import dev.millrace.time.Format;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A sink that writes an {@link Output}, and names it in every error. A byte segment moves the position. */
abstract class OutputSink extends Sink {
    private volatile @Nullable Output output;
    private volatile String destination = "";
    private long charged;
    private boolean failed;

    private interface Step {
        void apply(Output output) throws IOException;
    }

    OutputSink() {
        super(Caps.ANY);
        declare(SYNC.withDefault(false));
    }

    /** The path that the properties name now, if the sink writes to one; throws if they should and do not. */
    abstract Optional<Path> place();

    /** Whether the output will be able to seek; muxers may ask before it is opened. */
    abstract boolean canSeek();

    /** Checks that the output can be written, and leaves it untouched. */
    abstract Output open() throws IOException;

    /** The bytes in which a seekable output collects small pieces. */
    int scratchSize() {
        return 64 << 10;
    }

    /** Whether the output is a {@link PipeOutput}. */
    boolean isPipe() {
        return !canSeek();
    }

    final MemorySegment newScratch() {
        int size = scratchSize();
        account().charge(size);
        charged += size;
        return Arena.ofAuto().allocate(size);
    }

    final Output pipe(Endpoint<OutputStream> endpoint) {
        return new PipeOutput(endpoint, this, sinkPad()::isFlushing);
    }

    @Override
    protected final void start() {
        destination = place().map(Places::quoted).orElse("the output stream");
        failed = false;
        try {
            output = open();
        } catch (IOException e) {
            throw PipelineException.failedTo("write " + destination, e);
        }
    }

    private void perform(Step step) {
        try {
            if (output instanceof Output current) {
                step.apply(current);
            }
        } catch (IOException e) {
            failed = true;
            throw PipelineException.failedTo("write " + destination, e);
        }
    }

    @Override
    protected final FlowResult render(Buffer buffer) {
        return write(List.of(buffer));
    }

    @Override
    protected final FlowResult render(BufferList list) {
        return write(list);
    }

    private FlowResult write(Iterable<Buffer> buffers) {
        boolean urgent = false;
        try (Pieces pieces = new Pieces()) {
            for (Buffer buffer : buffers) {
                pieces.add(buffer);
                urgent |= buffer.has(BufferFlag.SYNC_AFTER);
            }
            perform(current -> current.write(pieces.segments()));
        }
        if (urgent) {
            perform(Output::writeOut);
        }
        return FlowResult.OK;
    }

    @Override
    protected final void finish() {
        // A pipeline that failed before it had any data must not empty an existing file.
        perform(pipelineFailure().isPresent() || failed ? Output::writeOut : Output::finish);
    }

    @Override
    protected final void flush() {
        perform(Output::startOver);
    }

    @Override
    protected final void unblock() {
        if (output instanceof Output current) {
            current.wake();
        }
    }

    @Override
    protected final void stop() {
        try {
            perform(Output::close);
        } finally {
            output = null;
            account().refund(charged);
            charged = 0;
        }
    }

    @Override
    protected final boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SegmentEvent change && change.segment().format() == Format.BYTES) {
            perform(current -> current.moveTo(change.segment().start()));
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected final Optional<?> onQuery(Pad pad, Query<?> query) {
        Output current = output;
        try {
            return switch (query) {
                case SeekingQuery q ->
                    q.answer(new Seeking(
                            q.format() == Format.BYTES && (current == null ? canSeek() : current.isSeekable()), 0, -1));
                case PositionQuery q when q.format() == Format.BYTES && current != null -> q.answer(current.position());
                case FormatsQuery q -> q.answer(List.of(Format.BYTES));
                case UriQuery _ -> place().map(path -> new Location(path.toUri()));
                default -> super.onQuery(pad, query);
            };
        } catch (PipelineException unset) {
            return Optional.empty();
        }
    }

    @Override
    protected final void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        if (isPipe()) {
            plan.estimates(2L * PipeOutput.CHUNK, "bytes being written");
        } else if (scratchSize() > 0) {
            plan.uses(1, scratchSize(), "write buffer");
        }
    }
}
