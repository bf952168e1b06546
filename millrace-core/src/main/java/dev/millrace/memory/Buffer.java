package dev.millrace.memory;

import dev.millrace.time.ClockTime;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A piece of a stream: a list of {@link Memory} with timestamps, flags and metas. Reference-counted; see
 * {@link RefCounted} for ownership and threading. Setters need a {@linkplain #isWritable() writable} buffer and return
 * it. Writable metadata does not imply writable bytes: mapping for writing first copies those that are shared.
 */
public final class Buffer extends RefCounted {
    /** No offset. */
    public static final long NO_OFFSET = -1;

    private static final BufferPart[] ALL_PARTS = BufferPart.values();

    // Both lists are immutable and replaced on change, so copies can share them.
    private List<Memory> memories;
    private List<Meta> metas = List.of();
    private long pts = ClockTime.NONE;
    private long dts = ClockTime.NONE;
    private long duration = ClockTime.NONE;
    private long offset = NO_OFFSET;
    private long endOffset = NO_OFFSET;
    private int flags;

    Buffer(List<Memory> memories) {
        this.memories = memories;
    }

    /** A buffer with no bytes. */
    public static Buffer empty() {
        return new Buffer(List.of());
    }

    /** Takes ownership of the memories. */
    public static Buffer of(Memory... memories) {
        return new Buffer(List.of(memories));
    }

    /** A buffer of zeroed bytes, charged to the {@linkplain Account#current() current account}. */
    public static Buffer allocate(long size) {
        return of(Memory.allocate(size));
    }

    /** A buffer with a copy of the bytes. */
    public static Buffer copyOf(byte[] bytes) {
        Buffer buffer = allocate(bytes.length);
        buffer.fill(0, MemorySegment.ofArray(bytes));
        return buffer;
    }

    @Override
    public Buffer retain() {
        super.retain();
        return this;
    }

    /** When to present it, or {@link ClockTime#NONE}. */
    public long pts() {
        checkAlive();
        return pts;
    }

    /** When to decode it, or {@link ClockTime#NONE}. */
    public long dts() {
        checkAlive();
        return dts;
    }

    /** How long it lasts, or {@link ClockTime#NONE}. */
    public long duration() {
        checkAlive();
        return duration;
    }

    /** Its place in the stream in bytes, frames or samples, or {@link #NO_OFFSET}. */
    public long offset() {
        checkAlive();
        return offset;
    }

    /** The offset of the next buffer, or {@link #NO_OFFSET}. */
    public long endOffset() {
        checkAlive();
        return endOffset;
    }

    /** Whether the flag is set. */
    public boolean has(BufferFlag flag) {
        checkAlive();
        return (flags & flag.bit) != 0;
    }

    /** Sets {@link #pts()}, in nanoseconds within the stream's segment. */
    public Buffer setPts(long pts) {
        checkWritable();
        this.pts = pts;
        return this;
    }

    /** Sets {@link #dts()}, in nanoseconds within the stream's segment. */
    public Buffer setDts(long dts) {
        checkWritable();
        this.dts = dts;
        return this;
    }

    /** Sets {@link #duration()}, in nanoseconds. */
    public Buffer setDuration(long duration) {
        checkWritable();
        this.duration = duration;
        return this;
    }

    /** Sets {@link #offset()}. */
    public Buffer setOffset(long offset) {
        checkWritable();
        this.offset = offset;
        return this;
    }

    /** Sets {@link #endOffset()}. */
    public Buffer setEndOffset(long endOffset) {
        checkWritable();
        this.endOffset = endOffset;
        return this;
    }

    /** Sets or clears a flag. */
    public Buffer set(BufferFlag flag, boolean on) {
        checkWritable();
        flags = on ? flags | flag.bit : flags & ~flag.bit;
        return this;
    }

    /** All metas; unmodifiable. */
    public List<Meta> metas() {
        checkAlive();
        return metas;
    }

    /** The first meta of a type. */
    public <M extends Meta> Optional<M> meta(Class<M> type) {
        for (Meta meta : metas()) {
            if (type.isInstance(meta)) {
                return Optional.of(type.cast(meta));
            }
        }
        return Optional.empty();
    }

    /** Adds a meta after those that it has. */
    public Buffer addMeta(Meta meta) {
        checkWritable();
        metas = plus(metas, meta);
        return this;
    }

    /** Removes every meta of a type. */
    public Buffer removeMetas(Class<? extends Meta> type) {
        checkWritable();
        metas = metas.stream().filter(meta -> !type.isInstance(meta)).toList();
        return this;
    }

    /** Copies parts of the source's metadata to this buffer; all of it when no part is named. */
    public Buffer copyMetadata(Buffer source, BufferPart... parts) {
        checkWritable();
        source.checkAlive();
        for (BufferPart part : parts.length == 0 ? ALL_PARTS : parts) {
            switch (part) {
                case FLAGS -> flags = source.flags;
                case TIMESTAMPS ->
                    setPts(source.pts)
                            .setDts(source.dts)
                            .setDuration(source.duration)
                            .setOffset(source.offset)
                            .setEndOffset(source.endOffset);
                case METAS -> {
                    for (Meta meta : source.metas) {
                        metas = meta.describesMemory() ? metas : plus(metas, meta);
                    }
                }
            }
        }
        return this;
    }

    /** The number of bytes in all memories. */
    public long size() {
        List<Memory> all = memories();
        long size = 0;
        for (int i = 0; i < all.size(); i++) {
            size += all.get(i).size();
        }
        return size;
    }

    /** The memories, borrowed; unmodifiable. */
    public List<Memory> memories() {
        checkAlive();
        return memories;
    }

    /** Adds a memory at the end and takes ownership of it. */
    public Buffer append(Memory memory) {
        checkWritable();
        memories = plus(memories, memory);
        return this;
    }

    /** Adds the other buffer's bytes at the end, without copying them, and takes ownership of that buffer. */
    public Buffer append(Buffer other) {
        try (other) {
            checkWritable();
            for (Memory memory : other.memories()) {
                append(reference(memory));
            }
        }
        return this;
    }

    /** Releases one memory and puts another in its place, taking ownership of it. */
    public Buffer replaceMemory(int index, Memory memory) {
        checkWritable();
        List<Memory> changed = new ArrayList<>(memories);
        changed.set(index, memory).close();
        memories = List.copyOf(changed);
        return this;
    }

    /** Keeps only the first {@code newSize} bytes. */
    public Buffer truncate(long newSize) {
        checkWritable();
        Objects.checkFromIndexSize(0, newSize, size());
        if (memories.size() == 1 && memories.getFirst().isWritable()) {
            memories.getFirst().resize(0, newSize);
        } else {
            replaceAll(slice(0, newSize));
        }
        return this;
    }

    /** Maps all bytes as one segment, merging several memories first. Writing needs a writable buffer. */
    public Mapping map(MapMode mode) {
        if (memories().size() != 1) {
            if (!mode.includes(MapMode.WRITE)) {
                return Memory.merge(memories).makeMapped(mode);
            }
            checkWritable();
            replaceAll(List.of(Memory.merge(memories)));
        }
        return map(0, mode);
    }

    /** Maps one memory. Writing needs a writable buffer, and replaces a shared memory with a copy. */
    public Mapping map(int index, MapMode mode) {
        Memory memory = memories().get(index);
        if (mode.includes(MapMode.WRITE)) {
            checkWritable();
            if (!memory.isWritable()) {
                replaceMemory(index, memory.copy(0, memory.size()));
            }
        }
        return memories.get(index).map(mode);
    }

    /** Copies bytes in at {@code position}, as many as fit, and gives the count. */
    public long fill(long position, MemorySegment source) {
        long done = 0;
        long skip = position;
        for (int i = 0; i < memories().size(); i++) {
            long size = memories.get(i).size();
            long count = Math.min(size - skip, source.byteSize() - done);
            if (count > 0) {
                try (Mapping mapping = map(i, MapMode.READ_WRITE)) {
                    MemorySegment.copy(source, done, mapping.segment(), skip, count);
                }
                done += count;
            }
            skip = Math.max(0, skip - size);
        }
        return done;
    }

    /** Copies bytes out from {@code position}, as many as there are and fit, and gives the count. */
    public long extract(long position, MemorySegment target) {
        // Retained, so that a close on another thread cannot free the bytes during the copy.
        try (Buffer _ = retain()) {
            return Memory.gather(memories, position, target);
        }
    }

    /** A copy of all bytes. */
    public byte[] toArray() {
        byte[] bytes = new byte[Math.toIntExact(size())];
        extract(0, MemorySegment.ofArray(bytes));
        return bytes;
    }

    /** Compares the bytes from {@code position} with {@code other}, unsigned, over the length of {@code other}. */
    public int compare(long position, MemorySegment other) {
        byte[] own = new byte[Math.toIntExact(Math.clamp(size() - position, 0, other.byteSize()))];
        extract(position, MemorySegment.ofArray(own));
        return Arrays.compareUnsigned(own, other.toArray(ValueLayout.JAVA_BYTE));
    }

    /** A new buffer with the same metadata that shares the bytes. The caller owns it. */
    public Buffer copy() {
        return copyWith(Buffer::reference);
    }

    /** A new buffer with the same metadata and its own bytes. The caller owns it. */
    public Buffer deepCopy() {
        return copyWith(memory -> memory.copy(0, memory.size()));
    }

    Buffer copyWith(UnaryOperator<Memory> copier) {
        Buffer copy = empty();
        try {
            for (Memory memory : memories()) {
                copy.memories = plus(copy.memories, copier.apply(memory));
            }
        } catch (RuntimeException e) {
            copy.close();
            throw e;
        }
        copy.metas = metas;
        return copy.copyMetadata(this, BufferPart.FLAGS, BufferPart.TIMESTAMPS);
    }

    /** Takes this reference and gives one with writable metadata: the same buffer, or a {@link #copy()}. */
    public Buffer makeWritable() {
        if (isWritable()) {
            return this;
        }
        try (this) {
            return copy();
        }
    }

    /**
     * A new buffer that shares a range of the bytes. It keeps timestamps and offset if it starts at 0, and duration
     * and end offset if it is also the whole buffer. The caller owns it.
     */
    public Buffer region(long from, long length) {
        long size = size();
        Objects.checkFromIndexSize(from, length, size);
        if (length == size) {
            return copy();
        }
        Buffer region = new Buffer(slice(from, length)).copyMetadata(this, BufferPart.FLAGS, BufferPart.METAS);
        return from == 0 ? region.setPts(pts).setDts(dts).setOffset(offset) : region;
    }

    /** A {@link #region} of this buffer followed by {@code next}, borrowing both. The caller owns it. */
    public Buffer span(Buffer next, long from, long length) {
        try (Buffer both = copy().append(next.retain())) {
            both.duration = duration == ClockTime.NONE || next.duration == ClockTime.NONE
                    ? ClockTime.NONE
                    : duration + next.duration;
            both.endOffset = next.endOffset;
            return both.region(from, length);
        }
    }

    private List<Memory> slice(long from, long length) {
        List<Memory> parts = new ArrayList<>();
        long skip = from;
        long left = length;
        for (Memory memory : memories) {
            long count = Math.min(memory.size() - skip, left);
            if (count > 0) {
                parts.add(memory.has(MemoryFlag.NO_SHARE) ? memory.copy(skip, count) : memory.share(skip, count));
                left -= count;
            }
            skip = Math.max(0, skip - memory.size());
        }
        return List.copyOf(parts);
    }

    private static Memory reference(Memory memory) {
        return memory.has(MemoryFlag.NO_SHARE) ? memory.copy(0, memory.size()) : memory.retain();
    }

    private static <T> List<T> plus(List<T> items, T item) {
        if (items.isEmpty()) {
            return List.of(item);
        }
        List<T> more = new ArrayList<>(items);
        more.add(item);
        return List.copyOf(more);
    }

    private void replaceAll(List<Memory> replacement) {
        List<Memory> old = memories;
        memories = replacement;
        for (int i = 0; i < old.size(); i++) {
            old.get(i).close();
        }
    }

    @Override
    void dispose() {
        replaceAll(List.of());
    }

    @Override
    public String toString() {
        return isReleased()
                ? "Buffer[released]"
                : "Buffer[" + size() + " bytes, pts " + ClockTime.format(pts) + ", dts " + ClockTime.format(dts)
                        + ", duration " + ClockTime.format(duration) + ", offset " + offset + ", "
                        + Stream.of(BufferFlag.values()).filter(this::has).toList() + "]";
    }
}
