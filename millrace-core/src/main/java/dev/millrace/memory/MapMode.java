package dev.millrace.memory;

import java.util.Objects;

/**
 * The access that a mapping gives. Immutable.
 *
 * @param bits 1 for reading, 2 for writing, and from {@code 1 << 16} up an allocator's own flags
 */
public record MapMode(int bits) {
    /** Reading only. */
    public static final MapMode READ = new MapMode(1);
    /** Writing only: the earlier contents need not be there. */
    public static final MapMode WRITE = new MapMode(2);

    /** Changing what is there. */
    public static final MapMode READ_WRITE = new MapMode(3);

    /** A flag whose meaning an allocator defines; {@code index} is 0 to 14. */
    public static MapMode allocatorFlag(int index) {
        return new MapMode(1 << (16 + Objects.checkIndex(index, 15)));
    }

    /** Both modes together. */
    public MapMode with(MapMode other) {
        return new MapMode(bits | other.bits);
    }

    /** Whether this has everything that {@code other} has. */
    public boolean includes(MapMode other) {
        return (bits & other.bits) == other.bits;
    }
}
