package dev.millrace.audio.internal.wav;

import dev.millrace.audio.internal.frames.GrowingPool;
import dev.millrace.audio.internal.frames.Units;
import dev.millrace.base.ByteInput;
import dev.millrace.base.Demuxer;
import dev.millrace.caps.Caps;
import dev.millrace.caps.Structure;
import dev.millrace.event.Event;
import dev.millrace.event.SeekEvent;
import dev.millrace.event.TagEvent;
import dev.millrace.graph.MemoryPlanner;
import dev.millrace.graph.Pad;
import dev.millrace.graph.PipelineException;
import dev.millrace.graph.SrcPad;
import dev.millrace.memory.Buffer;
import dev.millrace.memory.MapMode;
import dev.millrace.memory.Mapping;
import dev.millrace.node.Property;
import dev.millrace.query.ConvertQuery;
import dev.millrace.query.DurationQuery;
import dev.millrace.query.FormatsQuery;
import dev.millrace.query.PositionQuery;
import dev.millrace.query.Query;
import dev.millrace.query.Seeking;
import dev.millrace.query.SeekingQuery;
import dev.millrace.time.ClockTime;
import dev.millrace.time.Format;
import dev.millrace.time.Seek;
import dev.millrace.time.Segment;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads WAV in its RIFF, RIFX, RF64 and BW64 forms, with its tags:
 * {@code filesrc location=in.wav ! wavparse ! audioconvert ! fakesink}. A file that ends early gives what it has and
 * then fails.
 */
public final class WavParse extends Demuxer {
    private static final Caps INPUT = Caps.of(Structure.of("audio/x-wav"), Structure.of("audio/x-rf64"));
    private static final Caps OUTPUT = WavFormat.allCaps();
    private static final int LARGEST_BUFFER = 64 << 10;
    private static final long LONGEST_BUFFER = 200 * ClockTime.MILLISECOND;

    /** More than this after the last chunk is hardly padding or a tag. */
    private static final int MOST_STRAY_BYTES = 4096;

    private final Supplier<Boolean> ignoreLength = declare(Property.ofBoolean(
            "ignore-length", false, "Read samples to the end of the input, whatever the header says"));
    private final SrcPad src = addSrcPad(OUTPUT);
    private final GrowingPool pool = new GrowingPool(src);
    private volatile @Nullable Track track;

    // Used on the demuxer's thread.
    private long position;
    private boolean trailerRead;
    private boolean tagsPending;

    /**
     * The samples of the open file.
     *
     * @param size their bytes, or {@link WavChunks#TO_THE_END}
     * @param present how many of those the input has, or -1 if that is unknown
     * @param seekable whether the input is a file rather than a stream that arrives in its own time
     */
    private record Track(
            WavChunks chunks, WavFormat format, long size, long present, int bufferSize, boolean seekable) {
        Units units() {
            return format.units;
        }
    }

    public WavParse() {
        super(INPUT);
    }

    @Override
    protected void open(ByteInput input) {
        Track opened;
        try {
            opened = readHeader(input);
        } catch (IllegalArgumentException e) {
            throw new PipelineException("cannot read " + sinkPad().describeOrigin() + ": " + e.getMessage(), e);
        }
        track = opened;
        position = 0;
        tagsPending = true;
        if (src.isLinked() && src.peerCaps(opened.format.caps).isEmpty()) {
            throw src.negotiationFailure(opened.format.caps);
        }
        beginOutput(src, opened.format.caps);
    }

    private Track readHeader(ByteInput input) {
        WavChunks chunks = new WavChunks(input);
        chunks.readHeader();
        long size = ignoreLength.get() ? WavChunks.TO_THE_END : chunks.dataSize();
        long length = input.size();
        long rest = length < chunks.dataStart() ? -1 : length - chunks.dataStart();
        boolean seekable = input.isSeekable();
        trailerRead = size == WavChunks.TO_THE_END;
        if (!trailerRead && seekable && rest > size) {
            input.seek(chunks.dataStart() + size);
            readTrailer(input, chunks);
            moveTo(input, chunks.dataStart());
        }
        Units units = chunks.format().units;
        int block = units.blockSize();
        int bufferSize =
                (int) Math.max(block, Math.min(LARGEST_BUFFER, units.timeToBytes(LONGEST_BUFFER)) / block * block);
        long present = size == WavChunks.TO_THE_END ? rest : rest < 0 ? size : Math.min(size, rest);
        return new Track(chunks, chunks.format(), size, present, bufferSize, seekable);
    }

    private void readTrailer(ByteInput input, WavChunks chunks) {
        long stray = chunks.readTrailer();
        trailerRead = true;
        if (stray >= 0 && input.peek(MOST_STRAY_BYTES + 1).length > MOST_STRAY_BYTES) {
            warn(sinkPad().describeOrigin() + " goes on after byte " + stray
                    + ", where its header says that it ends; if that is sound, set ignore-length=true on wavparse");
        }
    }

    private void moveTo(ByteInput input, long offset) {
        if (!input.seek(offset)) {
            throw new PipelineException(
                    "cannot go to byte " + offset + " of " + sinkPad().describeOrigin());
        }
    }

