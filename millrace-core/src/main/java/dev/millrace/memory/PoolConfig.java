package dev.millrace.memory;

import dev.millrace.caps.Caps;

/** What a {@link BufferPool} makes. Immutable. */
public final class PoolConfig {
    private final long size;
    private final int minBuffers;
    private final int maxBuffers;
    private final Caps caps;
    private final Allocator allocator;
    private final AllocationParams params;

    private PoolConfig(
            long size, int minBuffers, int maxBuffers, Caps caps, Allocator allocator, AllocationParams params) {
        if (size < 0 || minBuffers < 0 || maxBuffers < 0 || (maxBuffers > 0 && maxBuffers < minBuffers)) {
            throw new IllegalArgumentException(
                    "a pool cannot have " + minBuffers + " to " + maxBuffers + " buffers of " + size + " bytes");
        }
        this.size = size;
        this.minBuffers = minBuffers;
        this.maxBuffers = maxBuffers;
        this.caps = caps;
        this.allocator = allocator;
        this.params = params;
    }

    /** As many buffers of {@code size} bytes as are needed, from the default allocator. */
    public static PoolConfig of(long size) {
        return new PoolConfig(size, 0, 0, Caps.ANY, Allocators.getDefault(), AllocationParams.DEFAULT);
    }

    /** The bytes in each buffer. */
    public long size() {
        return size;
    }

    /** How many buffers are allocated on activation. */
    public int minBuffers() {
        return minBuffers;
    }

    /** How many buffers may exist, or 0 for no limit. */
    public int maxBuffers() {
        return maxBuffers;
    }

    /** What the buffers will hold, or {@link Caps#ANY}. */
    public Caps caps() {
        return caps;
    }

    /** What makes the memory. */
    public Allocator allocator() {
        return allocator;
    }

    /** How the memory is allocated. */
    public AllocationParams params() {
        return params;
    }

    /** Another number of bytes in each buffer. */
    public PoolConfig withSize(long size) {
        return new PoolConfig(size, minBuffers, maxBuffers, caps, allocator, params);
    }

    /** Another {@link #minBuffers()} and {@link #maxBuffers()}. */
    public PoolConfig withBuffers(int minBuffers, int maxBuffers) {
        return new PoolConfig(size, minBuffers, maxBuffers, caps, allocator, params);
    }

    /** Says what the buffers will hold. */
    public PoolConfig withCaps(Caps caps) {
        return new PoolConfig(size, minBuffers, maxBuffers, caps, allocator, params);
    }

    /** Another allocator, and how to use it. */
    public PoolConfig withAllocator(Allocator allocator, AllocationParams params) {
        return new PoolConfig(size, minBuffers, maxBuffers, caps, allocator, params);
    }
}
