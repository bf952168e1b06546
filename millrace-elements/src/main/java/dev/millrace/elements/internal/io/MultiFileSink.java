package dev.millrace.elements.internal.io;

import dev.millrace.base.Sink;
import dev.millrace.caps.Bytes;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.caps.ValueArray;
import dev.millrace.event.CustomEvent;
import dev.millrace.event.Event;
import dev.millrace.graph.FlowResult;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.BufferFlag;
import dev.millrace.message.ElementMessage;
import dev.millrace.node.Property;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes numbered files, by default one for each buffer: {@code videotestsrc num-buffers=9 ! pngenc ! multifilesink
 * location=frame%03d.png}. A name with no number is replaced whole each time, so that readers never see half a file.
 */
public final class MultiFileSink extends Sink {
    private static final Set<StandardOpenOption> REPLACE =
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);

    private final Supplier<String> location =
            declare(Property.ofString("location", "%05d", "The files' name, with %d or %05d for the number"));
    private final Supplier<Integer> firstIndex =
            declare(Property.ofInt("index", 0, "The number of the first file").withRange(0, Integer.MAX_VALUE));
    private final Supplier<NextFile> nextFile =
            declare(Property.ofEnum("next-file", NextFile.BUFFER, "When to start a new file"));
    private final Supplier<Integer> maxFiles =
            declare(Property.ofInt("max-files", 0, "Files to keep, deleting older ones; 0 for all")
                    .withRange(0, Integer.MAX_VALUE));
    private final Supplier<Long> maxSize = amount("max-file-size", 2L << 30, "Bytes in a file, for next-file=max-size");
    private final Supplier<Long> maxDuration =
            amount("max-file-duration", -1, "Nanoseconds in a file, for next-file=max-duration; -1 for no limit");
    private final Supplier<Long> keyDistance = amount(
            "min-keyframe-distance", 10 * ClockTime.SECOND, "Least nanoseconds in a file, for next-file=key-frame");
    private final Supplier<Boolean> postMessages =
            declare(Property.ofBoolean("post-messages", false, "Post a message for each finished file"));
    private volatile NamePattern names = new NamePattern(location.get());

    // Used on the streaming thread.
    private final Deque<Path> written = new ArrayDeque<>();
    private List<MemorySegment> headers = List.of();
    private @Nullable Part part;
    private long index;

    private enum NextFile {
        BUFFER,
        DISCONT,
        KEY_FRAME,
        KEY_UNIT_EVENT,
        MAX_SIZE,
        MAX_DURATION
    }

    /** The file that is being written, as {@code draft} until it is complete. */
    private record Part(Path file, Path draft, Output output, long pts, long duration) {}

    public MultiFileSink() {
        super(Caps.ANY);
        declare(SYNC.withDefault(false));
    }

    private Supplier<Long> amount(String name, long initial, String description) {
        return declare(Property.ofLong(name, initial, description).withRange(-1L, Long.MAX_VALUE));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        super.onPropertyChanged(property);
        names = new NamePattern(location.get());
    }

    @Override
    protected void start() {
        index = firstIndex.get();
        written.clear();
        headers = List.of();
        Path file = names.path(index);
        try {
            Clashes.check(this, file);
            Places.checkWritable(file);
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    @Override
    protected void configure(Caps caps) {
        headers = caps.structure(0).get("streamheader", ValueArray.class).stream()
                .flatMap(array -> array.values().stream())
                .filter(Bytes.class::isInstance)
                .map(header -> MemorySegment.ofArray(((Bytes) header).toArray()))
                .toList();
    }

    @Override
    protected FlowResult render(Buffer buffer) {
        if (part instanceof Part open && startsNewFile(open, buffer)) {
            finish();
        }
        boolean single = nextFile.get() == NextFile.BUFFER;
        Path file = part == null ? names.path(index) : part.file;
        try (Pieces pieces = new Pieces()) {
            if (part == null) {
                part = begin(file, buffer, single);
                if (!single && !buffer.has(BufferFlag.HEADER) && index > firstIndex.get()) {
                    part.output.write(headers);
                }
            } else if (part.pts == ClockTime.NONE) {
                part = new Part(file, part.draft, part.output, buffer.pts(), buffer.duration());
            }
            pieces.add(buffer);
            part.output.write(pieces.segments());
        } catch (IOException e) {
            abandon(e);
            throw failure(file, e);
        }
        if (single) {
            finish();
        }
        return FlowResult.OK;
    }

    private boolean startsNewFile(Part open, Buffer buffer) {
        long age = open.pts == ClockTime.NONE || buffer.pts() == ClockTime.NONE ? -1 : buffer.pts() - open.pts;
        return switch (nextFile.get()) {
            case BUFFER -> true;
            case DISCONT -> buffer.has(BufferFlag.DISCONT);
            case KEY_FRAME -> !buffer.has(BufferFlag.DELTA_UNIT) && age >= Math.max(0, keyDistance.get());
            case KEY_UNIT_EVENT -> false;
            case MAX_SIZE -> maxSize.get() >= 0 && open.output.position() + buffer.size() > maxSize.get();
            case MAX_DURATION ->
                maxDuration.get() >= 0 && age >= 0 && age + Math.max(1, buffer.duration()) > maxDuration.get();
        };
    }

    private Part begin(Path file, Buffer first, boolean single) throws IOException {
        Clashes.check(this, file);
        if (Places.isPipe(file)) {
            throw new IOException("it is not a regular file; use filesink");
        }
        boolean replaces = single && !names.isNumbered() && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
        Path draft = replaces
                ? file.resolveSibling(
                        "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".part")
                : file;
        Output output =
                new ChannelOutput(() -> new SteadyChannel(draft, REPLACE), false, MemorySegment.ofArray(new byte[0]));
        return new Part(file, draft, output, first.pts(), first.duration());
    }

    /** Lets go of a file that could not be written. */
    private void abandon(IOException cause) {
        Part open = part;
        part = null;
        try {
            if (open != null) {
                open.output.close();
                if (!open.draft.equals(open.file)) {
                    Files.deleteIfExists(open.draft);
                }
            }
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
    }

    @Override
    protected void finish() {
        Part open = part;
        if (open == null) {
            return;
        }
        try {
            open.output.finish();
            open.output.close();
            if (!open.draft.equals(open.file)) {
                Files.move(open.draft, open.file, StandardCopyOption.ATOMIC_MOVE);
            }
            part = null;
            if (maxFiles.get() > 0 && !open.file.equals(written.peekLast())) {
                written.add(open.file);
                while (written.size() > maxFiles.get()) {
                    Files.deleteIfExists(written.remove());
                }
            }
        } catch (IOException e) {
            abandon(e);
            throw failure(open.file, e);
        }
        if (postMessages.get()) {
            post(new ElementMessage(this, describe(open)));
        }
        index++;
    }

    private Structure describe(Part done) {
        boolean timed = done.pts != ClockTime.NONE && segment().format() == Format.TIME;
        return Structure.of("GstMultiFileSink")
                .with("filename", done.file.toString())
                .with("index", (int) index)
                .with("timestamp", done.pts)
                .with("stream-time", timed ? segment().toStreamTime(done.pts) : ClockTime.NONE)
                .with("running-time", timed ? segment().toRunningTime(done.pts) : ClockTime.NONE)
                .with("duration", done.duration);
    }

    private static PipelineException failure(Path file, IOException cause) {
        return PipelineException.failedTo("write " + Places.quoted(file), cause);
    }

    @Override
    protected void stop() {
        finish();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof CustomEvent custom
                && custom.isSerialized()
                && custom.structure().name().equals("GstForceKeyUnit")
                && nextFile.get() == NextFile.KEY_UNIT_EVENT) {
            finish();
        }
        return super.onEvent(pad, event);
    }
}
