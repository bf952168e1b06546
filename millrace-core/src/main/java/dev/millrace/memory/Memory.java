package dev.millrace.memory;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A window on a block of bytes. Reference-counted; see {@link RefCounted} for ownership and threading. The bytes are
 * reached through a {@link Mapping}.
 */
public final class Memory extends RefCounted {
    /** The most that one allocation may hold: 2 GiB less a little, so that it fits an array or a byte buffer. */
    public static final long MAX_SIZE = Integer.MAX_VALUE - 64;

    final Block block;
    private final Runnable onDispose;
    private final @Nullable Memory parent;
    private long offset;
    private long size;
    private int flags;
    // Guarded by this.
    private int mappings;
    private MapMode mappedMode = MapMode.READ;

    private record Wrapped(MemorySegment segment, Runnable onRelease) implements Storage, Storage.View {
        @Override
        public long size() {
            return segment.byteSize();
        }

        @Override
        public Storage.View map(MapMode mode) {
            return this;
        }

        @Override
        public void free() {
            onRelease.run();
        }
    }

    Memory(Block block, long offset, long size, int flags) {
        this(block, block, null, offset, size, flags);
    }

    private Memory(Block block, Runnable onDispose, @Nullable Memory parent, long offset, long size, int flags) {
        this.block = block;
        this.onDispose = onDispose;
        this.parent = parent;
        this.offset = offset;
        this.size = size;
        this.flags = flags;
    }

    /** Zeroed memory from the default allocator, charged to the {@linkplain Account#current() current account}. */
    public static Memory allocate(long size) {
        return Allocators.getDefault().allocate(size, AllocationParams.DEFAULT, Account.current());
    }

    /**
     * Wraps bytes that were allocated elsewhere, such as a mapped file, without copying or charging them. The segment
     * must be usable from every thread; {@code onRelease} runs exactly once, when the last reference goes.
     */
    public static Memory wrap(MemorySegment segment, Runnable onRelease) {
        long alignment = segment.isNative() ? Long.lowestOneBit(segment.address() | 4096) : 1;
        return new Memory(
                new Block(Allocators.system(), new Wrapped(segment, onRelease), alignment, null),
                0,
                segment.byteSize(),
                segment.isReadOnly() ? MemoryFlag.READ_ONLY.bit : 0);
    }

    /** Wraps the bytes from position to limit; see {@link #wrap(MemorySegment, Runnable)}. */
    public static Memory wrap(ByteBuffer bytes, Runnable onRelease) {
        return wrap(MemorySegment.ofBuffer(bytes), onRelease);
    }

    /** Wraps an array; see {@link #wrap(MemorySegment, Runnable)}. */
    public static Memory wrap(byte[] bytes, Runnable onRelease) {
        return wrap(MemorySegment.ofArray(bytes), onRelease);
    }

    /** Takes over storage that was made outside {@link Allocator#allocate} and charges it. Frees it on failure too. */
    public static Memory adopt(Allocator allocator, Storage storage, Account account, MemoryFlag... flags) {
        try {
            account.charge(storage.size());
        } catch (RuntimeException e) {
            storage.free();
            throw e;
        }
        return new Memory(
                new Block(allocator, storage, 1, account), 0, storage.size(), MemoryFlag.bits(List.of(flags)));
    }

    /** A new handle on the same window, which reports its end rather than freeing the block. */
    Memory lend(Runnable onReturn) {
        return new Memory(block, onReturn, null, offset, size, flags);
    }

    @Override
    public Memory retain() {
        super.retain();
        return this;
    }

    /** The size of the window. */
    public long size() {
        checkAlive();
        return size;
    }

    /** Where the window starts in the block. */
    public long offset() {
        checkAlive();
        return offset;
    }

    /** The size of the block. */
    public long maxSize() {
        checkAlive();
        return block.storage().size();
    }

    /** The block's address is a multiple of this. */
    public long alignment() {
        return block.alignment();
    }

    /** The allocator whose type this memory has. */
    public Allocator allocator() {
        return block.allocator();
    }

    /** Whether its allocator has this {@linkplain Allocator#type() type}. */
    public boolean isType(String type) {
        return allocator().type().equals(type);
    }

    /** The storage, if it is of this class. Borrowed: it is valid while this memory is. */
    public <S extends Storage> Optional<S> storage(Class<S> type) {
        checkAlive();
        return Optional.of(block.storage()).filter(type::isInstance).map(type::cast);
    }

    /** Whether the flag is set. */
    public boolean has(MemoryFlag flag) {
        return (flags & flag.bit) != 0;
    }

    /** One owner, not read-only, and no share of it alive. */
    @Override
    public boolean isWritable() {
        return super.isWritable() && !has(MemoryFlag.READ_ONLY);
    }

    /** Takes this reference and gives a writable one: the same memory, or a copy. */
    public Memory makeWritable() {
        if (isWritable()) {
            return this;
        }
        try (this) {
            return copy(0, size());
        }
    }

