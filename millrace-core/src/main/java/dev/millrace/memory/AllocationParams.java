package dev.millrace.memory;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How memory is to be allocated. Immutable. */
public final class AllocationParams {
    /** Aligned to 64 bytes, with no prefix, padding or flags. */
    public static final AllocationParams DEFAULT = new AllocationParams(Set.of(), 64, 0, 0);

    private final Set<MemoryFlag> flags;
    private final long alignment;
    private final long prefix;
    private final long padding;

    private AllocationParams(Set<MemoryFlag> flags, long alignment, long prefix, long padding) {
        if (alignment < 1 || Long.bitCount(alignment) != 1 || prefix < 0 || padding < 0) {
            throw new IllegalArgumentException("alignment must be a power of two, and prefix and padding not negative");
        }
        this.flags = flags;
        this.alignment = alignment;
        this.prefix = prefix;
        this.padding = padding;
    }

    /** The flags that the memory gets; unmodifiable. */
    public Set<MemoryFlag> flags() {
        return flags;
    }

    /** The block's address, prefix included, is a multiple of this. */
    public long alignment() {
        return alignment;
    }

    /** Spare bytes before the window. */
    public long prefix() {
        return prefix;
    }

    /** Spare bytes after the window. */
    public long padding() {
        return padding;
    }

    /** Replaces the flags. */
    public AllocationParams withFlags(MemoryFlag... flags) {
        return new AllocationParams(Set.copyOf(List.of(flags)), alignment, prefix, padding);
    }

    /** Another alignment, a power of two. */
    public AllocationParams withAlignment(long alignment) {
        return new AllocationParams(flags, alignment, prefix, padding);
    }

    /** Another number of spare bytes before the window. */
    public AllocationParams withPrefix(long prefix) {
        return new AllocationParams(flags, alignment, prefix, padding);
    }

    /** Another number of spare bytes after the window. */
    public AllocationParams withPadding(long padding) {
        return new AllocationParams(flags, alignment, prefix, padding);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AllocationParams that
                && flags.equals(that.flags)
                && alignment == that.alignment
                && prefix == that.prefix
                && padding == that.padding;
    }

    @Override
    public int hashCode() {
        return Objects.hash(flags, alignment, prefix, padding);
    }
}