    @Override
    protected boolean readNext(ByteInput input) {
        Track open = Objects.requireNonNull(track);
        pushTags(open);
        long end = open.size == WavChunks.TO_THE_END ? Long.MAX_VALUE : open.size;
        long stop = segment().stop() == ClockTime.NONE
                ? end
                : Math.min(end, open.units().timeToBytesCeil(segment().stop()));
        if (position >= stop) {
            if (position == end && !trailerRead) {
                Structure before = open.chunks.tags();
                readTrailer(input, open.chunks);
                tagsPending = !open.chunks.tags().equals(before);
                pushTags(open);
            }
            return false;
        }
        pool.open();
        // A demuxer is not told when it is unblocked, so the pool follows the input here.
        if (sinkPad().isFlushing()) {
            pool.unblock();
        }
        if (src.takeReconfigure()) {
            pool.reconfigure();
        }
        int wanted = (int) Math.min(open.bufferSize, stop - position);
        int count = pushSamples(input, open, wanted);
        position += count;
        if (count == wanted || (count > 0 && count % open.units().blockSize() == 0)) {
            return true;
        }
        reportEnd(open);
        return false;
    }

    /** Gives the bytes that were read, which are whole blocks unless the input or the samples have ended. */
    private int pushSamples(ByteInput input, Track open, int wanted) {
        Buffer buffer = pool.acquire(open.bufferSize);
        int count;
        try (Mapping mapping = buffer.map(MapMode.WRITE)) {
            count = fill(input, mapping.segment().asSlice(0, wanted), open);
            if (open.format.sampleSize > 0 && !open.format.order.isSorted()) {
                open.format.order.rearrange(mapping.segment().asSlice(0, count), open.format.sampleSize, true);
            }
        } catch (RuntimeException e) {
            buffer.close();
            throw e;
        }
        int usable = open.format.sampleSize > 0 ? count - count % open.units().blockSize() : count;
        if (usable == 0) {
            buffer.close();
        } else {
            push(src, open.units().stamp(buffer.truncate(usable), 0, position));
        }
        return count;
    }

    /** A stream's bytes go on as soon as they make whole blocks, so that live sound is not held back. */
    private static int fill(ByteInput input, MemorySegment target, Track open) {
        int block = open.units().blockSize();
        int goal = (int) target.byteSize();
        int count = 0;
        while (count < goal) {
            int read = input.read(target.asSlice(count, goal - count));
            if (read < 0) {
                break;
            }
            count += read;
            goal = open.seekable ? goal : Math.min(goal, Math.ceilDiv(count, block) * block);
        }
        return count;
    }

    private void pushTags(Track open) {
        if (tagsPending) {
            tagsPending = false;
            push(src, new TagEvent(open.chunks.tags().with("container-format", "WAV"), true));
        }
    }

    private void reportEnd(Track open) {
        String origin = sinkPad().describeOrigin();
        if (open.size != WavChunks.TO_THE_END) {
            String fault = origin + " is cut short: it has " + Math.min(position, open.present) + " of the " + open.size
                    + " bytes of sound that its header promises";
            if (isFinishing()) {
                warn(fault);
            } else {
                failAtEnd(new PipelineException(
                        fault + "; get a whole copy, or set ignore-length=true on wavparse to make do with this one"));
            }
        } else if (open.format.sampleSize > 0 && position % open.units().blockSize() != 0) {
            warn(origin + " ends in the middle of a frame, so it may be cut short");
        } else if (open.present >= 0 && !ignoreLength.get()) {
            warn("the header of " + origin + " gives no length, so it was read to its end and may be incomplete");
        }
    }

    @Override
    protected boolean isSeekable() {
        return true;
    }

    @Override
    protected Segment seek(ByteInput input, Segment segment) {
        Track open = Objects.requireNonNull(track);
        long target = Math.min(open.units().timeToBytes(segment.position()), Long.MAX_VALUE / 2);
        position = open.present < 0 ? target : Math.min(target, open.present);
        moveTo(input, open.chunks.dataStart() + position);
        return segment;
    }

    @Override
    protected long duration() {
        return track instanceof Track open && open.present >= 0
                ? open.units().bytesToTime(open.present)
                : ClockTime.NONE;
    }

    @Override
    protected void stop() {
        track = null;
        pool.close();
    }

    @Override
    protected boolean onEvent(Pad pad, Event event) throws Exception {
        if (event instanceof SeekEvent request && track instanceof Track open) {
            Optional<Seek> inTime = open.units().convert(request.seek(), Format.TIME);
            return inTime.isPresent() && super.onEvent(pad, new SeekEvent(inTime.get(), request.stamp()));
        }
        return super.onEvent(pad, event);
    }

    @Override
    protected Optional<?> onQuery(Pad pad, Query<?> query) {
        if (!(pad instanceof SrcPad && track instanceof Track open)) {
            return super.onQuery(pad, query);
        }
        Units units = open.units();
        return switch (query) {
            case ConvertQuery q -> units.convert(q.from(), q.value(), q.to());
            case FormatsQuery q -> q.answer(Units.FORMATS);
            case DurationQuery q ->
                open.present < 0 ? Optional.empty() : units.convert(Format.BYTES, open.present, q.format());
            case PositionQuery q ->
                super.onQuery(pad, new PositionQuery(Format.TIME))
                        .flatMap(time -> units.convert(Format.TIME, (Long) time, q.format()));
            case SeekingQuery q
            when q.format() == Format.DEFAULT ->
                q.answer(new Seeking(open.seekable, 0, open.present < 0 ? -1 : units.bytesToFrames(open.present)));
            default -> super.onQuery(pad, query);
        };
    }

    @Override
    protected void planMemory(MemoryPlanner plan) {
        super.planMemory(plan);
        pool.plan(plan, track instanceof Track open ? open.bufferSize : 0);
    }
}