    /** Moves the start of the window by {@code shift} and sets its size, within the block. Needs a writable memory. */
    public void resize(long shift, long newSize) {
        checkWritable();
        Objects.checkFromIndexSize(offset + shift, newSize, maxSize());
        if (shift > 0) {
            flags &= ~MemoryFlag.ZERO_PREFIXED.bit;
        }
        if (shift + newSize < size) {
            flags &= ~MemoryFlag.ZERO_PADDED.bit;
        }
        offset += shift;
        size = newSize;
    }

    /**
     * Gives access to the window until the mapping is closed. Mappings nest if the inner asks for no more than the
     * outer.
     *
     * @throws IllegalStateException if this memory cannot be mapped that way
     */
    public Mapping map(MapMode mode) {
        String obstacle = tryBeginMapping(mode);
        if (obstacle != null) {
            throw new IllegalStateException("cannot map this memory: " + obstacle);
        }
        return finishMapping(mode);
    }

    /** Takes this reference and maps it, or else a copy. The mapping owns its {@linkplain Mapping#memory() memory}. */
    public Mapping makeMapped(MapMode mode) {
        if (tryBeginMapping(mode) == null) {
            return finishMapping(mode).owning();
        }
        try (this) {
            return copy(0, size()).map(mode).owning();
        }
    }

    private synchronized @Nullable String tryBeginMapping(MapMode mode) {
        checkAlive();
        if (mode.includes(MapMode.WRITE) && !isWritable()) {
            return "it is shared or read-only; write to the result of makeWritable()";
        } else if (has(MemoryFlag.NOT_MAPPABLE) && MapMode.READ_WRITE.includes(mode)) {
            return "its allocator gives no access to the bytes";
        } else if (mappings > 0 && !mappedMode.includes(mode)) {
            return "it is already mapped with less access; close that mapping first";
        }
        pin();
        if (mappings++ == 0) {
            mappedMode = mode;
        }
        return null;
    }

    private Mapping finishMapping(MapMode mode) {
        try {
            return new Mapping(this, mode, block.storage().map(mode));
        } catch (RuntimeException e) {
            endMapping();
            throw e;
        }
    }

    void endMapping() {
        synchronized (this) {
            mappings--;
        }
        unpin();
    }

    /** A writable copy of a range of the window, in memory of the default allocator. The caller owns it. */
    public Memory copy(long from, long length) {
        Objects.checkFromIndexSize(from, length, size());
        return join(List.of(this), from, length);
    }

    /** Copies a range that may cross several memories into one. */
    static Memory join(List<Memory> parts, long from, long length) {
        // The copy is charged where the original was, so that it stays in the pipeline's ledger on any thread.
        Account account = parts.isEmpty() || parts.getFirst().block.account() == null
                ? Account.current()
                : parts.getFirst().block.account();
        account.line.countCopy();
        Memory copy = Allocators.getDefault().allocate(length, AllocationParams.DEFAULT, account);
        try (Mapping target = copy.map(MapMode.WRITE)) {
            gather(parts, from, target.segment());
            return copy;
        } catch (RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /** Fills the target from the parts as far as they reach, and gives the count. */
    static long gather(List<Memory> parts, long from, MemorySegment target) {
        long done = 0;
        long skip = from;
        for (Memory part : parts) {
            long count = Math.min(part.size() - skip, target.byteSize() - done);
            if (count > 0) {
                // Straight from the storage: a copy must work while the part is mapped in another mode.
                Storage.View view = part.block.storage().map(MapMode.READ);
                try {
                    MemorySegment.copy(view.segment(), part.offset + skip, target, done, count);
                } finally {
                    view.unmap();
                }
                done += count;
            }
            skip = Math.max(0, skip - part.size);
        }
        return done;
    }

    /**
     * A read-only window on a range of this one, with no copy. It keeps this memory alive. The caller owns it.
     *
     * @throws IllegalStateException if this memory has {@link MemoryFlag#NO_SHARE}
     */
    public Memory share(long from, long length) {
        Objects.checkFromIndexSize(from, length, size());
        return shareBlock(offset + from, length);
    }

    private Memory shareBlock(long blockOffset, long length) {
        if (has(MemoryFlag.NO_SHARE)) {
            throw new IllegalStateException("this memory must not be shared; copy it");
        }
        Memory owner = (parent == null ? this : parent).retain();
        int inherited = flags & ~(MemoryFlag.ZERO_PREFIXED.bit | MemoryFlag.ZERO_PADDED.bit);
        return new Memory(block, owner::close, owner, blockOffset, length, inherited | MemoryFlag.READ_ONLY.bit);
    }

    /** Whether this and {@code next} are shares of one parent, and {@code next} starts where this ends. */
    public boolean isSpan(Memory next) {
        return parent != null && parent.equals(next.parent) && offset() + size == next.offset();
    }

    /** One memory with the bytes of all the parts: a share if they form a span, else a copy. Borrows the parts. */
    public static Memory merge(List<Memory> parts) {
        long total = 0;
        boolean span = parts.size() > 1;
        for (int i = 0; i < parts.size(); i++) {
            total += parts.get(i).size();
            span &= i == 0 || parts.get(i - 1).isSpan(parts.get(i));
        }
        return span ? parts.getFirst().shareBlock(parts.getFirst().offset, total) : join(parts, 0, total);
    }

    @Override
    void dispose() {
        onDispose.run();
    }
}
