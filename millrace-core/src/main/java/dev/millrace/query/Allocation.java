package dev.millrace.query;

import dev.millrace.memory.AllocationParams;
import dev.millrace.memory.Allocator;
import dev.millrace.memory.BufferPool;
import dev.millrace.memory.Meta;
import java.util.List;
import java.util.stream.Stream;

/** The answer to an {@link AllocationQuery}; each list is in order of preference. Immutable. */
public final class Allocation {
    /** No wishes: plain buffers with no metas that describe their layout. */
    public static final Allocation NONE = new Allocation(List.of(), List.of(), List.of());

    private final List<BufferPool> pools;
    private final List<Preference> allocators;
    private final List<Class<? extends Meta>> metas;

    /**
     * An allocator that downstream prefers.
     *
     * @param allocator the allocator
     * @param params how to use it
     */
    public record Preference(Allocator allocator, AllocationParams params) {}

    private Allocation(List<BufferPool> pools, List<Preference> allocators, List<Class<? extends Meta>> metas) {
        this.pools = pools;
        this.allocators = allocators;
        this.metas = metas;
    }

    /** Pools on offer. Each one's configuration gives the size and the numbers of buffers that downstream wants. */
    public List<BufferPool> pools() {
        return pools;
    }

    /** The allocators that downstream prefers. */
    public List<Preference> allocators() {
        return allocators;
    }

    /** The metas that downstream understands. {@code Meta.class} says that any will do. */
    public List<Class<? extends Meta>> metas() {
        return metas;
    }

    /** Whether downstream understands metas of this class. */
    public boolean supports(Class<? extends Meta> meta) {
        return metas.stream().anyMatch(known -> known.isAssignableFrom(meta));
    }

    /** Offers one more pool. */
    public Allocation withPool(BufferPool pool) {
        return new Allocation(plus(pools, pool), allocators, metas);
    }

    /** Names one more allocator. */
    public Allocation withAllocator(Allocator allocator, AllocationParams params) {
        return new Allocation(pools, plus(allocators, new Preference(allocator, params)), metas);
    }

    /** Says that one more class of meta is understood. */
    public Allocation withMeta(Class<? extends Meta> meta) {
        return new Allocation(pools, allocators, plus(metas, meta));
    }

    /** What suits two consumers of the same buffers: the metas and allocators of both, and neither one's pool. */
    Allocation sharedWith(Allocation other) {
        List<Class<? extends Meta>> common = Stream.concat(
                        metas.stream().filter(other::supports),
                        other.metas.stream().filter(this::supports))
                .distinct()
                .toList();
        return new Allocation(
                List.of(),
                allocators.stream().filter(other.allocators::contains).toList(),
                common);
    }

    private static <T> List<T> plus(List<T> items, T item) {
        return Stream.concat(items.stream(), Stream.of(item)).toList();
    }
}
