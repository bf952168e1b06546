package dev.millrace.elements.internal.io;

import dev.millrace.base.Source;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Fraction;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.Memory;
import dev.millrace.node.Property;
import dev.millrace.query.Location;
import dev.millrace.query.Query;
import dev.millrace.query.UriQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Segment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbered files, each as one buffer, until one is missing: {@code multifilesrc location=frame%03d.png
 * caps=image/png,framerate=25/1 ! pngdec ! fakesink}. With a frame rate in the caps, buffers get timestamps and the
 * stream can seek.
 */
public final class MultiFileSrc extends Source {
    private final Supplier<String> location =
            declare(Property.ofString("location", "%05d", "The files' name, with %d or %05d for the number"));
    private final Supplier<Integer> index = number("index", 0, "The number of the first file to read");
    private final Supplier<Integer> startIndex = number("start-index", 0, "The lowest number, where a loop restarts");
    private final Supplier<Integer> stopIndex = number("stop-index", -1, "The highest number; -1 for no limit");
    private final Supplier<Boolean> loop =
            declare(Property.ofBoolean("loop", false, "Start again after the last file"));
    private final Supplier<Caps> caps = declare(Property.ofCaps("caps", Caps.ANY, "The format of the files"));
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong largest = new AtomicLong();
    private volatile NamePattern names = new NamePattern(location.get());
    private volatile @Nullable Fraction rate;
    private volatile long current;
    private volatile @Nullable Set<Object> inputs;

    // Used on the streaming thread.
    private long frame;
    private long offset;
    private boolean anyRead;

    public MultiFileSrc() {
        super(Caps.ANY, Format.BYTES);
    }

    private Supplier<Integer> number(String name, int least, String description) {
        return declare(Property.ofInt(name, least, description).withRange(least, Integer.MAX_VALUE));
    }

    private long first() {
        return Math.max(index.get(), startIndex.get());
    }

    private boolean exists(long number) {
        return (stopIndex.get() < 0 || number <= stopIndex.get()) && Files.exists(names.path(number));
    }

    /** Whether a file is one of the series, under whatever name. */
    boolean reads(Path file) throws IOException {
        if (!Files.exists(file)) {
            return false;
        }
        Set<Object> known = inputs;
        if (known == null) {
            known = new HashSet<>();
            for (long number = loop.get() ? startIndex.get() : first(); exists(number) || number < first(); number++) {
                if (exists(number)) {
                    known.add(identity(names.path(number)));
                }
                if (!names.isNumbered()) {
                    break;
                }
            }
            inputs = known;
        }
        return known.contains(identity(file));
    }

    private static Object identity(Path file) throws IOException {
        Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
        return key != null ? key : file.toRealPath();
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        inputs = null;
        switch (property.name()) {
            case "location" -> names = new NamePattern(location.get());
            case "index" -> next.set(first());
            default -> {}
        }
    }

    @Override
    protected Caps possibleCaps() {
        return caps.get();
    }

    @Override
    protected void start() {
        current = first();
        next.set(current);
        frame = 0;
        offset = 0;
        anyRead = false;
        if (!Files.exists(names.path(current))) {
            throw new PipelineException("cannot read " + Places.quoted(names.path(current))
                    + ": no such file or directory" + (exists(current + 1) ? "; set index=" + (current + 1) : ""));
        }
        Caps format = caps.get().isAny() ? srcPad().peerCaps(Caps.ANY) : caps.get();
        rate = format.size() != 1
                ? null
                : format.structure(0)
                        .getFraction("framerate")
                        .filter(given -> given.numerator() > 0)
                        .orElse(null);
        setFormat(rate == null ? Format.BYTES : Format.TIME);
    }

    @Override
    protected void stop() {
        inputs = null;
    }

    @Override
    protected @Nullable Buffer create() {
        long number = next.get();
        if (!exists(number) && loop.get() && anyRead) {
            number = startIndex.get();
        }
        if (!exists(number)) {
            return null;
        }
        current = number;
        next.set(number + 1);
        Buffer buffer = readWhole(names.path(number)).setOffset(offset);
        anyRead = true;
        offset += buffer.size();
        if (rate instanceof Fraction perSecond) {
            long start = timeOf(frame++, perSecond);
            buffer.setPts(start).setDuration(timeOf(frame, perSecond) - start);
        }
        return buffer.setEndOffset(offset);
    }

    private static long timeOf(long frame, Fraction rate) {
        return ClockTime.scale(frame, ClockTime.SECOND * rate.denominator(), rate.numerator());
    }

    private Buffer readWhole(Path file) {
        try {
            if (!Files.isRegularFile(file)) {
                throw new IOException("it is not a regular file");
            }
            ChannelInput input = new ChannelInput(file);
            try {
                long size = input.length();
                if (size > Memory.MAX_SIZE) {
                    throw new IOException("a buffer holds at most 2 GiB; read large files with filesrc and concat");
                }
                largest.accumulateAndGet(size, Math::max);
                return Objects.requireNonNullElseGet(input.read(0, (int) size, account()), Buffer::empty);
            } finally {
                input.stop();
            }
        } catch (IOException e) {
            throw PipelineException.failedTo("read " + Places.quoted(file), e);
        }
    }

    @Override
    protected boolean isSeekable() {
        return rate != null && !loop.get();
    }

    @Override
    protected void seek(Segment segment) {
        Fraction perSecond = Objects.requireNonNull(rate);
        // The last frame that starts at or before the position; starts are rounded down.
        frame = ClockTime.scaleCeil(
                        segment.position() + 1, perSecond.numerator(), ClockTime.SECOND * perSecond.denominator())
                - 1;
        next.set(first() + frame);
    }

    @Override
    protected long duration() {
        return rate instanceof Fraction perSecond && !loop.get() && stopIndex.get() >= first()
                ? timeOf(stopIndex.get() - first() + 1, perSecond)
                : -1;
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        return query instanceof UriQuery q && !location.get().isEmpty()
                ? q.answer(new Location(names.path(current).toUri()))
                : super.onQuery(pad, query);
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        plan.producesAbout(srcPad(), 1, largest.get(), "the largest file so far");
    }
}
